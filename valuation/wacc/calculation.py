"""The one WACC calculation."""

from dataclasses import dataclass

from valuation.wacc.formulas import across_sectors, relever, unlever
from valuation.wacc.parameters import Parameters


@dataclass(frozen=True)
class Wacc:
    """What `calculate` returns. Rates are fractions, and nominal unless they say real.

    Attributes:
        asset_beta: As given, or as it follows from the peers.
        equity_beta: The asset beta, relevered.
        cost_of_equity: After tax.
        cost_of_debt: Before tax.
        post_tax: The WACC after tax.
        pre_tax: The WACC before tax, which is the one that a valuation takes.
        real_post_tax: The WACC after tax and inflation; None without an inflation.
        real_pre_tax: The same, before tax.
    """

    asset_beta: float
    equity_beta: float
    cost_of_equity: float
    cost_of_debt: float
    post_tax: float
    pre_tax: float
    real_post_tax: float | None
    real_pre_tax: float | None


def calculate(parameters: Parameters) -> Wacc:
    """The WACC by the CAPM, with g the gearing and T the tax rate:

        cost of equity = risk-free + equity beta × market risk premium
        post-tax       = (1 − g) × cost of equity + g × cost of debt × (1 − T)
        pre-tax        = post-tax / (1 − T)
        real           = (1 + nominal) / (1 + inflation) − 1

    >>> wis = Parameters(risk_free=0.031, market_risk_premium=0.05, asset_beta=0.44,
    ...                  gearing=0.44, tax_rate=0.258, debt_premium=0.008)
    >>> round(calculate(wis).pre_tax, 4)
    0.0668
    """
    p = parameters
    asset_beta = p.asset_beta
    if asset_beta is None:
        asset_beta = across_sectors(asset_betas_by_sector(p), p.peer_average, p.sector_weights)
    equity_beta = relever(asset_beta, p.gearing, p.tax_rate, p.relever)
    cost_of_equity = p.risk_free + equity_beta * p.market_risk_premium + p.premium_on_equity
    cost_of_debt = p.cost_of_debt
    if cost_of_debt is None:
        cost_of_debt = p.risk_free + (p.debt_premium or 0) + p.debt_fees
    after_tax = 1 - p.tax_rate
    premium = p.premium_post_tax + p.premium_pre_tax * after_tax
    post_tax = (1 - p.gearing) * cost_of_equity + p.gearing * cost_of_debt * after_tax + premium
    pre_tax = post_tax / after_tax
    return Wacc(
        asset_beta=asset_beta,
        equity_beta=equity_beta,
        cost_of_equity=cost_of_equity,
        cost_of_debt=cost_of_debt,
        post_tax=post_tax,
        pre_tax=pre_tax,
        real_post_tax=_real(post_tax, p.inflation),
        real_pre_tax=_real(pre_tax, p.inflation),
    )


def asset_betas_by_sector(parameters: Parameters) -> dict[str, list[float]]:
    """Peers are unlevered by the formula that relevers the result."""
    sectors: dict[str, list[float]] = {}
    for peer in parameters.peers:
        beta = peer.asset_beta
        if beta is None:
            levered = (peer.equity_beta or 0, peer.gearing or 0, peer.tax_rate or 0)
            beta = unlever(*levered, parameters.relever)
        sectors.setdefault(peer.sector, []).append(beta)
    return sectors


def _real(nominal: float, inflation: float | None) -> float | None:
    return None if inflation is None else (1 + nominal) / (1 + inflation) - 1
