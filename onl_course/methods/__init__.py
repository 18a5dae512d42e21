"""The methods: a package per chapter, a file per method."""
