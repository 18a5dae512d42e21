"""The wording and the pictures of each iterative method, a file per method."""
