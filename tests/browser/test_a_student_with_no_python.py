"""On default settings and a small screen, with no Python typed."""

import csv
import json
import re
import subprocess
import sys

import psutil
import pytest
from playwright.sync_api import expect

import onl_course as onl

WELCOME = "notebooks/00_welcome.ipynb"
# Five times 0.618034⁶, and the least k with 5 · 0.618034ᵏ ≤ 0.001.
ANSWER = "%%answer 2.3\nwidth_after_six = 0,28\niterations_needed = 18"


class Student:
    def __init__(self, notebook, pictures):
        self.notebook, self.page, self.pictures = notebook, notebook.page, pictures
        self.screen = self.page.locator(".jp-NotebookPanel").first

    def look(self, name):
        self.page.wait_for_timeout(500)
        self.page.screenshot(path=self.pictures / f"{name}.png")

    def follow(self, target):
        """A link of the welcome page, which must be on its first screen."""
        self.page.locator(".lm-DockPanel-tabBar .lm-TabBar-tab").first.click()
        self.arrive("welcome")
        link = self.screen.locator(f"a[href*='{target}']").first
        expect(link).to_be_in_viewport()
        link.click()
        self.arrive(target)

    def arrive(self, target):
        tab = self.page.locator(".lm-TabBar-tab.jp-mod-current")
        expect(tab).to_have_attribute("title", re.compile(target))
        self.screen = self.page.locator(f"[id='{tab.get_attribute('data-id')}']")
        self.page.locator(".jp-StatusBar-Widget").get_by_text("| Idle").wait_for()

    def run(self, cell, until):
        for _ in range(4):  # JupyterLab drops the request if it is still connecting to the kernel
            cell.locator(".cm-content").click()
            self.page.keyboard.press("ControlOrMeta+Enter")
            try:
                return expect(until).to_be_visible()
            except AssertionError:
                continue
        pytest.fail("the cell did not run")

    def open(self, notebook):
        self.follow(notebook)
        self.run(self.screen.locator(".jp-CodeCell").first, self.screen.locator(".onl-study").first)

    def box(self, label):
        return self.screen.get_by_label(label, exact=True)

    def type(self, label, *texts):
        """Into that box and, with Enter, into those after it."""
        self.box(label).click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type("\n".join(texts))

    def press(self, button, said=None):
        self.screen.get_by_role("button", name=button, exact=True).click()
        if said:
            expect(self.screen.locator(".onl-message")).to_contain_text(said)

    def sign_on(self, label):
        return self.box(label).locator("xpath=following-sibling::*")

    def exercise(self):
        self.notebook.menu("File", "Open from Path…")
        self.page.locator(".jp-Dialog input").fill("exercises/02_line_search.ipynb")
        self.page.keyboard.press("Enter")
        self.arrive("exercises/02_line_search")
        cell = self.screen.locator(".jp-CodeCell").filter(has_text="%%answer 2.3")
        self.screen.locator(".jp-WindowedPanel-outer").hover()
        for _ in range(60):
            if cell.is_visible():
                return cell
            self.page.mouse.wheel(0, 400)
            self.page.wait_for_timeout(200)
        pytest.fail("exercise 2.3 was not found")


def own_question(student):
    student.open("workbench")
    student.box("method").select_option(label="Davies, Swann and Campey (método DSC)")
    student.box("goal").select_option(label="maximise")
    student.type("f", "x(40 - 2x)^2")
    expect(student.screen.locator(".onl-typed-f mjx-container")).to_be_visible()
    student.type("start", "5,0", "1", "0,5", "2")
    student.look("question")
    expect(student.screen).not_to_contain_text("Parabola")

    student.press("Check my working")
    student.type(
        "(x₁, x₂, x₃) in iteration 1, entry 1",
        *["6", "7", "8", "4704", "4732", "4608", "1", "7,32"],
    )
    student.press("Check", "f₁ and f₃ were swapped")
    expect(student.screen.locator(".onl-said")).to_be_in_viewport()
    expect(student.sign_on("x in iteration 1")).to_have_text("✗")
    expect(student.sign_on("Δ in iteration 1")).to_have_text("✓")
    student.page.keyboard.type("1dd")  # which, in a notebook, would make a heading and delete it
    student.press("Hint", "x* = x₂")
    student.press("Hint", "With your numbers")
    expect(student.screen.locator(".onl-hints mjx-container")).to_be_in_viewport()
    expect(student.screen.locator(".onl-message")).to_contain_text("were swapped")
    student.look("slip")
    student.type("x in iteration 1", "6,68")
    student.type("x in iteration 2", "6,67")
    student.press("Check", "All correct")
    student.press("Worked solution")
    expect(student.screen.get_by_text("The data are")).to_be_in_viewport()
    expect(student.box("x in iteration 2")).to_have_value("6,67")


def practice_question(student):
    student.open("practice")
    topic = student.screen.locator(".onl-chooser select").first
    topic.select_option(label="3. Newton's method (método de Newton, método da quádrica)")
    student.press("Next question")
    seed = re.search(r"Seed (\d+)", student.screen.get_by_text("(Seed").inner_text())[1]
    rows = onl.practice("newton", seed=int(seed)).run.table().rows
    numbers = [
        number
        for k in list(rows)[1:]
        for entry in (*rows[k]["hessian"], rows[k]["d"], rows[k]["x"], [rows[k]["f"]])
        for number in entry
    ]
    typed = [f"{number:.4f}".replace(".", ",") for number in numbers]
    student.type("∇²f in iteration 1, row 1, column 1", *typed)
    student.press("Check", "All correct")
    student.look("practice")
    return typed[0]


def test_from_an_exam_question_to_the_marks(start_lab, tmp_path):
    student = Student(start_lab(WELCOME), tmp_path)
    student.look("welcome")
    own_question(student)
    first_entry = practice_question(student)
    (cell := student.exercise()).locator(".cm-content").click()
    student.page.keyboard.press("ControlOrMeta+a")
    student.page.keyboard.insert_text(ANSWER)
    student.run(cell, cell.get_by_text("✓").first)
    expect(cell).not_to_contain_text("✗")
    student.look("exercise")
    student.page.keyboard.press("ControlOrMeta+s")
    expect(student.page.locator(".lm-TabBar-tab.jp-mod-current.jp-mod-dirty")).to_have_count(0)
    student.follow("practice")  # which has been open all along, and is not run again
    expect(student.screen.locator(".onl-report")).to_contain_text("✓ 2.3")

    student = Student(start_lab(WELCOME), tmp_path)
    student.open("workbench")
    expect(student.box("M")).to_have_value("0,5")
    expect(student.box("x in iteration 1")).to_have_value("6,68")
    expect(student.sign_on("x in iteration 2")).to_have_text("✓")
    student.open("practice")
    expect(student.box("∇²f in iteration 1, row 1, column 1")).to_have_value(first_entry)
    report = student.screen.locator(".onl-report")
    expect(report).to_contain_text(re.compile(r"✓ 1 done.*✓ 2\.3○ 2\.4", re.S))
    expect(report).to_contain_text(re.compile(r"✓ [1-3] mastered"))
    report.evaluate("report => report.scrollIntoView()")
    student.look("progress")
    expect(student.exercise()).to_contain_text(re.compile(r"0,28.*✓", re.S))

    handed_in = student.notebook.lab.folder / "exercises" / "02_line_search.ipynb"
    command = [sys.executable, "-m", "onl_course", "grade", handed_in, "--out", tmp_path / "out"]
    subprocess.run(command, check=True, cwd=tmp_path)
    with (tmp_path / "out" / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["exercise"]: row for row in csv.DictReader(file)}
    assert [n for n, row in rows.items() if row["status"] == "correct"] == ["2.3"]
    assert rows["2.3"]["points"] == rows["2.3"]["max_points"]


def test_what_is_typed_while_the_kernel_is_dead_comes_back(start_lab, tmp_path):
    student = Student(start_lab("notebooks/workbench.ipynb"), tmp_path)
    cell, lab = student.screen.locator(".jp-CodeCell").first, student.notebook.lab
    student.run(cell, student.box("f"))
    student.type("f", "x^2")
    expect(student.screen.locator(".onl-typed-f mjx-container")).to_be_visible()
    student.page.wait_for_timeout(500)
    (kernel,) = psutil.Process(lab.process.pid).children()
    kernel.suspend()
    student.page.keyboard.type(" + 0,5x")
    expect(student.screen.get_by_text("Not saved yet")).to_be_visible()
    kernel.kill()
    student.page.get_by_role("button", name=re.compile("^ok$", re.I)).click()
    student.run(cell, student.screen.locator("mjx-container", has_text="0.5"))
    expect(student.box("f")).to_have_value("x^2 + 0,5x")
    saved = json.loads((lab.folder / "my-work" / "workbench" / "1.json").read_bytes())
    assert saved["question"] == {"f": "x^2 + 0,5x"}
