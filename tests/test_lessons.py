"""What nbval cannot see for itself. pytest runs nbval on the lessons directly."""

import io
import itertools
import re
import runpy
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pypdf
import pytest
from sitting import text_in

import onl_course as onl
from onl_course.topics.catalogue import TOPICS

ROOT = Path(__file__).resolve().parents[1]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
LESSONS = sorted((ROOT / "notebooks").glob("0[1-9]_*.ipynb"))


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
    targets = re.findall(r"\]\(([^)]+\.(?:ipynb|md))\)", text)
    assert targets
    assert all((path.parent / target).is_file() for target in targets)


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_ends_with_ways_to_study(path):
    last = cells(path, "markdown")[-1].source
    assert all(way in last for way in ("(practice.ipynb)", "(workbench.ipynb)", "**Solution**"))


def test_each_method_that_has_questions_is_practised():
    code = "\n".join(cell.source for path in LESSONS for cell in cells(path, "code"))
    practised = set(re.findall(r'onl\.practice\("(\w+)"', code))
    assert practised == {name for name in TOPICS if TOPICS[name].has("questions")}


def comparison_in(lesson, problems, monkeypatch):
    """What the lesson's last cell plots."""
    plotted, code = [], cells(LESSONS[lesson - 1], "code")
    monkeypatch.setattr(onl, "plot", plotted.append)
    exec(f"{code[0].source}\n{code[-1].source}", {})
    assert len(plotted[0].problems) == problems
    return plotted[0]


def ranking(comparison, budget):
    shares = comparison.data_profile([budget])
    return sorted(shares, key=lambda name: -shares[name][0])


def test_lesson_5_says_what_its_profiles_show(monkeypatch):
    comparison = comparison_in(5, 35, monkeypatch)
    assert [ranking(comparison, budget)[0] for budget in (3, 5, 10)] == ["Hooke and Jeeves"] * 3
    assert ranking(comparison, 20)[:2] == ["Nelder-Mead", "Hooke and Jeeves"]


def test_lesson_6_says_what_its_profiles_show(monkeypatch):
    comparison = comparison_in(6, 18, monkeypatch)  # every second one
    assert ranking(comparison, 5)[0] == "NEWUOA"
    assert ranking(comparison, 20)[:2] == ["UOBYQA", "NEWUOA"]
    assert ranking(comparison, 20)[-1] == "trust region"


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


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_opens_with_its_contents_and_what_the_exam_needs(path):
    text = "\n\n".join(cell.source for cell in cells(path, "markdown"))
    opening, sections = text.partition("\n## ")[0], re.findall(r"(?m)^## (.*)", text)
    assert "**For the exam.**" in opening
    contents = opening.partition("**Contents.**")[2]
    linked = [unquote(link) for link in re.findall(r"\]\(#(\S+?)\)(?!\))", contents)]
    assert set(linked) >= {section.replace(" ", "-") for section in sections}


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_each_boxed_result_is_followed_by_its_proof(path):
    text = "\n\n".join(cell.source for cell in cells(path, "markdown"))
    results = re.findall(r"(?m)^> \*\*(.*)\n(?:>.*\n)*\s*(.*)", text)
    assert results
    for name, after in results:
        assert re.match("<details><summary>(Proof|Idea of the proof)<", after), name


def test_the_formula_sheet_is_the_lessons_summaries_on_two_sides():
    tool = runpy.run_path(str(ROOT / "tools" / "formula_sheet.py"))
    summaries, sheet = tool["summaries"](), tool["SHEET"]
    assert len(summaries) == len(LESSONS)
    assert sheet.read_text(encoding="utf-8") == tool["as_markdown"](summaries)
    kept, made = sheet.with_suffix(".pdf"), io.BytesIO(tool["as_pdf"](summaries))
    assert len(pypdf.PdfReader(kept).pages) == 2
    assert sorted(text_in(kept).replace(" ", "")) == sorted(text_in(made).replace(" ", ""))
