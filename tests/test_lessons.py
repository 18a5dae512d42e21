"""What nbval cannot see for itself. pytest runs nbval on the lessons directly."""

import itertools
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def cells(path, kind):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == kind]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_every_cell_is_held_to_its_stored_output(path):
    for count, cell in enumerate(cells(path, "code"), start=1):
        assert cell.execution_count == count
        assert "nbval" not in f"{cell.source}{cell.metadata}".lower()
        assert "widget-view" not in str(cell.outputs)
        if "explore(" in cell.source:
            assert "image/png" in cell.outputs[-1].data


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_every_figure_has_alt_text(path):
    for cell, after in itertools.pairwise(nbformat.read(path, as_version=4).cells):
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                alt = output.metadata["image/png"]["alt"]
                assert after.source.startswith(f'<p class="sr-only">Figure. {alt}</p>')


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_links_lead_somewhere(path):
    text = " ".join(cell.source for cell in cells(path, "markdown"))
    targets = re.findall(r"\]\(([^)]+\.ipynb)\)", text)
    assert targets
    assert all((path.parent / target).is_file() for target in targets)


def test_nbval_fails_on_a_changed_number(tmp_path):
    notebook = nbformat.read(NOTEBOOKS[0], as_version=4)
    notebook.cells = cells(NOTEBOOKS[0], "code")[:1]
    text = nbformat.writes(notebook)
    assert "6.67291" in text
    (tmp_path / "changed.ipynb").write_text(text.replace("6.67291", "6.67292"), encoding="utf-8")
    (tmp_path / "same.ipynb").write_text(text, encoding="utf-8")
    command = [sys.executable, "-m", "pytest", "-c", ROOT / "pyproject.toml", "--rootdir=.", "."]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert "1 failed, 1 passed" in done.stdout and "FAILED changed.ipynb" in done.stdout
