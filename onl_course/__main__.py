"""`python -m onl_course` is the `onl` command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
