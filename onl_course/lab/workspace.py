"""Copies the course to a student's folder, without ever overwriting a file."""

import hashlib
import json
from pathlib import Path
from typing import NamedTuple

from ..grading.answers.key import FOLDER as CHECKS

# Which edition of each file was last delivered: {"format": 1, "delivered": {path: digest}}.
MANIFEST = ".onl-course.json"


class Delivery(NamedTuple):
    written: list[Path]
    newer: dict[Path, Path]  # a student's file, and the newer edition that lies beside it


def is_workspace(folder: Path) -> bool:
    return (folder / MANIFEST).is_file()


def deliver(course: Path, target: Path, *, solutions: bool = False) -> Delivery:
    """Copy what is missing. A newer edition of an existing file goes beside it, once."""
    target.mkdir(parents=True, exist_ok=True)
    delivered = _read_manifest(target)
    delivery = Delivery([], {})
    for source in _course_files(course, ["notebooks", "exercises", *["solutions"] * solutions]):
        name = source.relative_to(course).as_posix()
        content = source.read_bytes()
        edition = _digest(content)
        yours = target / name
        beside = yours.with_stem(f"{yours.stem}.new-{edition[:6]}")
        if _create(yours, content):
            delivery.written.append(yours)
        elif _digest(yours.read_bytes()) != edition:
            if delivered.get(name) != edition and _create(beside, content):
                delivery.written.append(beside)
            if beside.exists():
                delivery.newer[yours] = beside
        delivered[name] = edition
    manifest = json.dumps({"format": 1, "delivered": delivered}, indent=1)
    (target / MANIFEST).write_text(manifest, encoding="utf-8")
    return delivery


def _course_files(course: Path, folders: list[str]) -> list[Path]:
    return sorted(
        path
        for folder in folders
        for path in (course / folder).rglob("*")
        if path.is_file()
        and not any(
            part.startswith(".") and part != CHECKS for part in path.relative_to(course).parts
        )
    )


def _create(path: Path, content: bytes) -> bool:
    """Write a new file; False, and nothing written, if the name is taken."""
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        file = path.open("xb")
    except FileExistsError:
        return False
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()  # half a notebook would later pass for the student's own
        raise
    return True


def _read_manifest(target: Path) -> dict[str, str]:
    try:
        return dict(json.loads((target / MANIFEST).read_text(encoding="utf-8-sig"))["delivered"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}  # the worst that follows is a spare copy of a lesson


def _digest(content: bytes) -> str:
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()
