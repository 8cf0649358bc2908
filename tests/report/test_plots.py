from dataclasses import replace

import numpy as np
import pytest
from matplotlib.colors import to_hex

from quakespan.report.plots.loops import hysteresis_plot, most_demanded_columns
from quakespan.report.plots.modes import deck_shapes, mode_shapes_plot
from quakespan.report.plots.profiles import displacement_plot
from quakespan.report.plots.section import moment_curvature_plot
from quakespan.report.plots.spectra import spectra_plot, vertical_spectra_plot
from quakespan.report.plots.style import BLUE
from quakespan.report.tables.hinges import section_uses
from quakespan.report.tables.peaks import deck_peaks
from quakespan.units import G


def line(axes, label):
    return next(line for line in axes.lines if label in line.get_label())


def peaks_at(results, member, quantity):
    return [row.value for rows in results.demands.values() for row in rows if row[:2] == (member, quantity)]


def test_the_design_profile_of_three_motions_is_their_maximum_in_mm(results_of):
    results = results_of("viaduct")
    figure = displacement_plot(results.structure.bridge, deck_peaks(results))
    for axes, axis in zip(figure.axes, "xy", strict=True):
        expected = 1000 * max(peaks_at(results, "P3", f"deck_disp_{axis}"))
        assert line(axes, "the maximum").get_xydata()[3] == pytest.approx((112, expected))


def test_there_is_no_design_profile_if_a_run_fell_short_or_the_set_is_too_small(results_of):
    results = results_of("viaduct")
    runs = (replace(results.runs[0], status="collapsed"), *results.runs[1:])
    peaks = deck_peaks(replace(results, runs=runs))
    assert (len(peaks.completed), len(peaks.collapsed), peaks.design) == (2, 1, None)
    assert deck_peaks(results_of("one span")).design is None


def test_spectra_are_in_g(results_of):
    scaling = results_of("viaduct").scaling
    (axes,) = spectra_plot(scaling, 1.0).axes
    assert line(axes, "elastic").get_ydata().max() == pytest.approx(1.3 * 2.5 * 1.15 * 0.24)
    assert line(axes, "mean").get_ydata() == pytest.approx(scaling.srss.mean(axis=0) / G)


def test_loops_reach_the_peak_demands(results_of):
    results = results_of("viaduct")
    record, response = results.sample
    peaks = {row.quantity: row.value for row in results.demands[record] if row.member == "P2"}
    for axes, axis in zip(hysteresis_plot(response, ["P2"]).axes, "xy", strict=True):
        expected = (1000 * peaks[f"drift_{axis}"], peaks[f"shear_{axis}"])
        assert np.abs(axes.lines[0].get_xydata()).max(axis=0) == pytest.approx(expected)


def test_a_wall_has_a_curve_each_way_that_ends_where_its_hinge_does(results_of):
    column = results_of("oddly named").structure.columns['a"b']
    (axes,) = moment_curvature_plot(column.section, [column.axial]).axes
    for i, axis in enumerate("xy"):
        expected = float(column.hinges["base"].along(i, column.axial).ultimate_curvature)
        assert line(axes, f"along {axis}").get_xdata()[-1] == pytest.approx(expected, rel=0.03)


def test_the_vertical_spectra_show_the_level_that_the_scaling_found(results_of):
    results = results_of("river")
    bridge, scaling = results.structure.bridge, results.scaling
    (axes,) = vertical_spectra_plot(results.records, scaling, bridge.site.vertical(bridge.national), 0.1).axes
    (periods, mean), required = line(axes, "mean").get_data(), line(axes, "elastic").get_ydata()
    inside = (periods >= scaling.vertical_range[0]) & (periods <= scaling.vertical_range[1])
    assert required.max() == pytest.approx(0.9 * 3 * 0.9 * 0.24)
    assert (mean / required)[inside].min() == pytest.approx(scaling.vertical_compliance, rel=0.03)


def test_each_hinge_stands_under_its_own_section(results_of):
    structure = results_of("river").structure
    uses = section_uses(structure)
    for name, end, bars in (("column", "base", 40), ("light", "top", 20)):
        rows = [row for rows in uses[name].hinges for row in rows]
        assert [(row.column.label, row.end) for row in rows[::2]] == [("column 1", end), ("column 2", end)]
        assert {len(section.bars) for section in (uses[name].section, *(row.hinge.section for row in rows))} == {bars}
    weight = G * 2.5 * np.pi * 8
    assert np.subtract(uses["column"].axials, uses["light"].axials) == pytest.approx([weight] * 2, rel=1e-3)


def test_mode_shapes_follow_a_curved_deck(results_of):
    structure = results_of("river").structure
    shapes = np.zeros_like(structure.modes.deck_shapes)
    shapes[..., 0] = shapes[..., 3] = 1  # a shift along the chord, and a turn about it
    chainages, moved = deck_shapes(replace(structure, modes=replace(structure.modes, deck_shapes=shapes)))
    heading = (chainages - 27.5) / 100
    expected = np.column_stack([np.cos(heading), -np.sin(heading), 0 * heading, 3.2 * np.cos(heading)])
    assert moved[0] == pytest.approx(expected)
    assert chainages[np.flatnonzero(np.diff(chainages) < 1e-6)] == pytest.approx([25], abs=0.01)


def test_mode_shapes_break_at_a_joint(results_of):
    figure = mode_shapes_plot(results_of("river").structure)
    (across,) = (a for a in figure.artists if to_hex(a.get_edgecolor()) == BLUE)
    pieces = across.get_path().to_polygons(closed_only=False)
    lengths = np.array([np.ptp(piece[:, 0]) for piece in pieces])
    assert lengths[::2] / lengths[1::2] == pytest.approx(25 / 30, rel=0.01)


def test_columns_without_hinges_rank_last(results_of):
    _, response = results_of("long curve").sample
    first = most_demanded_columns(response)[0]
    columns = {**response.structure.columns, first: replace(response.structure.columns[first], hinges={})}
    chosen = most_demanded_columns(replace(response, structure=replace(response.structure, columns=columns)))
    assert len(chosen) == 3 and first not in chosen
