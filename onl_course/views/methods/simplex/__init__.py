"""Chapter 4 in words and pictures."""
