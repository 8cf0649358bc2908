"""Redesigns overpass T7 beside the published figures, shakes the designs, and times the methods.

python benchmarks/designs.py [published] [sensitivity] [histories] [speed]        (needs the extra `p695`)
"""

import tomllib

import tomlkit

import quakespan
from common import MODELS, SEVEN, run_parts, time_commands

T7 = MODELS / "t7-overpass.toml"
SUPPORTS, PIERS = ("A1", "C1", "C2", "A2"), ("C1", "C2")
ZONES = {"II": (0.24, 1.5), "III": (0.36, 2.0)}  # a_g in g, and the columns' diameter


def t7(zone="II", site=(), deck=(), sections=(), design=()):
    """The published ratios ignore the minimum of 1 %, and 25 mm bars reproduce the published limits.

    In Zone III no hoops would do for the short column without a stronger concrete and γ_Bd = 1.
    """
    bridge, (ground, diameter) = tomllib.loads(T7.read_text("utf-8")), ZONES[zone]
    bridge["site"] |= {"agr_g": ground, **dict(site)}
    bridge["deck"] |= dict(deck)
    bridge["national"] = {"gamma_bd1": 1.0} if zone == "III" else {}
    for section in bridge["sections"].values():
        section |= {"diameter_m": diameter, "fck_mpa": 35 if zone == "III" else 30, **dict(sections)}
    rules = {"min_steel_ratio": 0.003, "max_steel_ratio": 0.08, "bar_diameters_mm": 25}
    return bridge | {"design": rules | {"hoop_diameters_mm": [16, 20, 25, 32]} | dict(design)}


def row(name, result):
    if not result.bridge:
        return f"| {name} | {result.reason} |"
    value = result.demands.set_index(["member", "quantity"])["value"]
    cells = [
        ", ".join(f"{1000 * value[member, 'deck_disp_y']:.0f}" for member in SUPPORTS),
        ", ".join(f"{value[member, 'support_shear_y']:.0f}" for member in SUPPORTS),
        ", ".join(f"{value[member, 'cantilever_y']:.2f}" for member in PIERS),
        ", ".join(f"{value[member, 'ductility_y']:.2f}" for member in PIERS),
        ", ".join(f"{100 * ratio:.2f}" for ratio in result.reinforcement["rho_l"]),
    ]
    return f"| {name} | {' | '.join(cells)} |"


def published(_):
    print("| | Δ in mm | V in kN | h_eq in m | μ | ρ_L in % |")
    for zone in ZONES:
        for method in ("modal-ddbd", "ddbd"):
            print(row(f"{zone}, {method}", quakespan.design(t7(zone), method)))


def sensitivity(_):
    variants = {
        "mass +10 %": {"deck": {"mass_t_per_m": 27.5}},
        "polar radius 3.2 m": {"deck": {"polar_radius_m": 3.2}},
        "spans 30, 39, 30 m": {"deck": {"spans_m": [30.0, 39.0, 30.0]}},
        "torsion constant +30 %": {"deck": {"torsion_m4": 11.05}},
        "lateral inertia +30 %": {"deck": {"inertia_lateral_m4": 58.5}},
        "spectrum −10 %": {"site": {"agr_g": 0.216}},
        "f_ck = 35 MPa": {"sections": {"fck_mpa": 35}},
    }
    for name, changes in variants.items():
        print(row(name, quakespan.design(t7(**changes), "modal-ddbd")))


def histories(folder):
    """Each component of the artificial records follows the design spectrum, so they are not scaled."""
    for zone in ZONES:
        result = quakespan.compare(t7(zone), "ddbd,modal-ddbd", "artificial:7", folder / zone, scale=1.0)
        table = result.comparison.set_index(["method", "evaluation", "quantity", "member"])["value"].sort_index()
        for method in ("ddbd", "modal-ddbd"):
            for evaluation in ("design", "as-designed", "as-built"):
                found, designed = (
                    table[method, stage, "deck_disp_y"][list(SUPPORTS)] for stage in (evaluation, "design")
                )
                cells = [
                    ", ".join(f"{1000 * figure:.0f}" for figure in found),
                    f"{100 * (designed / found - 1).abs().mean():.0f} %",
                    ", ".join(f"{figure:.2f}" for figure in table[method, evaluation, "ductility_y"]),
                ]
                print(f"| {zone} | {method} | {evaluation} | {' | '.join(cells)} |")
            print(method, "shear utilisation", table[method, "as-built", "shear_utilisation"].round(2).tolist())


def speed(folder):
    """The comparison is for Zone I, where all four methods give a design, so that all four are shaken."""
    light, mild = folder / "light.toml", folder / "mild.toml"
    light.write_text(tomlkit.dumps(t7()))
    rules = {"bar_diameters_mm": [25, 32, 40], "min_steel_ratio": 0.01}
    mild.write_text(tomlkit.dumps(t7(site={"agr_g": 0.16}, design=rules)))
    lines = {m: ["design", T7, "--method", m, "--out", folder / m] for m in ("ddbd", "modal-ddbd", "deformation")}
    lines["modal, 0.3 %"] = ["design", light, "--method", "modal-ddbd", "--out", folder / "light"]
    methods = ("--methods", "fbd,ddbd,modal-ddbd,deformation")
    lines["compare"] = ["compare", mild, *methods, "--records", SEVEN, "--out", folder / "compare"]
    time_commands(lines)
    print((folder / "compare" / "verdicts.csv").read_text("utf-8"))


if __name__ == "__main__":
    run_parts(published, sensitivity, histories, speed)
