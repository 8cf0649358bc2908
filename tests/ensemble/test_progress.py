"""The stages of a long command, as a caller and a terminal learn of them."""

import io

import pytest

from quakespan.cli.output import progress_bar
from quakespan.ensemble.progress import counted, listening, reporting


def nested_loops():
    with counted("outer", "ab") as outer:
        for _ in outer:
            with counted("inner", range(5)) as inner:
                next(inner)


def test_a_caller_hears_of_the_outermost_loop_once_a_step():
    calls = []
    with reporting(lambda *counts: calls.append(counts)):
        nested_loops()
    nested_loops()
    assert calls == [(0, 2), (1, 2), (2, 2)]


def test_a_loop_that_raises_leaves_no_stage_behind():
    heard = []
    with listening(heard.append), pytest.raises(ZeroDivisionError), counted("outer", [0]) as numbers:
        print(1 / next(numbers))
    assert heard[0] == (("outer", 0, 1),) and heard[-1] == ()


@pytest.mark.parametrize("terminal", [True, False])
def test_only_a_terminal_shows_the_loops(monkeypatch, terminal):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    with progress_bar():
        nested_loops()
    assert ("outer" in screen.getvalue() and "inner" in screen.getvalue()) if terminal else not screen.getvalue()
