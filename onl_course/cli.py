"""The `onl` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

DEFAULT_FOLDER = "my-onl-course"
# JupyterLab's options that take no value, so that a word after one can only be DIR.
_FLAGS = {"--no-browser", "--allow-root", "--debug", "--autoreload", "--custom-css", "-y"}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    parser = _parser()
    if words[:1] != ["lab"] or {"-h", "--help"} & set(words):
        parser.parse_args(words)
        parser.print_help()
        return 0
    folder, options = split_lab_arguments(words[1:])
    return _lab(folder, options)


def split_lab_arguments(words: list[str]) -> tuple[str | None, list[str]]:
    """DIR, and the rest for JupyterLab. argparse would take the 9000 of --port 9000 for DIR."""
    for i, word in enumerate(words):
        before = words[i - 1] if i else ""
        is_value = before.startswith("-") and "=" not in before and before not in _FLAGS
        if not word.startswith("-") and not is_value:
            return word, words[:i] + words[i + 1 :]
    return None, words


def _parser() -> argparse.ArgumentParser:
    from importlib.metadata import version

    parser = argparse.ArgumentParser(
        prog="onl", description="A course on nonlinear optimisation, in JupyterLab."
    )
    parser.add_argument(
        "--version", action="version", version=f"onl-course {version('onl-course')}"
    )
    commands = parser.add_subparsers(title="commands")
    lab = commands.add_parser(
        "lab",
        help="copy the course to a working folder and open it in JupyterLab",
        usage="onl lab [DIR] [JupyterLab's options]",
        description="Copy the course to DIR and open it in JupyterLab. No file of yours is ever "
        "overwritten. Other options, such as --port 9000 or --no-browser, go to JupyterLab.",
    )
    lab.add_argument("DIR", nargs="?", help=f"your working folder (default: ./{DEFAULT_FOLDER})")
    return parser


def _lab(folder: str | None, options: list[str]) -> int:
    from .lab import server, workspace

    here = Path.cwd()
    default = here if workspace.is_workspace(here) else here / DEFAULT_FOLDER
    target = (Path(folder).expanduser() if folder else default).resolve()
    try:
        delivery = workspace.deliver(workspace.shipped_course(), target)
    except OSError as error:
        _say(f"onl: cannot copy the course to {target}: {error}\nChoose another: onl lab DIR")
        return 1
    server.trust(delivery.written)
    _say(f"Your copy of the course is in {target}")
    for yours, newer in delivery.newer.items():
        _say(f"There is a newer {yours.name}. Yours is untouched; the new one is {newer.name}")
    return server.serve(target, options)


def _say(message: str) -> None:
    # A folder's name may hold letters that an old console cannot show.
    encoding = sys.stdout.encoding or "utf-8"
    print(message.encode(encoding, "replace").decode(encoding), flush=True)
