"""Chapter 5 in words and pictures."""
