"""Displacements, initial values and start times in each format. The files are made from a formula."""

from datetime import UTC, datetime

import numpy as np
import pytest
from pytest import approx

from motions import made_up_files
from motions.made_up_files import DT, POINTS
from motions.samples import at2, columns, dyna, parse, wrapped
from quakespan.motions.formats.clock import written_time
from quakespan.motions.sets import read_set
from quakespan.units import G

TIME = DT * np.arange(POINTS)
# The integrals of `made_up_files.pulse(2)`, which is cos 4πt − ½·cos 3.5πt − ½·cos 4.5πt, from 3 mm and 20 mm/s.
WAVES = [(1, 4 * np.pi), (-0.5, 3.5 * np.pi), (-0.5, 4.5 * np.pi)]
ACCELERATION = made_up_files.pulse(2.0)
VELOCITY = 0.02 + sum(size / omega * np.sin(omega * TIME) for size, omega in WAVES)
DISPLACEMENT = 0.003 + 0.02 * TIME + sum(size / omega**2 * (1 - np.cos(omega * TIME)) for size, omega in WAVES)
START = datetime(2031, 1, 2, 3, 4, 5, 500_000, UTC).timestamp()


def cgs(displacement=DISPLACEMENT):
    header = "Start time: 1/02/2031, 03:04:05.5 UTC\nInitial velocity = 2.000 cm/sec; Initial displacement = .300 cm\n"
    block = f" {POINTS} points of displ data equally spaced at .010 sec, in cm. (8f10.6)\n"
    text = made_up_files.cgs({"90": 2.0}).replace("Station No.", f"{header}Station No.")
    return text.replace("/&", f"{block}{wrapped(100 * displacement, 8, '%10.6f')}/&")


def cosmos(quantity="acceleration", values=ACCELERATION):
    head = made_up_files.cosmos({"90": 2.0}).partition(f" {POINTS} acceleration")[0]
    head = head if quantity == "acceleration" else head.replace("Corrected acceleration", f"{quantity} data")
    data = f" {POINTS} {quantity} pts, approx 4 secs, units=cm/sec2(04), Format=(8F10.5)\n"
    return f"{head}{data}{wrapped(100 * values, 8, '%10.5f')}End-of-data\n"


def geonet():
    ones = wrapped(np.ones(2 * POINTS), 10, "%8.1f")
    series = wrapped(1000 * VELOCITY, 10, "%8.2f") + wrapped(1000 * DISPLACEMENT, 10, "%8.3f")
    return made_up_files.geonet({"N28W": 2.0}).replace(ones, series)


def smc(values):
    return made_up_files.smc({"90": 2.0}).partition("| Made")[0] + "| A comment\n" + wrapped(100 * values, 8, "%10.3E")


def esm(values, kind):
    return dyna(100 * values, data_type=kind).replace("_S: 0.005", f"_S: {DT}")


AT2 = at2(ACCELERATION / G)
FILES = {
    "CGS": {"a.V2": cgs()},
    "CGS from a web page": {"a.V2": cgs().replace("of displ", "of\xa0displ")},
    "GeoNet": {"a.V2A": geonet()},
    "COSMOS": {"a.V2c": cosmos() + cosmos("velocity", VELOCITY) + cosmos("displacement", DISPLACEMENT)},
    "COSMOS apart": {"a.acc.V2c": cosmos(), "a.dis.V2c": cosmos("displacement", DISPLACEMENT)},
    "PEER": {"a.AT2": AT2, "a.dt2": at2(100 * DISPLACEMENT, quantity="DISPLACEMENT", unit="CM")},
    "ESM": {"a.C.ACC.ASC": esm(ACCELERATION, "ACCELERATION"), "a.C.DIS.ASC": esm(DISPLACEMENT, "DISPLACEMENT")},
    "SMC": {"0165b_a.smc": made_up_files.smc({"90": 2.0}), "0165b_d.smc": smc(DISPLACEMENT)},
    "columns": {
        "a.csv": "t,acc (g),vel (m/s),disp (mm)\n" + columns(TIME, ACCELERATION / G, VELOCITY, 1e3 * DISPLACEMENT)
    },
    "columns apart": {
        "a_acc.txt": "time,acc (m/s2)\n" + columns(TIME, ACCELERATION),
        "a_disp.txt": "time,disp (in)\n" + columns(TIME, DISPLACEMENT / 0.0254),
    },
}


def read(folder, files):
    for name, text in (files | {"y.AT2": at2(ACCELERATION[::-1] / G, title="")}).items():
        (folder / name).write_text(text, encoding="utf-8")
    (folder / "set.csv").write_text(f"name,support,x,y\nm,A,{next(iter(files))},y.AT2\n")
    records = read_set(folder / "set.csv")
    return records.motions[0].x, " ".join(records.warnings)


@pytest.mark.parametrize("layout", FILES)
def test_a_files_own_displacement_is_read(tmp_path, layout):
    component, warnings = read(tmp_path, FILES[layout])
    assert component.displacement == approx(DISPLACEMENT, abs=1e-5)
    assert "not used" not in warnings


def test_a_velocity_gives_the_initial_velocity(tmp_path):
    component, _ = read(tmp_path, {"a.AT2": AT2, "a.VT2": at2(100 * VELOCITY, quantity="VELOCITY", unit="CM/S")})
    assert component.initial == approx((0, 0.02), abs=1e-5)


@pytest.mark.parametrize("wrong", [2 * DISPLACEMENT, -DISPLACEMENT, DISPLACEMENT[:-8], np.roll(DISPLACEMENT, 10)])
def test_a_displacement_of_another_record_is_not_used(tmp_path, wrong):
    component, warnings = read(tmp_path, {"a.AT2": AT2, "a.DT2": at2(100 * wrong, quantity="DISPLACEMENT")})
    assert component.displacement is None
    assert "a.DT2 is not used" in warnings
    component, warnings = read(tmp_path, {"a.V2": cgs(wrong)})
    assert component.displacement is None
    assert component.initial == (None if len(wrong) == POINTS else approx((0.003, 0.02)))
    assert "a.V2: its displacements are not used" in warnings


def test_headers_give_initial_values_and_start_times():
    (trace,) = parse(cgs())
    assert (*trace.component.initial, trace.component.start_time) == approx((0.003, 0.02, START), rel=1e-12)
    unknown = f"{-999:15.6f}"
    lines = cosmos().replace("Code:", "Rcrd start time:01/02/2031, 03:04:05.500 UTC\nCode:").split("\n")
    row = next(i for i, line in enumerate(lines) if "Real-header" in line) + 14  # with the reals 66 to 70
    lines[row] = f"{unknown * 2}{2:15.6f}{0.3:15.6f}{unknown}"
    (trace,) = parse("\n".join(lines))
    assert (*trace.component.initial, trace.component.start_time) == approx((0.003, 0.02, START), rel=1e-12)


def test_start_times_are_read_as_providers_write_them():
    assert [written_time(text) for text in ("20310102_030405.500", "2031/01/02 03:04:05.5")] == [START] * 2
    assert written_time("5/02/83, 16:42:48.0 PDT") == datetime(1983, 5, 2, 16, 42, 48, tzinfo=UTC).timestamp()
    assert {written_time(text) for text in ("", "unknown", "13/40/99, 01:02:03")} == {None}
