"""What a pushover leaves out, warns of, and takes for granted."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from quakespan.analysis.demands import deck_profile
from quakespan.analysis.pushover.advice import MethodAdvice
from quakespan.analysis.pushover.curves import PushoverCase
from quakespan.analysis.pushover.irsa import at_design_action
from quakespan.analysis.pushover.pushover_model import Method, PushoverModel
from quakespan.evaluate.assumptions import deck_assumptions, national_values, pier_assumptions, spectrum_assumptions
from quakespan.evaluate.catalogue.action import IMPACT, OTHER_DIRECTION
from quakespan.evaluate.check import Check, not_checked
from quakespan.evaluate.history.combine import measures
from quakespan.evaluate.history.takeda import given_strength_warnings, model_assumptions
from quakespan.evaluate.rules.action import missing_variability, missing_vertical
from quakespan.evaluate.rules.gaps import closing_of
from quakespan.evaluate.warnings import bound_warnings, input_warnings, limit_warnings, limits_of, undamped_warning
from quakespan.model.bearings import placed_links
from quakespan.model.gaps import gaps

LONG = 500.0  # m, beyond which higher modes nearly always matter (Isaković and Fischinger)
MISSED = 1.3
HOW = {
    "annex-h": "The target is that of the linear analysis with q = 1, at the deck's centre of mass.",
    "n2": "Each capacity curve is idealised by equal areas up to the target that this gives.",
    "mpa": "Each mode that yields is pushed to its own N2 target, and the others are elastic. Hinge rotations are "
    "combined, and the piers' forces follow from them. The method is unconfirmed.",
    "irsa": "Hinges are lumped and bilinear, devices keep their secant stiffness, and each mode keeps "
    "the spectral displacement of the elastic modes that it resembles. The method is unconfirmed.",
}


def left_out(setting: PushoverModel, cases: Sequence[PushoverCase]) -> Iterator[Check]:
    """What one push along one axis lacks."""
    structure, other = setting.structure, "yx"[setting.axis]
    yield not_checked(
        replace(OTHER_DIRECTION, name=f"action along {other}"),
        "action",
        f"Push along {other} too. The two are not combined.",
    )
    yield from missing_vertical(structure, "Use `quakespan assess`.")
    if structure.bridge.varies_in_space:
        yield missing_variability("`quakespan check` has their different movements.")
    if struck := _struck(cases):
        note = f"At {', '.join(struck)} a gap or a slack closes, and no push gives the blow. Use `quakespan assess`."
        yield not_checked(IMPACT, "deck", note, withhold=True)


def _struck(cases: Sequence[PushoverCase]) -> list[str]:
    """The supports with a contact or a link that is reached from a distance."""
    bridge = cases[0].response.structure.bridge
    found: dict[str, None] = {}
    for response in (case.response for case in cases):
        for gap in gaps(bridge):
            if gap.contact and closing_of(response, gap).max() > (gap.width or 0.0) - bridge.slow_movement(gap.support):
                found[gap.support.name] = None
        for link in (link for link in placed_links(bridge) if link.device.slack):
            axis = link.device.acts.index(True)
            slack = (link.device.slack or 0.0) - bridge.slow_movement(link.support) * (axis == 0)
            if abs(response.seismic(link.name, f"disp_{'xy'[axis]}")).max() > slack:
                found[link.support.name] = None
    return list(found)


def pushover_warnings(
    setting: PushoverModel, method: Method, cases: Sequence[PushoverCase], advice: MethodAdvice
) -> Iterator[str]:
    structure, bridge = setting.structure, setting.structure.bridge
    if not advice.suits(method):
        yield (
            f"The method {method} is outside its range: in this bridge {advice.finding}. The main mode moves "
            f"{100 * advice.mass_share:.0f} % of the mass. Use {' or '.join(advice.methods)}."
        )
    elif method in ("annex-h", "n2") and setting.axis == 1 and bridge.chainages[-1] > LONG:
        yield f"In a bridge longer than {LONG:g} m, higher modes often matter. Confirm the results with mpa."
    if "parabolic" in (setting.choices.patterns or ()) and not setting.pinned:
        yield "The parabolic pattern is meant for a deck that its abutments hold, and this one's ends are free to move."
    yields = any(state.plastic_rotation.any() for case in cases for state in case.response.hinges.values())
    if method in ("annex-h", "irsa") and yields and setting.modes.periods[setting.main] < setting.tc:
        yield f"The main period is below T_C, where {method}'s equal displacements fall short. n2 allows for that."
    yield from (
        f"{curve.name}: {curve.note}" for case in cases for curve in case.curves if curve.note and curve.idealised
    )
    yield from limit_warnings(limits_of(m for case in cases for m in measures(case.response)), bridge)
    if method != "irsa" and not any(case.shortfall for case in cases):
        own, theirs = (
            np.max([deck_profile(r, setting.axis) for r in rs], axis=0)
            for rs in ([c.response for c in cases], at_design_action(setting))
        )
        if missed := [
            s.name
            for s, a, b in zip(bridge.supports, own, theirs, strict=True)
            if b > max(MISSED * a, 0.2 * theirs.max())
        ]:
            yield f"{', '.join(missed)}: irsa moves the deck much further here, so {method} may have missed a mode."
    if method != "annex-h":
        yield from undamped_warning(structure)
    yield from input_warnings(structure)
    yield from bound_warnings(structure)
    yield from given_strength_warnings(structure)


def pushover_assumptions(setting: PushoverModel, method: Method) -> Iterator[str]:
    structure = setting.structure
    yield HOW[method]
    yield from deck_assumptions(structure.bridge)
    yield from pier_assumptions(structure, fibre_hinges=method != "irsa")
    yield from model_assumptions(structure)
    yield from spectrum_assumptions(structure, has_vertical=False)
    yield "The push is one way only, so cyclic loss of strength and stiffness is left out."
    if method != "annex-h":
        yield f"Modes have the piers at their secant stiffness to yield, and {100 * setting.damping:.2g} % damping."
    yield national_values(structure.bridge)
