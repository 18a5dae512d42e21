"""The examples in the README and the docs run, and their links lead somewhere."""

import ast
import inspect
import re
from pathlib import Path

import pytest

import onl_course as onl

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for example in re.findall(r"^```python\n(.*?)^```", text, flags=re.DOTALL | re.MULTILINE):
        exec(example, names)
    for target in re.findall(r"\]\((?!http|#)([^)#]+\.(?:md|png|ipynb|py))", text):
        assert (page.parent / target).exists(), target


@pytest.mark.parametrize("name", [*onl.METHODS, "armijo", "wolfe", "exact_line_search"])
def test_the_manual_has_each_method_and_its_true_defaults(name):
    text = (ROOT / "docs" / "methods.md").read_text(encoding="utf-8")
    (row,) = re.findall(rf"^\| `{name}[`(].*", text, flags=re.MULTILINE)
    stated = {key: ast.literal_eval(value) for key, value in re.findall(r"`(\w+)=([^`]+)`", row)}
    shared = {"grad", "hess", "step_tol", "max_evals", "maximize", "progress"}
    parameters = inspect.signature(getattr(onl, name)).parameters.values()
    assert stated == {
        p.name: p.default for p in parameters if p.kind is p.KEYWORD_ONLY and p.name not in shared
    }
    assert f"`{name}`" in (ROOT / "docs" / "glossary.md").read_text(encoding="utf-8")
