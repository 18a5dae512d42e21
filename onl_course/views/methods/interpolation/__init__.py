"""Chapter 6 in words and pictures."""
