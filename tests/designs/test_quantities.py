"""Every expected value is worked by hand, with steel at 7850 kg/m³."""

from math import pi

import pytest

from examples import CIRCLE, RECTANGLE, one_pier, viaduct
from quakespan.bridge.reader import read_bridge
from quakespan.designs.quantities import steel_quantities
from section_examples import BOX, OBLONG, TIED_RING, TUBE, WALL


def kg(diameter_mm, length):
    return 7850 * pi * diameter_mm**2 / 4e6 * length


def near(value):
    return pytest.approx(value, rel=2e-4)  # a circle is drawn with 144 sides


def row(section=CIRCLE, **pier):
    """The steel quantities of an 8 m cantilever."""
    bridge = one_pier(section)
    bridge["supports"][1] |= pier
    return steel_quantities(read_bridge(bridge))[0]


def test_the_viaduct():
    rows = steel_quantities(read_bridge(viaduct()))
    assert [steel.pier for steel in rows] == ["P1", "P2", "P3"]
    first = rows[0]
    assert first.reinforcement == "40 Ø32, spiral Ø20 at 75 mm"
    assert first.rho_l == near(40 * 32**2 / 2000**2)
    assert first.rho_w == near(pi * 20**2 / (1880 * 75))
    assert first.longitudinal_kg == near(2020.3)
    assert first.transverse_kg == near(1553.7)  # 106.7 turns of 5.906 m at 2.466 kg/m
    assert first.total_kg == near(3574.0)


@pytest.mark.parametrize(
    ("section", "bars", "hoops", "rho_w"),
    [
        # The hoop's centre line is 1.108 by 1.908 m, with 11 legs the short way and 7 the long way.
        (RECTANGLE, kg(28, 32), kg(12, 11 * 1.108 + 7 * 1.908) / 0.1, 11 * pi * 36 / (100 * 1920)),
        # Hoops of 2.904 and 2.296 m, and ties of 0.304 m.
        (TIED_RING, kg(28, 90), kg(16, pi * 5.2 + 30 * 0.304) / 0.1, pi * 64 / (100 * 320)),
        # Two hoops of 2.308 by 0.408 m and two of 3.908 by 0.308 m; ties as long as those are wide.
        (BOX, kg(24, 128), kg(12, 4 * 2.716 + 4 * 4.216 + 8 * 0.408 + 38 * 0.308) / 0.1, 8 * pi * 36 / (100 * 2320)),
        # Each end is 0.948 by 0.708 m, and the horizontal bars are 4.908 m long.
        (
            WALL,
            kg(28, 40) + kg(20, 28),
            kg(12, 2 * (5 * 0.948 + 7 * 0.708)) / 0.1 + kg(16, 2 * 4.908) / 0.15,
            5 * pi * 36 / (100 * 720),
        ),
        (OBLONG, kg(28, 44), kg(16, 2 * pi * 1.404) / 0.08, pi * 16**2 / (1404 * 80)),
    ],
    ids=["rectangle", "ring", "box", "wall", "oblong"],
)
def test_each_shape(section, bars, hoops, rho_w):
    steel = row(section)
    assert (steel.longitudinal_kg, steel.transverse_kg, steel.rho_w) == near((8 * bars, 8 * hoops, rho_w))
    assert steel.reinforcement.removeprefix("each end ").split()[1].startswith("Ø")


@pytest.mark.parametrize(
    ("pier", "beyond", "close"),
    [
        ({}, 2.0, 2.0),
        ({}, 5.0, 5.0),
        ({}, 9.0, 8.0),
        ({"bearings": [], "connection": "monolithic"}, 1.5, 3.0),
        ({"bearings": [], "connection": "monolithic"}, 5.0, 8.0),
        ({"bearings": [], "connection": "monolithic", "base": "pinned"}, 1.5, 1.5),
    ],
)
def test_close_hoops_run_from_each_end_that_can_yield(pier, beyond, close):
    steel, turn = row(hoops_outside={"spacing_mm": 200, "beyond_m": beyond}, **pier), kg(16, pi * 1.384)
    assert steel.hinge_hoops_kg == near(turn * close / 0.08)
    assert steel.outside_hoops_kg == near(turn * (8 - close) / 0.2)
    assert steel.total_kg == near(steel.longitudinal_kg + steel.hinge_hoops_kg + steel.outside_hoops_kg)


def test_a_web_keeps_its_own_spacing():
    steel = row(WALL, hoops_outside={"spacing_mm": 250, "beyond_m": 5.0})
    assert steel.outside_hoops_kg == near(3 * (kg(12, 19.392) / 0.25 + kg(16, 9.816) / 0.15))


def test_a_bent_with_a_top_section():
    bridge = viaduct()
    head = {"bars": {"count": 30, "diameter_mm": 25}, "hoops": {"diameter_mm": 16, "spacing_mm": 100}}
    bridge["sections"]["head"] = bridge["sections"]["column"] | head
    bridge["supports"][1] |= {
        "top_section": "head",
        "columns": {"count": 3, "spacing_m": 4.0},
        "hoops_outside": {"spacing_mm": 200, "beyond_m": 3.0},
    }
    steel, lower, upper = steel_quantities(read_bridge(bridge))[0], kg(20, pi * 1.88), kg(16, pi * 1.884)
    assert steel.longitudinal_kg == near(3 * (kg(32, 40 * 4) + kg(25, 30 * 4)))
    assert steel.hinge_hoops_kg == near(3 * (lower * 40 + upper * 30))
    assert steel.outside_hoops_kg == near(3 * (lower + upper) * 5)
    assert steel.top_rho_l == near(30 * 25**2 / 2000**2)
    assert "top: 30 Ø25" in steel.reinforcement


def test_a_steel_pier_has_no_row():
    assert steel_quantities(read_bridge(one_pier(TUBE))) == []
