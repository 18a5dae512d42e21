"""Chapter 1: optimality conditions, exact where possible."""
