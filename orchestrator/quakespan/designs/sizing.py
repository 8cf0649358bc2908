"""Says why no reinforcement works, and looks for the size of pier that would."""

from collections.abc import Callable, Sequence

from quakespan.bridge.bridge import Bridge
from quakespan.bridge.shapes import Shape
from quakespan.designs.outcome import NoDesign, NoReinforcement, Obstacle
from quakespan.designs.piers import concrete_piers, sections_of, with_sections
from quakespan.designs.reinforcement import resized
from quakespan.errors import InputError
from quakespan.evaluate.verdict import Judgement

# On the sizes of a section, the nearest first. A smaller pier draws less force, which can help a short one.
SCALES = (1.1, 0.9, 1.2, 0.8, 1.35, 1.5, 1.75, 2.0)

Attempt = Callable[[Bridge], Sequence[Obstacle] | None]  # what stands in the way; None if it is not known


def refusal(bridge: Bridge, obstacles: Sequence[Obstacle], attempt: Attempt) -> Judgement:
    """A failing judgement that says why no reinforcement works, and which size of pier would.

    Each pier of `bridge` must have a separate section.
    """
    why = " ".join(f"No reinforcement works for {pier}: {reason}." for pier, reason in obstacles)
    for factor in SCALES:
        if sizes := _sizes_that_work(bridge, {obstacle.pier for obstacle in obstacles}, factor, attempt):
            return Judgement("fail", f"{why} The piers can be reinforced with {sizes}.", None)
    remedy = "Try a stronger concrete, another shape, more columns, or bearings that take load off it."
    tried = f"No size that was tried, from {min(SCALES):g} to {max(SCALES):g} times this one, gave a design."
    return Judgement("fail", f"{why} {tried} {remedy}", None)


def obstacles_to(design: Callable[[Bridge], object]) -> Attempt:
    """Makes an `Attempt` from a design method that raises `NoReinforcement` and `NoDesign`."""

    def attempt(bridge: Bridge) -> Sequence[Obstacle] | None:
        try:
            design(bridge)
        except NoReinforcement as error:
            return error.obstacles
        except NoDesign:
            return None
        return []

    return attempt


def _sizes_that_work(bridge: Bridge, piers: set[str], factor: float, attempt: Attempt) -> str:
    """The sizes, in words, at which the piers can be reinforced after scaling by `factor`. Empty if they cannot.

    Other piers may fail once these are changed, and then they are scaled too.
    """
    while True:
        changed = [pier for pier in concrete_piers(bridge) if pier.name in piers]
        try:
            names = (name for pier in changed for name in sections_of(pier).values())
            shapes = {name: resized(bridge.sections[name], factor) for name in names}
            remaining = attempt(with_sections(bridge, shapes))
        except InputError:  # such as a pier that is now too short for its hinges
            return ""
        if remaining is None or (remaining and {obstacle.pier for obstacle in remaining} & piers):
            return ""
        if not remaining:
            return " and ".join(f"{pier.name} at {_dimensions(shapes[pier.section])}" for pier in changed)
        piers = piers | {obstacle.pier for obstacle in remaining}


def _dimensions(shape: Shape) -> str:
    return ", ".join(f"{key} = {size:g}" for key, size in shape if key.endswith("_m") and size)
