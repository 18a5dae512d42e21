"""Chapter 3 in words and pictures."""
