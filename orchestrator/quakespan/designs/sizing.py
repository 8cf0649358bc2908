"""Says why no reinforcement works, and looks for the size of pier that would."""

from collections.abc import Callable, Sequence

from quakespan.bridge.bridge import Bridge
from quakespan.designs.outcome import NoDesign, NoReinforcement, Obstacle
from quakespan.designs.piers import concrete_piers, sections_of, with_sections
from quakespan.designs.reinforcement import resized
from quakespan.errors import InputError
from quakespan.evaluate.verdict import Judgement

# The nearest first. A smaller pier draws less force, which can help a short one.
FACTORS = (1.1, 0.9, 1.2, 0.8, 1.35, 1.5, 1.75, 2.0)

Attempt = Callable[[Bridge], Sequence[Obstacle] | None]  # what stands in the way; None if it is not known


def refusal(bridge: Bridge, obstacles: Sequence[Obstacle], attempt: Attempt) -> Judgement:
    """Each pier of `bridge` has its own section."""
    why = " ".join(f"No reinforcement works for {pier}: {reason}." for pier, reason in obstacles)
    for factor in FACTORS:
        if sizes := _sizes(bridge, {own.pier for own in obstacles}, factor, attempt):
            return Judgement("fail", f"{why} The piers can be reinforced with {sizes}.", None)
    remedy = "Try a stronger concrete, another shape, more columns, or bearings that take load off it."
    tried = f"No size that was tried, from {min(FACTORS):g} to {max(FACTORS):g} times this one, gave a design."
    return Judgement("fail", f"{why} {tried} {remedy}", None)


def obstacles_to(search: Callable[[Bridge], object]) -> Attempt:
    """For a method that raises `NoReinforcement` and `NoDesign`."""

    def attempt(bridge: Bridge) -> Sequence[Obstacle] | None:
        try:
            search(bridge)
        except NoReinforcement as error:
            return error.obstacles
        except NoDesign:
            return None
        return []

    return attempt


def _sizes(bridge: Bridge, piers: set[str], factor: float, attempt: Attempt) -> str:
    """Other piers may fail once these are changed, and then they change too."""
    while True:
        changed = [pier for pier in concrete_piers(bridge) if pier.name in piers]
        try:
            shapes = {
                name: resized(bridge.sections[name], factor) for pier in changed for name in sections_of(pier).values()
            }
            left = attempt(with_sections(bridge, shapes))
        except InputError:  # such as a pier that is now too short for its hinges
            return ""
        if left is None or (left and {own.pier for own in left} & piers):
            return ""
        if not left:
            sizes = (
                (pier.name, (f"{k} = {v:g}" for k, v in shapes[pier.section] if k.endswith("_m") and v))
                for pier in changed
            )
            return " and ".join(f"{name} at {', '.join(keys)}" for name, keys in sizes)
        piers = piers | {own.pier for own in left}
