"""A program that marks a class in several processes sends questions and feedback between them."""

import pickle

import numpy as np
import pytest

import onl_course as onl
from onl_course.topics.catalogue import TOPICS

PRACTISED = [name for name in onl.METHODS if TOPICS[name].has("questions")]


def sent(thing):
    return pickle.loads(pickle.dumps(thing))


def all_that_it_says(feedback):
    return repr(feedback), feedback.hint(), feedback.answer(), feedback.score, feedback.first_error


def assert_survives(question, rows):
    feedback = question.check(rows)
    unread = sent(feedback)
    said = all_that_it_says(feedback)
    assert not feedback.correct
    assert all_that_it_says(unread) == all_that_it_says(sent(feedback)) == said
    solution = repr(question.solution())
    assert all_that_it_says(sent(question).check(rows)) == said
    assert repr(sent(question).solution()) == solution


@pytest.mark.parametrize("name", PRACTISED)
def test_a_question_and_its_feedback_say_the_same_in_another_process(name):
    question = onl.practice(name, seed=1)
    assert_survives(question, [{"x": np.round(question.run.steps[0].x + 1.2345, 4)}])


def test_so_do_those_on_stationary_points():
    assert_survives(onl.practice(onl.stationary_points, seed=1), [{"x": (17.3, 11.9)}])
