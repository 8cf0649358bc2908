"""`records generate`: artificial motions for a bridge's spectrum."""

from dataclasses import replace
from os import PathLike

from quakespan.analysis.history.runs import scale_records
from quakespan.bridge.bridge import Bridge
from quakespan.bridge.reader import BridgeSource
from quakespan.ec8.action.spectra import LONGEST_PERIOD
from quakespan.ec8.action.time_histories import ARTIFICIAL_RANGE, STATIONARY_DURATION
from quakespan.errors import InputError
from quakespan.motions.artificial import LONGEST_FITTED, artificial_set
from quakespan.motions.compliance import artificial_rows
from quakespan.motions.spatial import SupportCoherency
from quakespan.results import record_set as output


def generate(
    bridge: BridgeSource,
    out: str | PathLike[str],
    *,
    count: int = 7,
    seed: int = 1,
    stationary_s: float = STATIONARY_DURATION,
    vertical: bool = False,
    per_support: bool = False,
    alpha: float | None = None,
    vs_m_s: float | None = None,
    v_app_m_s: float | None = None,
) -> output.BuiltSet:
    """Write `count` artificial motions that follow the site's spectrum to the folder `out`.

    The same `seed` gives the same motions. `per_support` gives each support its own, with the coherency of Annex D;
    it needs `alpha`, the ground's shear-wave velocity `vs_m_s`, and the waves' apparent velocity along the deck.
    """
    structure, _ = output.structure_for(bridge, None)
    site, national, fundamental = structure.bridge.site, structure.bridge.national, structure.modes.fundamental
    variability = _variability(structure.bridge, per_support, alpha, vs_m_s, v_app_m_s)
    needed = max(ARTIFICIAL_RANGE[1], national.record_period_range[1]) * fundamental
    records = artificial_set(
        structure.bridge.spectrum,
        count,
        seed=seed,
        stationary=stationary_s,
        # Longer waves than the bridge needs would only inflate the displacements that are forced on its supports.
        longest=max(LONGEST_PERIOD if variability else LONGEST_FITTED, needed),
        vertical=site.vertical(national) if vertical else None,
        variability=variability,
    )
    reached = scale_records(structure, records, 1.0)
    least = min(reached.compliance, reached.vertical_compliance or 1.0)
    records = output.with_scales(records, [1.0 if least >= 1 else output.rounded_up(output.SPARE / least)] * count)
    rows, warnings = artificial_rows(records, structure.bridge.spectrum, fundamental, stationary_s)
    notes = list(records.notes)
    if variability:
        notes.append(f"Annex D coherency with α = {alpha:g}, v_s = {vs_m_s:g} m/s and v_app = {v_app_m_s:g} m/s.")
    records = replace(records, warnings=(*records.warnings, *warnings), notes=tuple(notes))
    return output.save_set(structure, records, out, "artificial", rows=rows)


def _variability(
    bridge: Bridge, wanted: bool, alpha: float | None, vs: float | None, v_app: float | None
) -> SupportCoherency | None:
    if not wanted:
        if (alpha, vs, v_app) != (None, None, None):
            raise InputError("--alpha, --vs and --v-app have no effect on a uniform motion", "Add --per-support.")
        return None
    if alpha is None or vs is None or v_app is None:
        remedy = "Give --alpha, --vs and --v-app. They depend on the site, so they have no defaults."
        raise InputError("a motion at each support needs the three parameters of its coherency", remedy)
    places = {support.name: at for support, at in zip(bridge.supports, bridge.chainages, strict=True)}
    return SupportCoherency(places, alpha, vs, v_app)
