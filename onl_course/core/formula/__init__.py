"""Formulas as students type them. Importing the modules of this package loads SymPy."""
