"""Fills the templates. Whatever is put into them is escaped, unless it is `Markup`."""

import platform
from collections.abc import Iterable
from functools import cache, partial
from importlib import metadata

from jinja2 import Environment, PackageLoader, StrictUndefined

from quakespan import __version__
from quakespan.engine.version import engine_version
from quakespan.report import text
from quakespan.report.fragility.margin import failure_multiple
from quakespan.report.tables.checks import MOST_CASES
from quakespan.report.tables.not_checked import governing_case
from quakespan.report.template_cache import template_cache
from quakespan.units import G


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("quakespan.report", "."),  # a template is named by its path from this folder
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        optimized=False,  # folding constants takes longer than it saves
        bytecode_cache=template_cache(),
    )
    numbers = (text.counted, text.fixed, text.level, text.number, text.ratio, text.signed_percent, text.trimmed)
    for function in (*numbers, text.cited, text.symbols, failure_multiple):
        environment.filters[function.__name__] = function
    environment.globals.update(G=G, most_cases=MOST_CASES, governing_case=governing_case)
    return environment


@cache
def _versions() -> dict[str, str]:
    opensees, _, digest = engine_version().rpartition("+")
    return {
        "Quakespan": f"{__version__} (engine {digest})",
        "OpenSeesPy": opensees,
        "Python": platform.python_version(),
        **{name: metadata.version(name.lower()) for name in ("NumPy", "SciPy", "Matplotlib")},
    }


def load_templates(*folders: str) -> None:
    """Load the templates of these folders now, so that a page later is quick."""
    environment = _environment()
    for name in environment.list_templates(extensions=("html", "css")):
        if name.startswith(folders):
            environment.get_template(name)
    _versions()


def render(template: str, names: Iterable[str], **context: object) -> str:
    """The HTML of a template, which is given by its path from this folder.

    `names` are those that the user chose. In a template, `prose(sentence)` never sets one of them as a symbol.
    """
    prose = cache(partial(text.symbols, keep=text.lookalikes(names)))
    return _environment().get_template(template).render(context, prose=prose, versions=_versions())
