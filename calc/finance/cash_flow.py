"""A project's yearly cash flow and its returns (ITC 2016). Arrays run from year 0 to the lifetime."""

from dataclasses import dataclass

import numpy as np
import numpy_financial as npf

from calc.arrays import Floats, floats
from calc.study.finance import Finance


@dataclass(frozen=True)
class CashFlow:
    capex: float
    discount_rate: float
    energy_kwh: Floats
    income: Floats
    opex: Floats
    tolls: Floats
    depreciation: Floats
    tax: Floats
    net_flow: Floats

    @property
    def discount(self) -> Floats:
        return floats((1 + self.discount_rate) ** -np.arange(len(self.net_flow), dtype=float))

    @property
    def npv(self) -> float:
        return float(npf.npv(self.discount_rate, self.net_flow))

    @property
    def irr_pct(self) -> float:
        """numpy-financial's root, the one nearest zero; NaN where there is none."""
        return 100 * float(npf.irr(self.net_flow)) if self.net_flow.any() else float("nan")

    @property
    def irr_roots_pct(self) -> list[float]:
        """Every rate at which the NPV is zero. There can be several when late years lose money."""
        roots = np.roots(self.net_flow[::-1])
        return sorted(100 * (1 / float(root.real) - 1) for root in roots if root.imag == 0 and root.real > 0)

    @property
    def payback_year(self) -> int | None:
        """The first year in which the discounted flows no longer sum to less than zero."""
        paid = np.flatnonzero(np.cumsum(self.net_flow * self.discount) >= 0)
        return int(paid[0]) if len(paid) else None

    @property
    def lcoe_per_kwh(self) -> float:
        """(CAPEX + discounted OPEX) / discounted delivered energy."""
        energy = float(self.energy_kwh @ self.discount)
        return (self.capex + float(self.opex @ self.discount)) / energy if energy > 0 else float("nan")


def cash_flow(terms: Finance, delivered_kwh: float, capex: float) -> CashFlow:
    """The flows for an energy after all losses. Year 1 has the prices as given."""
    year = np.arange(terms.lifetime_years + 1)
    energy = np.where(year > 0, float(delivered_kwh), 0.0)
    priced = energy * (1 + terms.price_growth_pct / 100) ** (year - 1.0)
    own = terms.self_consumption_pct / 100
    purchase = (
        terms.sale_price_per_kwh if terms.purchase_price_per_kwh is None else terms.purchase_price_per_kwh
    )
    income = priced * ((1 - own) * terms.sale_price_per_kwh + own * purchase)
    tolls = priced * ((1 - own) * terms.generation_toll_per_kwh + own * terms.self_consumption_toll_per_kwh)
    opex = energy * terms.opex_per_kwh * (1 + terms.inflation_pct / 100) ** (year - 1.0)
    residual = capex * terms.residual_value_pct / 100
    written_off = (year > 0) & (year <= terms.depreciation_years)
    depreciation = np.where(written_off, (capex - residual) / terms.depreciation_years, 0.0)
    tax = terms.tax_pct / 100 * np.maximum(income - opex - tolls - depreciation, 0)
    net = income - opex - tolls - tax
    net[0] -= capex
    net[-1] += residual
    return CashFlow(capex, terms.discount_rate_pct / 100, energy, income, opex, tolls, depreciation, tax, net)
