"""The progress bars of a terminal."""

from collections.abc import Sequence
from typing import Self

from rich.console import Console
from rich.progress import BarColumn, Progress, Task, TaskID, TextColumn, TimeElapsedColumn, TimeRemainingColumn
from rich.text import Text

from quakespan.ensemble.progress import Stage

RUNS = "Analysing"


class _RunsRemaining(TimeRemainingColumn):
    """The time that the runs will still take. A loop that may end early has no such estimate."""

    def render(self, task: Task) -> Text:
        return super().render(task) if task.description == RUNS else Text()


class ProgressDisplay:
    """A line with the time so far, and under it a bar for each loop that is under way and one for the runs."""

    def __init__(self) -> None:
        title, count = (TextColumn(text, markup=False) for text in ("{task.description}", "{task.fields[count]}"))
        columns = (title, BarColumn(), count, TimeElapsedColumn(), _RunsRemaining())
        self._bars = Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4)
        self._bars.add_task("Working", total=None, count="")
        self._runs = self._bars.add_task(RUNS, total=None, count="", visible=False)
        self._stages: list[TaskID] = []

    def __enter__(self) -> Self:
        self._bars.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._bars.stop()

    def show_stages(self, stages: Sequence[Stage]) -> None:
        while len(self._stages) > len(stages):
            self._bars.remove_task(self._stages.pop())
        while len(self._stages) < len(stages):
            self._stages.append(self._bars.add_task(stages[len(self._stages)].title, count=""))
        for task, (title, done, total) in zip(self._stages, stages, strict=True):
            self._bars.update(task, description=title, completed=done, total=total, count=f"{done}/{total}")

    def show_runs(self, done: int, total: int) -> None:
        if not done:
            self._bars.reset(self._runs, count="")
        self._bars.update(self._runs, completed=done, total=total, count=f"{done}/{total}", visible=done < total)
