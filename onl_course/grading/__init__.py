"""Exercises: their answers, their release to students, and the marking of submissions."""
