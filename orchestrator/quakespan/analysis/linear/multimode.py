"""The response to one component of the action, as modes that are each given a spectral acceleration (4.2.1)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from quakespan.analysis.linear.damping import damping_of
from quakespan.analysis.linear.linear_model import LinearModel
from quakespan.ec8 import modal
from quakespan.units import Array


@dataclass(frozen=True, eq=False)
class ExcitedModes:
    """The modes that one component excites, or the static shapes that stand for them."""

    method: str
    numbers: Array
    periods: Array
    damping: Array
    shares: Array  # of the mass
    values: Array  # mode × channel, under a spectral acceleration of 1 m/s²
    correlation: Array
    factor: float = 1.0  # M/ΣM_i, if the modes move too little of the mass
    multimode: bool = False

    @property
    def main(self) -> int:
        """The one that moves the most mass."""
        return int(self.shares.argmax())

    @property
    def period(self) -> float:
        return float(self.periods[self.main])

    def peaks(self, accelerations: Array) -> Array:
        """By channel, without their signs."""
        return self.factor * modal.combine_modes(self.values * accelerations[:, None], self.correlation)

    def with_modes(self, other: "ExcitedModes", kept: NDArray[np.bool_]) -> "ExcitedModes":
        """With some of another's, which are independent of its own."""
        keys = ("numbers", "periods", "damping", "shares", "values")
        joined = {key: np.concatenate([getattr(self, key), getattr(other, key)[kept]]) for key in keys}
        own, correlation = len(self.periods), np.eye(len(joined["periods"]))
        correlation[:own, :own], correlation[own:, own:] = self.correlation, other.correlation[np.ix_(kept, kept)]
        return ExcitedModes(self.method, **joined, correlation=correlation, factor=1.0, multimode=False)


def multimode(elastic: LinearModel) -> list[ExcitedModes]:
    """For the components along x, y and z."""
    modes, settings = elastic.modes(), elastic.bridge.analysis
    damping, found = damping_of(elastic, modes), []
    for factors, mass in zip(modes.factors.T, elastic.masses.sum(axis=0), strict=False):
        shares, flexible = factors**2 / mass, modes.periods >= modal.RIGID_PERIOD
        factor = modal.mass_factor(float(shares[flexible].sum())) if settings.missing_mass == "factor" else None
        kept = flexible if factor else flexible | (shares.cumsum() - shares < modal.ENOUGH)
        periods, ratios = modes.periods[kept], damping[kept]
        found.append(
            ExcitedModes(
                method=f"multimode, {settings.modal_combination.upper()}",
                numbers=modes.numbers[kept],
                periods=periods,
                damping=ratios,
                shares=shares[kept],
                values=modes.values[kept] * factors[kept, None],
                correlation=modal.correlation_by(settings.modal_combination, periods, ratios),
                factor=factor or 1.0,
                multimode=True,
            )
        )
    return found
