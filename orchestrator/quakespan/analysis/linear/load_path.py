"""Which supports take whatever force the deck brings, and so can limit it by yielding."""

import math
from dataclasses import dataclass

from quakespan.analysis.linear.damping import secant
from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.analysis.structure import ENGAGED
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.supports import Support
from quakespan.model.bearings import placed_devices
from quakespan.model.layout import BridgeLayout


@dataclass(frozen=True)
class DeckConnection:
    """A support's tie to the deck, for each of its own two axes."""

    rigid: tuple[bool, bool]  # monolithic, or through fixed bearings, guides or elastic links
    sprung: tuple[bool, bool]  # through rubber, friction or a yielding device, whose force goes with its movement
    facing: float

    def engaged(self, direction: int) -> list[int]:
        """Its rigid axes that an action along the model's x (0) or y (1) works."""
        cosines = (abs(math.cos(self.facing + (axis - direction) * math.pi / 2)) for axis in (0, 1))
        return [axis for axis, cosine in enumerate(cosines) if self.rigid[axis] and cosine >= ENGAGED]


def connection(elastic: LinearModel, support: Support) -> DeckConnection:
    facing = BridgeLayout(elastic.bridge).line(support).facing
    if not support.bearings:
        return DeckConnection((True, True), (False, False), facing)
    rigid, sprung = [], []
    # Devices keep the deck's axes, and a support's own turn with its skew.
    for axis in (0, 1) if abs(support.skew_deg) <= 45 else (1, 0):
        stiffness = {True: 0.0, False: 0.0}
        for placed in placed_devices(elastic.bridge, support):
            stiffness[placed.device.connects(axis)] += secant(elastic, placed, axis).stiffness
        rigid.append(stiffness[True] > stiffness[False])
        sprung.append(stiffness[False] > 0 and not rigid[-1])
    return DeckConnection((rigid[0], rigid[1]), (sprung[0], sprung[1]), facing)


def moving_together(bridge: Bridge, axis: int) -> list[set[str]]:
    """The supports in groups that share the action along (0) or across (1) the deck.

    A joint parts two groups, unless its pier is connected to the deck on both sides.
    """
    groups: list[set[str]] = [set()]
    for support in bridge.supports:
        sides = bridge.sides(support)
        devices = placed_devices(bridge, support)
        connected = [any(p.side == side and p.device.connects(axis) for p in devices) for side in sides]
        if len(sides) == 1 or all(connected):
            groups[-1].add(support.name)
        elif connected[1]:
            groups.append({support.name})
        else:
            groups[-1].add(support.name)
            groups.append(set())
    return groups
