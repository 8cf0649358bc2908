"""The differential ground displacement that a set of motions applied."""

from collections import defaultdict
from itertools import pairwise

from quakespan.analysis.history.ground_displacements import SLOWEST_WAVE, GroundDifference, set_differences
from quakespan.evaluate.history.results import AssessmentResults


def ground_context(results: AssessmentResults) -> dict[str, object] | None:
    """For each span, and then for the bridge's two ends, every motion's differences by axis. None if it is uniform."""
    bridge = results.structure.bridge
    names = [support.name for support in bridge.supports]
    pairs: dict[tuple[str, str], dict[str, list[GroundDifference]]] = {
        pair: defaultdict(list) for pair in (*pairwise(names), (names[0], names[-1]))
    }
    differences = set_differences(bridge, results.records, results.scaling)
    for row in differences:
        if (row.other, row.support) in pairs:
            pairs[row.other, row.support][row.axis].append(row)
    if not differences:
        return None
    return {"pairs": pairs, "axes": sorted({row.axis for row in differences}), "slowest_wave": SLOWEST_WAVE}
