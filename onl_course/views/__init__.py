"""Worked solutions, plots and explorers, all read from what a method recorded."""
