"""The explorer: one widget for every method."""
