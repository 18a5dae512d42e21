"""Chapter 6: polynomial interpolation, and the methods that build their models by it."""
