"""Runs a notebook's code in a kernel of its own, within limits."""
