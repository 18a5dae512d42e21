"""What every method stands on: formulas, the objective, steps, the driver and the result."""
