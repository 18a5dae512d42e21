"""Checks a calculation done by hand, and sets problems to practise on."""
