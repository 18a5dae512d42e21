"""`onl lab`: a working copy of the course, and JupyterLab on it."""
