"""The parts of Powell's methods: start-up, trust-region step, geometry step and update."""
