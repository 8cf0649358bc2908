"""Reports how far the loops of a long command have come, to whoever is listening."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar

Item = TypeVar("Item")


class Stage(NamedTuple):
    """A loop that is under way. `total` is the most that it can take, and it may end sooner."""

    title: str
    done: int
    total: int


Listener = Callable[[Sequence[Stage]], None]  # called with the loops under way, from the outermost

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_stages: ContextVar[tuple[Stage, ...]] = ContextVar("stages", default=())


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """A context in which `listener` hears of every stage, unless another is listening already."""
    token = _listener.set(_listener.get() or listener)
    try:
        yield
    finally:
        _listener.reset(token)


def reporting(progress: Callable[[int, int], None] | None) -> AbstractContextManager[None]:
    """A context in which a caller's `progress(done, total)` hears of the outermost stage."""

    def listener(stages: Sequence[Stage]) -> None:
        if progress and len(stages) == 1 and stages[0] != last[0]:
            last[0] = stages[0]
            progress(stages[0].done, stages[0].total)

    last: list[Stage | None] = [None]
    return listening(listener)


@contextmanager
def stage(title: str, total: int) -> Iterator[Callable[[int], None]]:
    """A context for a loop of at most `total` steps. It gives a function to call with the number that are done."""
    outer = _stages.get()

    def show(*inner: Stage) -> None:
        _stages.set((*outer, *inner))
        if listener := _listener.get():
            listener(_stages.get())

    try:
        show(Stage(title, 0, total))
        yield lambda done: show(Stage(title, done, total))
        show(Stage(title, total, total))
    finally:
        show()


@contextmanager
def counted(title: str, items: Sequence[Item]) -> Iterator[Iterator[Item]]:
    """A context for a loop over the items, as one stage."""

    def in_turn(advance: Callable[[int], None]) -> Iterator[Item]:
        for done, item in enumerate(items):
            advance(done)
            yield item

    with stage(title, len(items)) as advance:
        yield in_turn(advance)
