"""What a WACC is made from."""

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from valuation.base.errors import InputError
from valuation.base.messages import Text, joined, listing, percent, quoted
from valuation.settings.about import Setting
from valuation.settings.fields import Model, Positive, Table, to_number, to_rate
from valuation.settings.keys import named
from valuation.wacc.formulas import Average, Relever

MAX_BETA = 5
MAX_PEERS = 1000


def rate_between(low: float, high: float) -> Callable[[object], float]:
    """A range narrow enough to catch 0.8 typed for 0.8%, which is a valid fraction."""

    def check(value: object) -> float:
        rate = to_rate(value)
        if low <= rate < high:
            return rate
        expected = Text(
            "expected a rate from {low} to below {high}.",
            low=percent(low, 0),
            high=percent(high, 0),
        )
        if not isinstance(value, str) and low <= rate / 100 < high:
            # The fraction is to be typed in the file, so it has a point in either language.
            hint = Text(
                'For {rate} percent, write {fraction} or "{rate}%".',
                rate=rate,
                fraction=f"{rate / 100:g}",
            )
            expected = joined([expected, hint])
        raise InputError(expected)

    return check


def _gearing_from(low: float) -> Callable[[object], float]:
    def check(value: object) -> float:
        try:
            return rate_between(low, 1)(value)
        except InputError as error:
            all_debt = Text("a gearing of 100% leaves no equity; expected less, such as 0.44.")
            hint = Text("Gearing is debt / (debt + equity), not debt / equity.")
            fault = all_debt if value in (1, 100, "100%") else error.text
            raise InputError(joined([fault, hint])) from None

    return check


def _to_beta(value: object) -> float:
    beta = to_number(value, Text("a beta such as 0.44"))
    if not 0 <= beta <= MAX_BETA:
        raise InputError(Text("expected a beta from 0 to {most}, such as 0.44.", most=MAX_BETA))
    return beta


Beta = Annotated[float, BeforeValidator(_to_beta)]
TaxRate = Annotated[float, BeforeValidator(rate_between(0, 1))]
_MarketRate = Annotated[float, BeforeValidator(rate_between(-0.1, 0.2))]


class Peer(Model):
    """A comparable listed company, with its asset beta or with what unlevers its equity beta."""

    name: str
    sector: str = ""
    asset_beta: Annotated[Beta | None, Setting(Text("Asset beta"))] = None
    equity_beta: Annotated[Beta | None, Setting(Text("Equity beta"))] = None
    gearing: Annotated[
        Annotated[float, BeforeValidator(_gearing_from(-0.5))] | None, Setting(Text("Gearing"))
    ] = None
    tax_rate: Annotated[TaxRate | None, Setting(Text("Tax rate"))] = None

    @model_validator(mode="after")
    def _has_one_beta(self) -> Self:
        levered = (self.equity_beta, self.gearing, self.tax_rate)
        if self.asset_beta is None and None not in levered[:2]:
            return self
        if self.asset_beta is not None and levered == (None, None, None):
            return self
        raise InputError(Text("expected either asset_beta alone, or equity_beta with gearing."))


class Parameters(Model):
    """The parameters of a WACC, under the keys of a WACC file. Bad ones raise InputError.

    Rates are nominal: fractions, or text such as "6.5%". Give `asset_beta` or `peers`, and
    `cost_of_debt` or `debt_premium`. `model_copy(update={...})` gives a changed copy.
    """

    risk_free: Annotated[_MarketRate, Setting(Text("Risk-free rate"))]
    market_risk_premium: Annotated[
        float, BeforeValidator(rate_between(0, 0.2)), Setting(Text("Market risk premium"))
    ]
    asset_beta: Annotated[Beta | None, Setting(Text("Asset beta"))] = None
    gearing: Annotated[float, BeforeValidator(_gearing_from(0)), Setting(Text("Gearing"))]
    tax_rate: Annotated[TaxRate, Setting(Text("Tax rate"))]
    cost_of_debt: Annotated[
        Annotated[float, BeforeValidator(rate_between(-0.1, 0.3))] | None,
        Setting(Text("Cost of debt before tax")),
    ] = None
    debt_premium: Annotated[_MarketRate | None, Setting(Text("Debt premium"))] = None
    debt_fees: Annotated[
        float, BeforeValidator(rate_between(0, 0.05)), Setting(Text("Debt fees"))
    ] = 0
    relever: Annotated[Relever, Setting(Text("Formula for the equity beta"))] = "modigliani_miller"
    premium_on_equity: Annotated[_MarketRate, Setting(Text("Premium on equity"))] = 0
    premium_post_tax: Annotated[_MarketRate, Setting(Text("Premium after tax"))] = 0
    premium_pre_tax: Annotated[_MarketRate, Setting(Text("Premium before tax"))] = 0
    inflation: Annotated[_MarketRate | None, Setting(Text("Inflation"))] = None
    peers: Annotated[tuple[Peer, ...], Setting(Text("Peers"))] = Field(
        default=(), max_length=MAX_PEERS
    )
    peer_average: Annotated[
        Average,
        Setting(
            Text("Average of the peers"), holds={"median": Text("Median"), "mean": Text("Mean")}
        ),
    ] = "median"
    sector_weights: Annotated[dict[str, Positive], Setting(Text("Weights of the sectors"))] = {}

    if TYPE_CHECKING:

        def __init__(
            self,
            *,
            risk_free: float | str,
            market_risk_premium: float | str,
            asset_beta: float | None = ...,
            gearing: float | str,
            tax_rate: float | str,
            cost_of_debt: float | str | None = ...,
            debt_premium: float | str | None = ...,
            debt_fees: float | str = ...,
            relever: str = ...,
            premium_on_equity: float | str = ...,
            premium_post_tax: float | str = ...,
            premium_pre_tax: float | str = ...,
            inflation: float | str | None = ...,
            peers: Sequence[Table] = ...,
            peer_average: str = ...,
            sector_weights: Mapping[str, float] = ...,
        ) -> None: ...

    @model_validator(mode="after")
    def _has_one_cost_of_debt(self) -> Self:
        choice = Text("cost_of_debt (the whole rate) or debt_premium (on top of risk_free)")
        if self.cost_of_debt is None and self.debt_premium is None:
            raise InputError(
                Text("The cost of debt is missing. Give either {choice}.", choice=choice)
            )
        if self.cost_of_debt is not None and self.debt_premium is not None:
            raise InputError(Text("Give either {choice}, not both.", choice=choice))
        if self.cost_of_debt is not None and self.debt_fees:
            raise InputError(
                Text(
                    "{key} goes with {premium}; {whole} includes any fees.",
                    key=named(Parameters, "debt_fees"),
                    premium=named(Parameters, "debt_premium"),
                    whole=named(Parameters, "cost_of_debt"),
                ),
                key="debt_fees",
            )
        return self

    @model_validator(mode="after")
    def _has_one_asset_beta(self) -> Self:
        if self.asset_beta is None and not self.peers:
            raise InputError(
                Text(
                    "{key} is missing. Give it, or the [[peers]] it follows from.",
                    key=named(Parameters, "asset_beta"),
                ),
                key="asset_beta",
            )
        if self.asset_beta is not None and self.peers:
            raise InputError(
                Text(
                    "Give either {key} or [[peers]], not both.", key=named(Parameters, "asset_beta")
                ),
                key="asset_beta",
            )
        if not self.peers and (self.sector_weights or self.peer_average != "median"):
            raise InputError(Text("peer_average and sector_weights need [[peers]]."))
        return self

    @model_validator(mode="after")
    def _has_usable_peers(self) -> Self:
        sectors = dict.fromkeys(peer.sector for peer in self.peers)
        found = listing(map(quoted, sectors))
        if "" in sectors and len(sectors) > 1:
            raise InputError(Text("Give every peer a sector, or none."), key="peers")
        if len({sector.strip().casefold() for sector in sectors}) < len(sectors):
            raise InputError(
                Text("Spell each sector one way; found {sectors}.", sectors=found), key="peers"
            )
        if self.sector_weights and self.sector_weights.keys() != sectors.keys():
            raise InputError(
                Text(
                    "{key} needs one weight for each of these sectors: {sectors}.",
                    key=named(Parameters, "sector_weights"),
                    sectors=found,
                ),
                key="sector_weights",
            )
        for at, peer in enumerate(self.peers, 1):
            untaxed = peer.asset_beta is None and peer.tax_rate is None
            if untaxed and self.relever == "modigliani_miller":
                raise InputError(
                    Text(
                        "The peer {name} needs its own tax_rate, to be unlevered by"
                        " Modigliani-Miller.",
                        name=quoted(peer.name),
                    ),
                    key=f"peers[{at}].tax_rate",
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
