"""The wording and the pictures of chapter 1."""
