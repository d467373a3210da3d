"""What a WACC is made from."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from valuation.fields import Model, Positive, to_number, to_rate
from valuation.messages import listing, quoted
from valuation.wacc.formulas import Average, Relever

MAX_BETA = 5
MAX_PEERS = 1000


def rate_between(low: float, high: float) -> Callable[[object], float]:
    """A range narrow enough to catch 0.8 typed for 0.8%, which is a valid fraction."""

    def check(value: object) -> float:
        rate = to_rate(value)
        if low <= rate < high:
            return rate
        expected = f"expected a rate from {low:.0%} to below {high:.0%}"
        if not isinstance(value, str) and low <= rate / 100 < high:
            expected += f'. For {rate:g} percent, write {rate / 100:g} or "{rate:g}%"'
        raise ValueError(expected)

    return check


def _gearing_from(low: float) -> Callable[[object], float]:
    def check(value: object) -> float:
        try:
            return rate_between(low, 1)(value)
        except ValueError as error:
            all_debt = "a gearing of 100% leaves no equity; expected less, such as 0.44"
            raise ValueError(
                f"{all_debt if value in (1, 100, '100%') else error}. "
                "Gearing is debt / (debt + equity), not debt / equity"
            ) from None

    return check


def _to_beta(value: object) -> float:
    beta = to_number(value, "a beta such as 0.44")
    if not 0 <= beta <= MAX_BETA:
        raise ValueError(f"expected a beta from 0 to {MAX_BETA}, such as 0.44")
    return beta


Beta = Annotated[float, BeforeValidator(_to_beta)]
TaxRate = Annotated[float, BeforeValidator(rate_between(0, 1))]
_MarketRate = Annotated[float, BeforeValidator(rate_between(-0.1, 0.2))]


class Peer(Model):
    """A comparable listed company, with its asset beta or with what unlevers its equity beta."""

    name: str
    sector: str = ""
    asset_beta: Beta | None = None
    equity_beta: Beta | None = None
    gearing: Annotated[float, BeforeValidator(_gearing_from(-0.5))] | None = None
    tax_rate: TaxRate | None = None

    @model_validator(mode="after")
    def _has_one_beta(self) -> Self:
        levered = (self.equity_beta, self.gearing, self.tax_rate)
        if self.asset_beta is None and None not in levered[:2]:
            return self
        if self.asset_beta is not None and levered == (None, None, None):
            return self
        raise ValueError("expected either asset_beta alone, or equity_beta with gearing")


class Parameters(Model):
    """The parameters of a WACC. Rates are nominal: fractions, or text such as "6.5%"."""

    risk_free: _MarketRate
    market_risk_premium: Annotated[float, BeforeValidator(rate_between(0, 0.2))]
    asset_beta: Beta | None = None
    gearing: Annotated[float, BeforeValidator(_gearing_from(0))]
    tax_rate: TaxRate
    cost_of_debt: Annotated[float, BeforeValidator(rate_between(-0.1, 0.3))] | None = None
    debt_premium: _MarketRate | None = None
    debt_fees: Annotated[float, BeforeValidator(rate_between(0, 0.05))] = 0
    relever: Relever = "modigliani_miller"
    premium_on_equity: _MarketRate = 0
    premium_post_tax: _MarketRate = 0
    premium_pre_tax: _MarketRate = 0
    inflation: _MarketRate | None = None
    peers: tuple[Peer, ...] = Field(default=(), max_length=MAX_PEERS)
    peer_average: Average = "median"
    sector_weights: dict[str, Positive] = {}

    @model_validator(mode="after")
    def _has_one_cost_of_debt(self) -> Self:
        choice = "cost_of_debt (the whole rate) or debt_premium (on top of risk_free)"
        if self.cost_of_debt is None and self.debt_premium is None:
            raise ValueError(f"The cost of debt is missing. Give either {choice}")
        if self.cost_of_debt is not None and self.debt_premium is not None:
            raise ValueError(f"Give either {choice}, not both")
        if self.cost_of_debt is not None and self.debt_fees:
            raise ValueError("debt_fees goes with debt_premium; cost_of_debt includes any fees")
        return self

    @model_validator(mode="after")
    def _has_one_asset_beta(self) -> Self:
        if self.asset_beta is None and not self.peers:
            raise ValueError("asset_beta is missing. Give it, or the [[peers]] it follows from")
        if self.asset_beta is not None and self.peers:
            raise ValueError("Give either asset_beta or [[peers]], not both")
        if not self.peers and (self.sector_weights or self.peer_average != "median"):
            raise ValueError("peer_average and sector_weights need [[peers]]")
        return self

    @model_validator(mode="after")
    def _has_usable_peers(self) -> Self:
        sectors = dict.fromkeys(peer.sector for peer in self.peers)
        named = listing(map(quoted, sectors))
        if "" in sectors and len(sectors) > 1:
            raise ValueError("Give every peer a sector, or none")
        if len({sector.strip().casefold() for sector in sectors}) < len(sectors):
            raise ValueError(f"Spell each sector one way; found {named}")
        if self.sector_weights and self.sector_weights.keys() != sectors.keys():
            raise ValueError(f"sector_weights needs one weight for each of these sectors: {named}")
        for peer in self.peers:
            untaxed = peer.asset_beta is None and peer.tax_rate is None
            if untaxed and self.relever == "modigliani_miller":
                raise ValueError(
                    f"The peer {quoted(peer.name)} needs its own tax_rate, "
                    "to be unlevered by Modigliani-Miller"
                )
        return self


# A new value for the key on the left takes the place of those on the right.
_REPLACES = {
    "cost_of_debt": ("debt_premium", "debt_fees"),
    "debt_premium": ("cost_of_debt",),
    "asset_beta": ("peers", "peer_average", "sector_weights"),
    "peers": ("asset_beta",),
}


def with_changes(base: Parameters, changes: Mapping[str, Any]) -> dict[str, Any]:
    """The settings of `base` with some changed, not yet checked."""
    replaced = {old for key in changes for old in _REPLACES.get(key, ())}
    kept = (base.model_fields_set & Parameters.model_fields.keys()) - replaced
    return {key: getattr(base, key) for key in kept} | {**changes}
