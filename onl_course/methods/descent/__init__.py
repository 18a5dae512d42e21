"""Chapter 3: methods that use derivatives."""
