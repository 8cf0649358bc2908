"""Modal pushover analysis: a push for each mode that yields, and the spectrum's response for each that does not."""

from dataclasses import replace

import numpy as np

from quakespan.analysis.pushover.combination import as_channels, combined
from quakespan.analysis.pushover.curves import PushoverCase
from quakespan.analysis.pushover.push import push
from quakespan.analysis.pushover.pushover_model import MAXIMUM, SENSES, PushoverModel
from quakespan.analysis.response import Response
from quakespan.model.column import Column
from quakespan.model.gaps import gaps
from quakespan.model.model import channel
from quakespan.units import Array

SIGNIFICANT = 0.005  # of the mass: a mode that moves less is not pushed
STAYS_ELASTIC = "No hinge yields in this mode, so it has the elastic spectrum's response."


def mpa(setting: PushoverModel) -> list[PushoverCase]:
    return [_sense(setting, sense, f"modes {sign}{'xy'[setting.axis]}") for sense, sign in SENSES.items()]


def _sense(setting: PushoverModel, sense: int, name: str) -> PushoverCase:
    structure, modes = setting.structure, setting.modes
    hinges = [(column, end) for column in structure.columns.values() for end in column.hinges]
    nonlinear = bool(structure.devices) or any(gap.contact for gap in gaps(structure.bridge))

    def pushed(mode: int) -> PushoverCase:
        label, found = (
            f"mode {modes.numbers[mode]}",
            push(setting, sense * setting.shape(mode)),
        )
        return found.case(f"{name}, {label},", label, setting.choices.reference or MAXIMUM)

    cases = {setting.main: pushed(setting.main)}
    channels, gravity = cases[setting.main].response.channels, cases[setting.main].response.values[0]
    place = {key: i for i, key in enumerate(channels)}
    accelerations = [sense * setting.acceleration(period) for period in modes.periods] * modes.factors[:, setting.axis]
    effects = as_channels(modes.values * accelerations[:, None], setting.elastic.channels, channels)
    at_rest = _rotations(cases[setting.main].response.until(0), hinges)[0]
    turns = np.zeros((len(effects), len(hinges), 2))
    for i, (column, end) in enumerate(hinges):
        moments = effects[:, [place[channel(column.name, f"{end}_moment_{axis}")] for axis in "xy"]]
        turns[:, i] = moments / column.stiffness * column.hinges[end].elastic_lengths

    curves = []
    for mode in np.argsort(-setting.shares).tolist():
        yields = any(_yields(column, end, at_rest[i] + turns[mode, i]) for i, (column, end) in enumerate(hinges))
        if (yields or nonlinear) and setting.shares[mode] >= SIGNIFICANT:
            cases[mode] = own = cases.get(mode) or pushed(mode)
            effects[mode], turns[mode] = (
                own.response.values[-1] - gravity,
                _rotations(own.response, hinges)[-1] - at_rest,
            )
            curves.append(own.curves[0])
        elif mode in cases:
            curve = cases.pop(mode).curves[0]
            spectral = setting.displacement(float(modes.periods[mode]))
            targets = {level: level * spectral if level <= 1 else own for level, own in curve.targets.items()}
            curves.append(
                replace(curve, target=curve.gamma * spectral, targets=targets, idealised=None, note=STAYS_ELASTIC)
            )

    state = gravity + combined(setting, effects, modes.periods)
    rotations = at_rest + combined(setting, turns.reshape(len(turns), -1), modes.periods).reshape(-1, 2)
    for column in structure.columns.values():
        own_turns = {end: rotations[hinges.index((column, end))] for end in column.hinges}
        _from_rotations(column, own_turns, state, gravity + effects, place)
    # A force outside the columns can be worst against its main mode's sense, or on the way to the target.
    of_columns = [name.rpartition("/")[0] in structure.columns for name in channels]
    path = cases[setting.main].response.values if setting.main in cases else gravity[None]
    states = np.vstack([path, np.where(of_columns, state, 2 * gravity - state), state])
    response = Response(structure, np.arange(float(len(states))), channels, states)
    short = next((own for own in cases.values() if own.shortfall), None)
    return PushoverCase(
        name, response, tuple(curves), short.shortfall if short else "", short.collapse if short else None
    )


def _rotations(response: Response, hinges: list[tuple[Column, str]]) -> Array:
    """State × hinge × its chord rotation along x and y."""
    found = np.zeros((len(response.time), len(hinges), 2))
    for i, (column, end) in enumerate(hinges):
        hinge, state = column.hinges[end], response.hinges[column.name, end]
        # Before yield a fibre hinge is less cracked than its column, whose own stiffness gives the rotation.
        moments = np.column_stack([response.total(column.name, f"{end}_moment_{axis}") for axis in "xy"])
        elastic = moments / column.stiffness * hinge.elastic_lengths
        elastic *= (state.yield_rotation / np.maximum(np.linalg.norm(elastic, axis=1), state.yield_rotation))[:, None]
        plastic = np.column_stack(hinge.rotations(*response.bending(column.name, end)))
        found[:, i] = np.where(state.plastic_rotation[:, None] > 0, plastic, elastic)
    return found


def _yields(column: Column, end: str, rotation: Array) -> bool:
    hinge, axial = column.hinges[end], np.array(column.axial)
    return bool(hinge.state(*hinge.curvatures(rotation[0], rotation[1], axial), axial).plastic_rotation > 0)


def _from_rotations(
    column: Column, rotations: dict[str, Array], state: Array, by_mode: Array, place: dict[str, int]
) -> None:
    """Combined moments would exceed the hinges' strength, so each is that of its combined rotation. Shears follow."""

    def at(*quantities: str) -> list[int]:
        return [place[channel(column.name, quantity)] for quantity in quantities]

    before = after = 0.0
    for end, hinge in column.hinges.items():
        moments, (load,) = at(f"{end}_moment_x", f"{end}_moment_y"), at(f"{end}_axial")
        curvatures = hinge.curvatures(rotations[end][0], rotations[end][1], state[load])
        state[at(f"{end}_curvature_x", f"{end}_curvature_y")] = curvatures
        size = float(np.hypot(*state[moments]))
        # The model's fibres and the section's curve differ a little, and no mode's own moment is taken away.
        limit = max(
            hinge.moment(float(curvatures[0]), float(curvatures[1]), float(state[load])),
            float(np.hypot(*by_mode[:, moments].T).max()),
        )
        state[moments] *= min(limit / size, 1.0) if size else 1.0
        before, after = before + size, after + min(limit, size)
    if before and column.segments == 1:  # a heavy pier's own vibration is not limited by its hinges
        levels = (f"level_{i + 1}_moment_{axis}" for i in range(len(column.inner_levels)) for axis in "xy")
        state[at("shear_x", "shear_y", "top_shear_x", "top_shear_y", *levels)] *= after / before
