"""An I-shaped concrete section."""

from typing import Literal, Self

from pydantic import model_validator

from quakespan.bridge.shapes.two_ends import TwoEnds
from quakespan.bridge.table import KeyConflict, Real, number


class IShaped(TwoEnds):
    """Two confined flanges and a web. Its length is in the direction of the web."""

    shape: Literal["i-shaped"]
    flange_width_m: Real = number(0.1, 30, "width of each flange")
    flange_thickness_m: Real = number(0.05, 5, "thickness of each flange")
    web_thickness_m: Real = number(0.05, 5, "thickness of the web")

    @model_validator(mode="after")
    def _has_flanges(self) -> Self:
        if self.web_thickness_m >= self.flange_width_m:
            raise KeyConflict(
                "web_thickness_m", "the flanges are no wider than the web", 'Widen them, or use shape = "wall".'
            )
        return self

    @property
    def end(self) -> tuple[float, float]:
        return self.flange_width_m, self.flange_thickness_m

    @property
    def web_thickness(self) -> float:
        return self.web_thickness_m

    @property
    def size_keys(self) -> tuple[str, str]:
        return "flange_thickness_m", "web_thickness_m"
