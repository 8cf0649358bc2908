"""Which method suits a bridge, by its effective masses and the change in its modes (Kappos, Table 7.1)."""

from dataclasses import dataclass, replace

import numpy as np

from quakespan.analysis.history.damage import damage_ratios
from quakespan.analysis.pushover.combination import combined
from quakespan.analysis.pushover.irsa import at_design_action
from quakespan.analysis.pushover.pushover_model import PushoverModel
from quakespan.ec8.modal import RIGID_PERIOD

ONE_MODE = 0.8  # of the mass, above which one mode governs (Isaković and Fischinger)
# The table is in words. These figures for them are Quakespan's own.
NO_HIGHER_MODES = 0.9  # of the mass, in the main mode
UNCHANGED = 0.9  # the least modal assurance criterion between a mode when elastic and at the target
MATTERS = 0.1  # of the mass, for a mode's shape to count
LOCAL = 1.5  # a pier's elastic shear over that of the main mode, above which higher modes matter to it
FEW_MODES = 2  # that move 80 % of the mass

RANKS = {"annex-h": 0, "n2": 0, "mpa": 1, "irsa": 2, "response history": 3}
ROWS = (
    ("one mode governs, and keeps its shape", ("annex-h", "n2")),
    ("higher modes count for little, and the modes keep their shapes", ("annex-h", "n2", "mpa")),
    ("higher modes matter, but the modes keep their shapes", ("mpa", "irsa")),
    ("one or two modes govern, and change their shapes as the piers yield", ("irsa",)),
    ("higher modes matter, and change their shapes as the piers yield", ("response history",)),
)


@dataclass(frozen=True)
class MethodAdvice:
    mass_share: float  # of the main mode
    likeness: float  # the least modal assurance criterion
    modes: int  # that move 80 % of the mass
    row: int  # of the table, from 0

    @property
    def finding(self) -> str:
        return ROWS[self.row][0]

    @property
    def methods(self) -> tuple[str, ...]:
        return ROWS[self.row][1]

    def suits(self, method: str) -> bool:
        """A method that allows for more than the bridge needs suits it too."""
        return RANKS[method] >= min(RANKS[own] for own in self.methods)


def advise(setting: PushoverModel) -> MethodAdvice:
    """At the target each column has its secant stiffness. That state is always IRSA's."""
    columns, responses = {}, at_design_action(setting)
    for name, column in setting.structure.columns.items():
        ratios = (damage_ratios(own, name, end)["yield"].max() for own in responses for end in column.hinges)
        ductility, (x, y) = max([1.0, *ratios]), column.stiffness
        columns[name] = replace(column, effective=(x / ductility, y / ductility))
    # What moves with the ground, such as a footing, is no higher mode.
    flexible = setting.modes.periods >= min(RIGID_PERIOD, setting.modes.periods[setting.main])
    later, shares = (
        replace(setting.elastic, columns=columns).modes(),
        setting.shares * flexible / setting.shares[flexible].sum(),
    )
    counted = setting.modes.shapes[shares >= min(MATTERS, shares.max())]
    likeness = float((np.tensordot(counted, later.loads, axes=([1, 2], [1, 2])) ** 2).max(axis=1).min())
    share, count = float(shares.max()), int((np.sort(shares)[::-1].cumsum() < ONE_MODE).sum()) + 1
    if likeness < UNCHANGED:
        return MethodAdvice(share, likeness, count, 3 if count <= FEW_MODES else 4)
    if share < ONE_MODE or _local_modes(setting):
        return MethodAdvice(share, likeness, count, 2)
    return MethodAdvice(share, likeness, count, 0 if share >= NO_HIGHER_MODES else 1)


def _local_modes(setting: PushoverModel) -> bool:
    """Whether a mode with little of the bridge's mass governs a pier, such as its own or that of a short span."""
    modes, own = setting.modes, "xy"[setting.axis]
    shears = modes.values[:, [setting.elastic.at(pier.name, f"total_{own}") for pier in setting.structure.bridge.piers]]
    effects = (
        shears * (modes.factors[:, setting.axis] * [setting.acceleration(period) for period in modes.periods])[:, None]
    )
    whole = np.abs(combined(setting, effects, modes.periods))
    return bool((whole > np.maximum(LOCAL * np.abs(effects[setting.main]), 0.05 * whole.max(initial=0.0))).any())
