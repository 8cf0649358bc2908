"""The site and its seismic action."""

from typing import Literal, Self

from pydantic import Field, model_validator

from quakespan.bridge.national import National
from quakespan.bridge.site_spectra import SecondGeneration, Tabulated, require_rising
from quakespan.bridge.table import KeyConflict, Real, Table, number
from quakespan.ec8 import overlap
from quakespan.ec8.action import other_spectra, return_periods, spectra
from quakespan.units import G

Ground = Literal["A", "B", "C", "D", "E"]

_SHAPE_KEYS = ("soil_factor", "tb_s", "tc_s", "td_s")
_VERTICAL_KEYS = ("vertical_ratio", "vertical_tb_s", "vertical_tc_s", "vertical_td_s")


def _given(table: Table, *keys: str) -> list[str]:
    return [key for key in keys if getattr(table, key) is not None]


def _refuse_unused(keys: list[str]) -> None:
    if keys:
        problem = "this shapes the spectrum of agr_g, so it would have no effect on this site's"
        raise KeyConflict(keys[0], problem, "Remove it.")


def _override_or(override: float | None, recommended: float) -> float:
    return recommended if override is None else override


class Site(Table):
    """The seismic hazard. Its spectrum comes from one of `agr_g`, `tabulated` and `second_generation`."""

    agr_g: Real | None = number(
        0.001, 1.5, "reference peak ground acceleration on rock; needed unless a table gives the spectrum", default=None
    )
    ground: Ground = Field(description="ground type (EN 1998-1 Table 3.1)")
    spectrum_type: Literal[1, 2] = Field(
        default=1, description="shape of the spectrum: 2 where earthquakes of M_s ≤ 5.5 govern"
    )
    importance_class: Literal["I", "II", "III"] = Field(default="II", description="sets γ_I (EN 1998-2 2.1)")
    active_fault_km: Real | None = number(
        0, 1000, "distance to a known active fault that can give M ≥ 6.5; far if absent", default=None
    )
    shear_wave_m_per_s: Real | None = number(
        20, 3000, "v_s of the soil at the design strain, for the free-field strain around a culvert", default=None
    )
    soil_factor: Real | None = number(0.5, 3, "the site's own S; the national one if absent", default=None)
    tb_s: Real | None = number(0.01, 1, "the site's own T_B; the national one if absent", default=None)
    tc_s: Real | None = number(0.05, 3, "the site's own T_C; the national one if absent", default=None)
    td_s: Real | None = number(0.3, 12, "the site's own T_D; the national one if absent", default=None)
    tabulated: Tabulated | None = Field(default=None, description="the site's own spectrum, in place of agr_g")
    second_generation: SecondGeneration | None = Field(
        default=None, description="the spectrum of EN 1998-1-1:2024, in place of agr_g"
    )
    return_period_years: Real | None = number(
        10, 10_000, "scales the action to this return period, in place of γ_I", default=None
    )
    construction_years: Real | None = number(
        0.1, 20, "scales the action to a construction phase this long (Annex A), in place of γ_I", default=None
    )

    @model_validator(mode="before")
    @classmethod
    def _type_is_no_flag(cls, table: object) -> object:
        if isinstance(table, dict) and isinstance(table.get("spectrum_type"), bool):
            raise KeyConflict("spectrum_type", "true or false is not a spectrum type", "Write 1 or 2.")
        return table

    @model_validator(mode="after")
    def _has_one_action(self) -> Self:
        forms = _given(self, "agr_g", "tabulated", "second_generation")
        if not forms:
            others = "[site.tabulated] or [site.second_generation]"
            remedy = f"Add agr_g: reference peak ground acceleration on rock. Or add {others}."
            raise KeyConflict("agr_g", "this key is missing", remedy)
        for keys in (forms, _given(self, "return_period_years", "construction_years")):
            if len(keys) > 1:
                raise KeyConflict(keys[0], f"{keys[0]} and {keys[1]} each set the seismic action", "Keep one of them.")
        shape_keys = _given(self, *_SHAPE_KEYS)
        if self.agr_g is None:
            _refuse_unused(shape_keys if self.spectrum_type == 1 else [*shape_keys, "spectrum_type"])
        elif corners := _given(self, *_SHAPE_KEYS[1:]):
            require_rising(self.horizontal(National()), corners[0], "Give tb_s, tc_s and td_s in rising order.")
        return self

    def action_factor(self, national: National) -> float:
        """The design action over the reference one: γ_I, unless a return period takes its place."""
        years = self.return_period(national)
        if years is None:
            return _override_or(national.importance_factor, spectra.IMPORTANCE_FACTORS[self.importance_class])
        exponent = national.construction_exponent if self.construction_years else 1 / national.hazard_exponent
        return return_periods.action_factor(years, national.reference_return_period_years, exponent)

    def return_period(self, national: National) -> float | None:
        if self.construction_years is None:
            return self.return_period_years
        return return_periods.construction_return_period(self.construction_years, national.construction_probability)

    def horizontal(self, national: National) -> spectra.Spectrum:
        return self._spectra(national)[0]

    def vertical(self, national: National) -> spectra.Spectrum:
        return self._spectra(national)[1]

    def _spectra(self, national: National) -> tuple[spectra.Spectrum, spectra.Spectrum]:
        factor = self.action_factor(national)
        if self.agr_g is None:
            _refuse_unused([f"national.{key}" for key in _given(national, *_SHAPE_KEYS, *_VERTICAL_KEYS)])
        if self.second_generation:
            return self.second_generation.horizontal_and_vertical(factor)
        if table := self.tabulated:
            vertical = table.spectrum(table.vertical_g, factor) if table.vertical_g else other_spectra.MissingSpectrum()
            return table.spectrum(table.horizontal_g, factor), vertical
        assert self.agr_g is not None
        ag = G * self.agr_g * factor
        recommended = zip(_SHAPE_KEYS, spectra.HORIZONTAL_SHAPES[self.spectrum_type][self.ground], strict=True)
        shape = (
            _override_or(getattr(self, key), _override_or(getattr(national, key), value)) for key, value in recommended
        )
        overrides = (getattr(national, key) for key in _VERTICAL_KEYS)
        ratio, tb, tc, td = map(_override_or, overrides, spectra.VERTICAL_SHAPES[self.spectrum_type])
        vertical = spectra.Spectrum(ratio * ag, 1.0, tb, tc, td, spectra.VERTICAL_AMPLIFICATION)
        return spectra.Spectrum(ag, *shape), vertical

    def description(self, national: National) -> str:
        """The seismic action in one line, for reports. Its accelerations include the factor that it ends with."""
        s = self.horizontal(national)
        pga = s.ag * s.soil_factor / G
        if self.tabulated:
            form, size = "Tabulated spectrum", f"PGA = {pga:.3g} g, peak {s.amplification * pga:.3g} g"
        elif self.second_generation:
            form, size = "EN 1998-1-1:2024 spectrum", f"S_α = {2.5 * pga:.3g} g, S_β = {2.5 * pga * s.tc:.3g} g"
        else:
            changed = _given(self, *_SHAPE_KEYS) or _given(national, *_SHAPE_KEYS)
            form = f"EN 1998-1 type {self.spectrum_type} spectrum{' with its own shape' if changed else ''}"
            size = f"a_g = {s.ag / G:.3g} g, S = {s.soil_factor:.3g}"
        corners = f"{'equivalent ' if self.tabulated else ''}T_B, T_C, T_D = {s.tb:.3g}, {s.tc:.3g}, {s.td:.3g} s"
        factor, years = f"{self.action_factor(national):.3g}", self.return_period(national)
        level = f"γ_I = {factor} (class {self.importance_class})"
        if years is not None:
            phase = f" (construction over {self.construction_years:g} years)" if self.construction_years else ""
            level = f"a factor of {factor} in place of γ_I, for a return period of {years:.0f} years{phase}"
        return f"{form}, ground {self.ground}: {size}; {corners}; includes {level}"

    def follows_ground(self, national: National) -> bool:
        """Whether the spectrum's shape comes from the ground type alone, so that another type would change it."""
        return self.agr_g is not None and not (_given(self, *_SHAPE_KEYS[:3]) or _given(national, *_SHAPE_KEYS[:3]))

    def uncorrelated_distance(self, national: National) -> float:
        return _override_or(national.lg_m, overlap.UNCORRELATED_DISTANCES[self.ground])

    @property
    def near_fault(self) -> bool:
        return self.active_fault_km is not None and self.active_fault_km < overlap.NEAR_FAULT_KM
