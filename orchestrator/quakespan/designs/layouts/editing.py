"""Changed copies of a section's tables."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import ValidationError

from quakespan.bridge.shapes import Shape
from quakespan.bridge.shapes.concrete import Bars, ConcreteShape
from quakespan.sections.section import ConcreteSection, make_section

Concrete = TypeVar("Concrete", bound=ConcreteShape)


def edited(shape: Concrete, *changes: Mapping[str, Any]) -> Concrete | None:
    """The validated shape with these keys changed and all others kept, within its tables too. None if it is invalid."""
    data = shape.model_dump()
    for change in changes:
        for key, value in change.items():
            data[key] = (data[key] or {}) | value if isinstance(value, dict) else value
    try:
        return type(shape).model_validate(data)
    except ValidationError:
        return None


def as_shape(shape: ConcreteShape) -> Shape:
    """The same shape, typed as a `Shape`. Every concrete shape is one, which the type checker cannot know."""
    return shape  # type: ignore[return-value]


def section_of(shape: ConcreteShape) -> ConcreteSection:
    section = make_section(as_shape(shape))
    assert isinstance(section, ConcreteSection)
    return section


def thickest_bar(shape: ConcreteShape) -> float:
    """The diameter of the thickest bar in m. A bundle counts as the one bar that has its area."""
    tables = [table for _, table in shape if isinstance(table, Bars)]
    return max(bars.size for table in tables for bars in (table, getattr(table, "corner", table)))
