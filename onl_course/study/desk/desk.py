"""The practice desk's widget."""

import secrets
from pathlib import Path

import ipywidgets as widgets

from ...core.errors import InputError
from ...printing.compiling import require_pdf
from ...topics.catalogue import TOPICS, Topic
from ...tutor.exercise_states import saved_states
from ...tutor.forms import messages
from ...tutor.forms.fields import style_sheet
from ...tutor.forms.parts import Chooser, button, refill, rendered, row
from ...tutor.forms.practice import STORY, PracticeForm, practice_folder, saved_for, statement_of
from ...tutor.saving import Saved
from ..bench.questions import bench_folder, saved_questions
from ..printouts import printed
from ..question import SEEDS, Practice, question_on
from . import report
from .exercises import set_exercises
from .lookout import Lookout
from .mock import mock_exam, skills_for_mock
from .progress import Progress, Skill, Standing, outcome_of, practised_topics, recurring_mistakes

_SIGNS = {Standing.MASTERED: "✓", Standing.TO_REDO: "✗", Standing.NOT_MET: "○"}
_CHECK_HERE = "To have your answers checked, find each question by its seed under “my questions”."
_WHY = {
    Standing.TO_REDO: "This one is on a branch that you got wrong, or needed help with.",
    Standing.NOT_MET: "This one is on a branch that you have not done yet.",
    Standing.MASTERED: "You have mastered every branch here. This one keeps it fresh.",
}


class Desk(widgets.VBox):
    def __init__(self) -> None:
        self._topics = practised_topics()
        self._topic = Chooser("topic", lambda _: None)
        names = {
            t.name: f"{t.listed.chapter[:2]} {t.listed.title} ({t.listed.portuguese})"
            for t in self._topics
        }
        self._topic.offer({"": "What I most need", **names}, "")
        self._earlier = Chooser("my questions", self._reopen)
        self._notices, self._question, self._report = widgets.HTML(), widgets.VBox(), widgets.HTML()
        self._report.add_class("onl-report")
        self._told: list[str] = []
        self._open_path: Path | None = None
        self._printout = widgets.VBox()
        next_question = button("Next question", self._set_next, is_main=True)
        top = row(
            self._topic, next_question, self._earlier, button("Print a mock exam", self._print)
        )
        below = self._printout, self._question, self._report
        super().__init__([top, self._notices, *below, style_sheet(), Lookout(self._refresh)])
        self.add_class("onl-study")
        self._refresh()
        if self._practised:
            self._reopen(self._practised[0].path)

    def __repr__(self) -> str:
        return "Run this cell to open the practice desk. Your questions and progress are saved."

    def _refresh(self) -> None:
        """From the files, which other notebooks write too."""
        found = [Saved(path) for path in practice_folder().glob("*.json")]
        others = [
            *saved_questions(bench_folder()),
            exercises := saved_states(),
        ]
        self._tell(*(saved.notice or saved.failure for saved in [*found, *others]))
        known = (saved for saved in found if saved["question"].get("method") in TOPICS)
        self._practised = sorted(known, key=lambda saved: saved.changed, reverse=True)
        self._progress = Progress(self._practised)
        self._report.value = (
            report.mistakes(recurring_mistakes([*self._practised, *others]))
            + report.exercises(set_exercises(exercises))
            + report.mastery(self._progress, self._topics)
        )
        titles = {saved.path: _title(saved) for saved in self._practised}
        self._earlier.offer(titles, self._open_path if self._open_path in titles else None)
        self._earlier.layout.display = None if titles else "none"

    def _tell(self, *notices: str) -> None:
        self._told += filter(None, notices)
        self._notices.value = messages.refused(self._told)

    def _set_next(self) -> None:
        self._refresh()
        skill = self._progress.by_need(self._chosen_topics)[0]
        self._show(*_newly_set(skill), _WHY[self._progress.standing(skill)])

    @property
    def _chosen_topics(self) -> list[Topic]:
        return [topic for topic in self._topics if self._topic.value in ("", topic.name)]

    def _print(self) -> None:
        """Its questions join the others, so that answers from the paper can be checked here."""
        self._refresh()
        refill(self._printout, widgets.HTML("Setting the questions…"))
        try:
            require_pdf()
            skills = skills_for_mock(self._progress, self._chosen_topics)
            links = printed(mock_exam([_newly_set(skill)[0] for skill in skills]))
            refill(self._printout, links, widgets.HTML(_CHECK_HERE).add_class("onl-quiet"))
        except InputError as error:
            refill(self._printout, widgets.HTML(messages.refused([str(error)])))
        self._refresh()

    def _reopen(self, path: Path) -> None:
        about = (saved := Saved(path))["question"]
        name, variant = about.get("method", ""), about.get("variant")
        try:
            question = question_on(name, about.get("seed", ""), "story" in about, variant)
        except InputError as error:
            self._tell(f"The question in {path.name} cannot be set again. {error}")
            return
        self._show(question, saved)

    def _show(self, question: Practice, saved: Saved, why: str = "") -> None:
        self._open_path = saved.path
        reason = [widgets.HTML(why).add_class("onl-quiet")] if why else []
        form = PracticeForm(question, saved, self._refresh)
        refill(self._question, *reason, rendered(statement_of(question)), form)
        self._refresh()


def _newly_set(skill: Skill) -> tuple[Practice, Saved]:
    while (saved := saved_for(question := _question_on(skill), skill.topic)).changed:
        pass  # it has been set before
    saved.change()
    return question, saved


def _question_on(skill: Skill) -> Practice:
    """Seeds take a topic's branches in turn."""
    branches = TOPICS[skill.topic].questions.branches
    places = [place for place, branch in enumerate(branches) if branch == skill.branch]
    seed = secrets.randbelow(SEEDS)
    if places:
        seed += secrets.choice(places) - seed % len(branches)
    is_story = skill.branch == STORY
    return question_on(skill.topic, seed, is_story, None if places or is_story else skill.branch)


def _title(saved: Saved) -> str:
    about = saved["question"]
    sign = "✓" if "finished" in saved["progress"] else _SIGNS[outcome_of(saved)[1]]
    return f"{sign} {TOPICS[about['method']].listed.title}, seed {about.get('seed', '')}"
