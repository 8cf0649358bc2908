"""Gathers the tables and the figures of a comparison's page."""

from quakespan.studies.comparison import Compared


def comparison_page(compared: Compared) -> str:
    return compared.judgement.reason
