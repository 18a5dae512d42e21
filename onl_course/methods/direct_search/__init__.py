"""Chapter 5: methods that try points along chosen directions, and use no derivatives."""
