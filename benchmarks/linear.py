"""Sets `check` and `design --method fbd` beside response histories, and times them.

python benchmarks/linear.py [accuracy] [design] [speed]        (needs the extra `p695`)
"""

import tomllib

import quakespan
from common import MODELS, SEVEN, VIADUCT, run_parts, time_commands, viaduct
from linear_histories import compare

ISOLATED = MODELS / "isolated.toml"


def accuracy(folder):
    quakespan.records.match(VIADUCT, SEVEN, folder / "matched", periods_s=(0.1, 3.0), margin=2**0.5)
    print("The spectrum analysis over the mean of linear histories, on the viaduct")
    for label, records in (("seven matched pairs", folder / "matched" / "set.csv"), ("artificial:7", "artificial:7")):
        ratios = {name: spectral / mean for name, (spectral, mean) in compare(VIADUCT, records).items()}
        for quantity in ("deck_disp", "shear", "base_moment"):
            values = [ratio for name, ratio in ratios.items() if f"/{quantity}" in name]
            print(f"  {label:22}{quantity:14}{min(values):.2f} to {max(values):.2f}")

    print("The isolated example's greatest deck displacement, in mm: by `check`, and the nonlinear mean")
    quakespan.records.match(ISOLATED, SEVEN, folder / "isolated", margin=2**0.5)
    given, plain = (tomllib.loads(ISOLATED.read_text("utf-8")) for _ in range(2))
    for support in plain["supports"]:
        support.pop("links", None)
    matched = folder / "isolated" / "set.csv"
    for label, bridge, records in (
        ("seven matched pairs", given, matched),
        ("artificial:7", given, "artificial:7"),
        ("matched, no dampers", plain, matched),
    ):
        linear = quakespan.check(bridge).demands
        histories = quakespan.assess(bridge, records, folder / "runs", scale=1.0, confirm=False).demands
        for quantity in ("deck_disp_x", "deck_disp_y"):
            spectral = linear.query("quantity == @quantity")["value"].max()
            mean = histories.query("quantity == @quantity").groupby("member")["value"].mean().max()
            print(f"  {label:22}{quantity:14}{1e3 * spectral:5.0f}{1e3 * mean:5.0f}  ratio {spectral / mean:.2f}")


def design(folder):
    wide, single = viaduct(), viaduct()
    single["bearings"]["pad"] |= {"length_mm": 700, "width_mm": 850}
    for end in (0, -1):
        wide["supports"][end]["bearings"]["spacing_m"] = 7.0
        single["supports"][end]["bearings"] = {"use": "pad"}
    for label, bridge in (
        ("the viaduct", viaduct()),
        ("bearings 7 m apart", wide),
        ("one bearing at each end", single),
    ):
        designed = quakespan.design(bridge, "fbd")
        print(f"\nForce-based design of {label}: {designed.verdict}")
        print(designed.reinforcement[["pier", "reinforcement", "total_kg"]].to_string(index=False))
        quakespan.records.select(designed.bridge, "p695-far-field", folder / label)
        results = {"check": designed}
        for name, records in (("selected", folder / label / "set.csv"), ("artificial:7", "artificial:7")):
            results[name] = quakespan.assess(designed.bridge, records, folder / "runs", confirm=False)
        for name, result in results.items():
            worst = result.checks.groupby("rule")["utilisation"].max().dropna()
            shown = worst[(worst > 0.9) | worst.index.isin(["plastic-rotation", "bearing-uplift", "support-uplift"])]
            print(f"  {name:14}{result.verdict:6}", ", ".join(f"{rule} {value:.2f}" for rule, value in shown.items()))
            print(f"  {'':20}{result.caveat}")


def speed(folder):
    check, fbd = ["check", VIADUCT], ["design", VIADUCT, "--method", "fbd"]
    time_commands({"check": [*check, "--out", folder / "check"], "design": [*fbd, "--out", folder / "design"]})


if __name__ == "__main__":
    run_parts(accuracy, design, speed)
