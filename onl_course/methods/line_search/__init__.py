"""Chapter 2: searches in one variable, and rules for the length of a step."""
