"""Adds the column `rule` to the checks of an assessment that was stored without it."""

import pandas as pd

# The names that such an assessment has. They are stored data, and do not follow the catalogue's wording.
RULE_IDS = {
    "collapse": "collapse",
    "plastic rotation": "plastic-rotation",
    "curvature ductility": "curvature-ductility",
    "displacement ductility": "displacement-ductility",
    "no yield between hinges": "no-yield-between-hinges",
    "ductility under isolation": "isolated-pier-ductility",
    "shear": "hinge-shear",
    "shear outside the hinges": "shear-outside-hinges",
    "diagonal tension and sliding": "sliding-shear",
    "bearing shear strain": "rubber-shear-strain",
    "bearing total strain": "rubber-total-strain",
    "bearing travel": "bearing-travel",
    "bearing force": "bearing-force",
    "bearing uplift": "bearing-uplift",
    "bearing lift-off": "bearing-lift-off",
    "isolator travel": "isolator-travel",
    "damper travel": "damper-travel",
    "damper force": "hysteretic-damper-force",
    "viscous damper force": "viscous-damper-force",
    "shock transmitter force": "transmitter-force",
    "shock transmitter travel": "transmitter-travel",
    "link force": "link-force",
    "link deformation": "link-deformation",
    "link slack": "link-slack",
    "holding-down force": "holding-down-force",
    "support uplift": "support-uplift",
    "seat length": "seat-length",
    "clearance": "clearance",
    "backfill deformation": "backfill-deformation",
    "pounding force": "pounding-force",
    "deck yielding": "deck-sagging",
    "deck sagging": "deck-sagging",
    "deck hogging": "deck-hogging",
    "deck bending in plan": "deck-lateral-bending",
    "deck vertical shear": "deck-vertical-shear",
    "deck shear in plan": "deck-lateral-shear",
    "deck torsion": "deck-torsion",
    "design seismic action": "record-level",
    "ground types": "record-level",
    "vertical component": "vertical-component",
    "spatial variability": "spatial-variability",
    "joint shear": "joint-shear",
    "detailing": "detailing",
    "restoring capability": "restoring-capability",
    "cap beam resistance": "cap-beam",
    "foundation resistance": "foundation-resistance",
    "upper and lower bound properties": "property-bounds",
}
STEEL_PIERS = "5.7.1"  # their shear had the name of that in a concrete hinge


def with_rule_ids(checks: pd.DataFrame) -> pd.DataFrame:
    ids = [
        "steel-shear" if clause == STEEL_PIERS else RULE_IDS.get(title.partition(",")[0], "")
        for clause, title in zip(checks["clause"], checks["check"], strict=True)
    ]
    return checks.assign(rule=ids)
