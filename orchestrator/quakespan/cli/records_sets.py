"""The commands that build a set: `quakespan records select`, `generate` and `match`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import quakespan
from quakespan.cli.options import BridgeFile, Step, Units
from quakespan.cli.output import AsJson, print_json, print_table, printable, warn

if TYPE_CHECKING:
    from quakespan.records import BuiltSet

Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for the records, set.csv, the tables and the plot.")]
Count = Annotated[int, typer.Option(metavar="N", help="How many motions.")]
Margin = Annotated[
    float | None, typer.Option(metavar="FACTOR", help="The mean SRSS spectrum over S_e, in place of the bridge's 1.3.")
]
_RANGE = "LOW,HIGH"
_HEADINGS = {"distance_km": "distance km", "pga_g": "PGA g", "least": "at least"}


def select(
    bridge: BridgeFile,
    pool: Annotated[
        list[str], typer.Option(metavar="SET", help="A folder, a zip, a set CSV or a P695 set. Repeat it to add more.")
    ],
    out: Out,
    count: Count = 7,
    magnitude: Annotated[str | None, typer.Option(metavar=_RANGE, help="Such as 6.5,7.5.")] = None,
    distance: Annotated[str | None, typer.Option(metavar=_RANGE, help="From the epicentre, in km.")] = None,
    per_event: Annotated[int, typer.Option(metavar="N", help="The most motions from one earthquake.")] = 2,
    factors: Annotated[str, typer.Option(metavar=_RANGE, help="Bounds on each motion's scale factor.")] = "0.25,4",
    margin: Margin = None,
    dt: Step = None,
    units: Units = None,
    as_json: AsJson = False,
) -> None:
    """Choose and scale the recorded motions that best fit a bridge's spectrum."""
    result = quakespan.records.select(
        bridge,
        pool,
        out,
        count=count,
        magnitude=None if magnitude is None else _range(magnitude, "--magnitude"),
        distance_km=None if distance is None else _range(distance, "--distance"),
        per_event=per_event,
        factors=_range(factors, "--factors"),
        margin=margin,
        dt=dt,
        units=units,
    )
    _print_set_and_exit(result, out, as_json)


def generate(
    bridge: BridgeFile,
    out: Out,
    count: Count = 7,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same motions.")] = 1,
    stationary: Annotated[float, typer.Option(metavar="S", help="Seconds of full-strength shaking.")] = 10.0,
    vertical: Annotated[bool, typer.Option("--vertical", help="Add a vertical component.")] = False,
    per_support: Annotated[
        bool, typer.Option("--per-support", help="A motion at each support (Annex D). Needs the next three.")
    ] = False,
    alpha: Annotated[float | None, typer.Option(metavar="A", help="How fast coherency is lost; 0 for never.")] = None,
    vs: Annotated[float | None, typer.Option(metavar="M/S", help="The ground's shear-wave velocity.")] = None,
    v_app: Annotated[
        float | None, typer.Option(metavar="M/S", help="The waves' apparent velocity along the deck; inf for no delay.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Make artificial motions that follow a bridge's spectrum."""
    result = quakespan.records.generate(
        bridge,
        out,
        count=count,
        seed=seed,
        stationary_s=stationary,
        vertical=vertical,
        per_support=per_support,
        alpha=alpha,
        vs_m_s=vs,
        v_app_m_s=v_app,
    )
    _print_set_and_exit(result, out, as_json)


def match(
    bridge: BridgeFile,
    records: Annotated[str, typer.Option(metavar="SET", help="A folder, a zip, a set CSV or a P695 set.")],
    out: Out,
    periods: Annotated[str | None, typer.Option(metavar=_RANGE, help="Widen the bridge's own range, in s.")] = None,
    margin: Margin = None,
    dt: Step = None,
    units: Units = None,
    as_json: AsJson = False,
) -> None:
    """Filter recorded motions until they follow a bridge's spectrum."""
    span = None if periods is None else _range(periods, "--periods")
    result = quakespan.records.match(bridge, records, out, periods_s=span, margin=margin, dt=dt, units=units)
    _print_set_and_exit(result, out, as_json)


def _range(text: str, option: str) -> tuple[float, float]:
    try:
        low, high = map(float, text.split(","))
    except ValueError:
        remedy = "Give the lowest and the highest value, with decimal points and a comma between them."
        raise quakespan.InputError(f"{text!r} is not a range", remedy, place=option) from None
    return low, high


def _print_set_and_exit(result: "BuiltSet", out: Path, as_json: bool) -> None:
    if as_json:
        content = {
            key: getattr(result, key) for key in ("complies", "overshoot", "period_range_s", "warnings", "notes")
        }
        tables = {key: getattr(result, key).to_dict("records") for key in ("motions", "compliance")}
        print_json({"file": str(result.file), **content, **tables, "spectra": result.spectra.to_dict("list")})
    else:
        word, colour = ("COMPLIES", "green") if result.complies else ("DOES NOT COMPLY", "red")
        typer.echo(typer.style(word, fg=colour, bold=True))
        typer.echo(printable("\n".join(result.notes)) + "\n")
        motions = result.motions.drop(columns=["station", "source_x", "source_y"], errors="ignore")
        known = (motions.notna() & (motions != "")).any()
        print_table(
            motions.loc[:, known], {key: key.replace("_", " ") for key in motions.columns} | _HEADINGS, digits=3
        )
        print_table(result.compliance, _HEADINGS, digits=4)
        typer.echo(printable(f"Set: {out / result.file.name}\nPlot: {out / 'spectra.png'}"))
    warn(result.warnings)
    raise typer.Exit(0 if result.complies else 1)
