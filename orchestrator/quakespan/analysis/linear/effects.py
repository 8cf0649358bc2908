"""Each component's effects, as far as the behaviour factor may reduce them in each part of the bridge."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from quakespan.analysis.linear.behaviour_factor import BehaviourFactor, greatest_axial, normalised_axial
from quakespan.analysis.linear.channels import COLUMN_FORCES, MOVEMENTS, Channels, Mask
from quakespan.analysis.linear.components import ComponentEffects, DirectionalCombination, PeakEffects
from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.analysis.linear.load_path import DeckConnection
from quakespan.bridge.supports import Pier
from quakespan.model.bearings import placed_devices, placed_links
from quakespan.model.column import Column
from quakespan.units import Array


@dataclass(frozen=True, eq=False)
class SeismicEffects:
    """`behaviours` are those along x and y. The vertical component has q = 1."""

    elastic: LinearModel
    channels: Channels
    components: Sequence[ComponentEffects]
    behaviours: Sequence[BehaviourFactor]
    ties: Mapping[str, DeckConnection]
    imposed: Array  # the effects of slow movement, which every combination adds in full

    @cached_property
    def plain(self) -> list[PeakEffects]:
        """By component, as the analysis gives them."""
        factors = (*(own.q for own in self.behaviours), 1.0)
        return [component.levels(q) for component, q in zip(self.components, factors, strict=False)]

    @cached_property
    def levels(self) -> list[PeakEffects]:
        """By component, as they are verified."""
        vertical = [
            PeakEffects(*(np.where(self.sprung, own.displaced, level) for level in own)) for own in self.plain[2:]
        ]
        return [self._protected(direction) for direction in (0, 1)] + vertical

    @cached_property
    def sprung(self) -> Mask:
        """The movements, and the forces in the devices that follow them."""
        masks = [
            self.channels.where(("force",), [placed.name], axis)
            for placed in placed_devices(self.elastic.bridge)
            for axis in (0, 1)
            if not placed.device.connects(axis)
        ]
        return np.asarray(np.any([self.channels.where(MOVEMENTS), *masks], axis=0))

    def axial(self, column: Column, end: str) -> float:
        """N_Ed, the most compression of any combination."""
        return greatest_axial(self.elastic, self.channels.gravity, [own.design for own in self.levels], column, end)

    def eta_k(self, column: Column, end: str) -> float:
        return normalised_axial(column, end, self.axial(column, end))

    def is_ductile(self, mix: DirectionalCombination) -> bool:
        """Whether capacity design applies in a combination."""
        return all(self.behaviours[direction].ductile for direction in mix.directions)

    def yields(self, column: Column) -> bool:
        """Whether it is a ductile member in either direction."""
        return any(own.ductile and column.name in own.columns for own in self.behaviours)

    def _protected(self, direction: int) -> PeakEffects:
        """Only what yielding limits is reduced by q. A pier under rubber or sliders must stay elastic (5.3)."""
        elastic, where, behaviour = self.elastic, self.channels.where, self.behaviours[direction]
        design, ceiling, displaced = (own.copy() for own in self.plain[direction])
        drag = self._drag(direction, displaced)
        ceiling[self.sprung] = displaced[self.sprung]
        if self.components[direction].isolated:
            ceiling += drag
            return PeakEffects(
                np.where(where(COLUMN_FORCES, elastic.columns), design + drag / behaviour.q, ceiling),
                ceiling,
                displaced,
            )
        design[self.sprung] = displaced[self.sprung]
        for support in elastic.bridge.supports if behaviour.ductile else ():
            tie, names = self.ties[support.name], [column.name for column in elastic.columns_at(support.name)]
            for axis in (axis for axis in (0, 1) if not tie.rigid[axis]):
                own = where(COLUMN_FORCES, names, axis)
                if not tie.engaged(direction):
                    own |= where(("total",), [support.name]) | where(COLUMN_FORCES, names, 2)
                raised = np.maximum(ceiling, elastic.bridge.national.gamma_of * displaced * tie.sprung[axis])
                design[own] = ceiling[own] = raised[own]
        return PeakEffects(design + drag, ceiling + drag, displaced)

    def _drag(self, direction: int, displaced: Array) -> Array:
        """Viscous dampers push hardest where a spring does not, so their peak is added to their support's forces."""
        at, added = self.elastic.at, np.zeros_like(displaced)
        omega = 2 * math.pi / self.components[direction].shapes.period
        for link in placed_links(self.elastic.bridge):
            for axis, own in enumerate("xy"):
                if force := link.device.drag(axis, displaced[at(link.name, f"disp_{own}")] * omega):
                    added[at(link.name, f"force_{own}")] += max(force - displaced[at(link.name, f"force_{own}")], 0.0)
                    added[at(link.support.name, f"total_{'xy'[direction]}")] += force
                    if isinstance(link.support, Pier):
                        self._push_pier(link.support, axis, force, added)
        return added

    def _push_pier(self, pier: Pier, axis: int, force: float, added: Array) -> None:
        """As on cantilevers, with the same moment at the top of a bent's columns."""
        at, columns, skew = self.elastic.at, self.elastic.columns_at(pier.name), math.radians(pier.skew_deg)
        for column in columns:
            top = column.height + (pier.cap.depth_m if pier.cap else 0.0)
            arms = {f"level_{i}": top - level for i, level in enumerate(column.inner_levels, 1)}
            for side, share in (("xy"[axis], math.cos(skew)), ("yx"[axis], abs(math.sin(skew)))):
                each = force * share / len(columns)
                added[[at(column.name, f"shear_{side}"), at(column.name, f"top_shear_{side}")]] += each
                for name, arm in (arms | {"base": top, "top": top * pier.framed}).items():
                    added[at(column.name, f"{name}_moment_{side}")] += each * arm
