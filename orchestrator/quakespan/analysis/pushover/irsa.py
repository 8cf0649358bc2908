"""Incremental response spectrum analysis: the modes are solved again each time that a hinge forms.

Between two such events the bridge is linear. Every mode's spectral displacement rises by one share of its elastic
value, and the shares add up to one at the design action.
"""

import math
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from quakespan.analysis.history.collapse import first_collapse
from quakespan.analysis.pushover.combination import as_channels, combined
from quakespan.analysis.pushover.curves import (
    INTENSITIES,
    CapacityCurve,
    PushoverCase,
    at_state,
    events_of,
    first_reaching,
    up_to,
)
from quakespan.analysis.pushover.pushover_model import MAXIMUM, SENSES, PushoverModel
from quakespan.analysis.response import Response
from quakespan.bridge.pier_model import Takeda
from quakespan.model.column import Column, HingeRelease
from quakespan.model.model import channel
from quakespan.sections.surface import curvature_surface
from quakespan.sections.takeda import TakedaHinge, takeda_hinge
from quakespan.units import Array

FARTHEST = 8.0  # times the design action, for the capacity curve
TOGETHER = 0.005  # of the yield moment: hinges this near to it form in the same event
LONGEST_STEP = 0.1  # between two recorded states


@dataclass(eq=False)
class _RigidPlasticHinge:
    """Rigid until the ellipse through its two yield moments is reached. It then turns along the normal there."""

    column: Column
    end: str
    lumped: TakedaHinge
    places: list[int]  # of its two moments and its axial load
    release: HingeRelease | None = None
    plastic: list[float] = field(default_factory=lambda: [0.0])  # by state

    def strengths(self, axial: Array) -> Array:
        """… × axis. They follow the axial load as the section's do."""
        surface, found = curvature_surface(self.lumped.section), []
        for spring, curves in zip(self.lumped.springs, (surface.curves[0], surface.curves[-1]), strict=True):
            moments = [curve.yield_moment for curve in curves]
            ratio = np.interp(axial, surface.axials, moments) / np.interp(self.lumped.axial, surface.axials, moments)
            found.append(spring.yield_moment * (1.0 if self.column.takeda else ratio) * np.ones_like(axial))
        return np.stack(found, axis=-1)

    def used(self, states: Array) -> Array:
        own = states[..., self.places]
        return np.asarray(np.linalg.norm(own[..., :2] / self.strengths(own[..., 2]), axis=-1))

    def reach(self, state: Array, rate: Array, most: float) -> float:
        """The share of the action that takes it to yield, if that is less than `most`."""
        shares = np.linspace(0, most, 200)
        used = self.used(state + shares[:, None] * rate) if self.release is None else 0 * shares
        return most if (found := first_reaching(used, 1.0)) is None else float(at_state(shares, found))

    def form(self, state: Array) -> None:
        *moments, axial = state[self.places]
        x, y = np.array(moments) / self.strengths(np.array(axial)) ** 2
        angle = math.atan2(y, x)
        slopes = [s.post_yield_ratio / (1 - s.post_yield_ratio) * s.stiffness / s.length for s in self.lumped.springs]
        self.release = HingeRelease(angle, slopes[0] * math.cos(angle) ** 2 + slopes[1] * math.sin(angle) ** 2)

    def turning(self, effects: Array) -> Array:
        """Its plastic rotation in each mode."""
        if self.release is None:
            return np.zeros(len(effects))
        angle, stiffness = self.release
        return np.asarray(effects[:, self.places[:2]] @ [math.cos(angle), math.sin(angle)] / stiffness)

    def curvatures(self, states: Array) -> Array:
        """State × axis, as the checks read them."""
        hinge, own, plastic = self.column.hinges[self.end], states[:, self.places], np.maximum(self.plastic, 0.0)
        bent = own[:, :2] / self.column.stiffness * hinge.elastic_lengths
        angle = np.where(plastic > 0, self.release.angle if self.release else 0.0, np.arctan2(bent[:, 1], bent[:, 0]))
        x, y, axial = np.cos(angle), np.sin(angle), own[:, 2]
        at_yield = hinge.state(*hinge.curvatures(1e-9 * x, 1e-9 * y, axial), axial).yield_rotation
        rotation = at_yield * np.where(plastic > 0, 1.0, np.minimum(self.used(states), 1.0)) + plastic
        return np.column_stack(hinge.curvatures(rotation * x, rotation * y, axial))


def irsa(setting: PushoverModel) -> list[PushoverCase]:
    return [
        _IncrementalAnalysis(setting, sense).run(f"modes {sign}{'xy'[setting.axis]}") for sense, sign in SENSES.items()
    ]


@lru_cache(maxsize=2)
def at_design_action(setting: PushoverModel) -> tuple[Response, ...]:
    """In both senses, and no further."""
    return tuple(_IncrementalAnalysis(setting, sense).run("", farthest=1.001).response for sense in SENSES)


class _IncrementalAnalysis:
    def __init__(self, setting: PushoverModel, sense: int):
        self._setting, self._sense, self._channels = setting, sense, list(setting.model.channels)
        structure, self._place = setting.structure, {name: i for i, name in enumerate(self._channels)}
        self._hinges = [self._hinge(column, end) for column in structure.columns.values() for end in column.hinges]
        self._states = [np.array([structure.gravity.get(name, 0.0) for name in self._channels])]
        # By state: the share of the action, the base shear, the main mode's S_d and S_a, and the deck's displacements.
        self._figures = [np.zeros(4 + len(setting.elastic.deck))]

    def _hinge(self, column: Column, end: str) -> _RigidPlasticHinge:
        hinge = column.hinges[end]
        if not isinstance(hinge, TakedaHinge):
            hinge = takeda_hinge(hinge, Takeda(), column.axial, column.stiffness, column.slip_length(end))
        places = [self._place[channel(column.name, f"{end}_{own}")] for own in ("moment_x", "moment_y", "axial")]
        return _RigidPlasticHinge(column, end, hinge, places)

    def run(self, name: str, farthest: float = FARTHEST) -> PushoverCase:
        done = 0.0
        while done < farthest - 1e-9:
            for hinge in self._hinges:
                if hinge.release is None and hinge.used(self._states[-1]) >= 1 - TOGETHER:
                    hinge.form(self._states[-1])
            rate, turning, figures = self._rates()
            step = min([farthest - done, *(h.reach(self._states[-1], rate, farthest - done) for h in self._hinges)])
            start, begun, turned = self._states[-1], self._figures[-1], [hinge.plastic[-1] for hinge in self._hinges]
            for share in np.linspace(0, step, math.ceil(step / LONGEST_STEP) + 1)[1:]:
                self._states.append(start + share * rate)
                self._figures.append(begun + share * figures)
                for hinge, before, speed in zip(self._hinges, turned, turning, strict=True):
                    hinge.plastic.append(before + share * speed)
            done += step
            if done >= 1 and first_collapse(self._response()):
                break
        return self._case(name)

    def _rates(self) -> tuple[Array, Array, Array]:
        """Of the channels, the hinges' rotations and the figures, for the whole action on the bridge as it now is."""
        setting, axis = self._setting, self._setting.axis
        columns = {
            name: replace(
                column,
                p_delta=True,
                released={h.end: h.release for h in self._hinges if h.column is column and h.release},
            )
            for name, column in setting.structure.columns.items()
        }
        elastic = replace(setting.elastic, columns=columns)
        modes, first = elastic.modes(), setting.modes
        # Modes cross as hinges form, so each inherits from the elastic ones by its likeness to them.
        likeness = np.tensordot(modes.loads, first.shapes, axes=([1, 2], [1, 2])) ** 2
        elastic_displacements = [setting.displacement(float(period)) for period in first.periods]
        spectral = likeness @ elastic_displacements / np.maximum(likeness.sum(axis=1), 0.5)
        amounts = self._sense * modes.factors[:, axis] * spectral
        values = modes.values * (amounts * modes.eigenvalues)[:, None]
        effects = as_channels(values, elastic.channels, self._channels)
        turning = np.array([hinge.turning(effects) for hinge in self._hinges]).reshape(-1, len(effects)).T
        shear = self._sense * values[:, elastic.at("", f"load_{'xy'[axis]}")]
        deck, periods = modes.shapes[:, elastic.deck, axis] * amounts[:, None], np.abs(modes.periods)
        main = int((likeness[:, setting.main]).argmax())
        figures = [
            1.0,
            *combined(setting, shear[:, None], periods),
            spectral[main],
            spectral[main] * modes.eigenvalues[main],
        ]
        return (
            combined(setting, effects, periods),
            combined(setting, turning, periods),
            np.array([*figures, *combined(setting, deck, periods)]),
        )

    def _response(self) -> Response:
        states = np.array(self._states)
        for hinge in self._hinges:
            places = [self._place[channel(hinge.column.name, f"{hinge.end}_curvature_{axis}")] for axis in "xy"]
            states[:, places] = hinge.curvatures(states)
        return Response(self._setting.structure, np.arange(float(len(states))), self._channels, states)

    def _case(self, name: str) -> PushoverCase:
        response = self._response()
        if collapse := first_collapse(response):
            response = response.until(collapse.state)
        figures = np.array(self._figures)[: len(response.time)]
        (action, shear, spectral, acceleration), moved = figures[:, :4].T, np.abs(figures[:, 4:]).max(axis=1)
        states = {level: first_reaching(action, level) for level in INTENSITIES}
        state = states[1.0]
        curve = CapacityCurve(
            name="all modes",
            reference=MAXIMUM,
            displacement=moved,
            shear=shear,
            spectral_displacement=spectral,
            spectral_acceleration=acceleration,
            target=None if state is None else float(at_state(moved, state)),
            events=events_of(response, moved, shear),
            targets={level: float(at_state(spectral, own)) for level, own in states.items() if own is not None},
        )
        if collapse and (state is None or state > collapse.state - 1):
            why = f"{collapse.member} collapsed by {collapse.cause}"
            return PushoverCase(
                name,
                response,
                (curve,),
                f"{name} ended at {moved[-1]:.3g} m, under {action[-1]:.2f} of the action: {why}.",
                collapse,
            )
        assert state is not None
        return PushoverCase(name, up_to(response, state), (curve,))
