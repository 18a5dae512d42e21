"""Chapter 4: methods that move a simplex of n + 1 points, and use no derivatives."""
