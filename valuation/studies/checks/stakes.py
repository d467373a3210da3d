"""Who gains and who loses under a draft, on one network, in euros and per connection a year."""

from typing import NamedTuple

from valuation.engine.advised import maintenance_discount_factors
from valuation.studies.checks.bench import Bench, Trial
from valuation.studies.checks.networks import Network, invented_network

FEWER_CONNECTIONS = 0.1


class Stakes(NamedTuple):
    """A gain is an NPV at the WACC, at the handover. `spread` turns it into euros a year for one
    connection, and `tariff` is what one pays for capital a year; None without connections."""

    price: float
    transferor: float
    transferee: float
    spread: float | None
    tariff: float | None


def network_of(bench: Bench) -> Network:
    if bench.networks is bench.grid:
        return invented_network(bench.rules.grid.transfer_year)
    return bench.networks[0]


def stakes(bench: Bench) -> tuple[Stakes, Stakes]:
    """Give them as planned, and with customers that have left by the handover."""
    network, rates = network_of(bench), bench.rates_as_written
    after = network.transfer_year + (network.within_year is None)
    actual = {min(network.first_year, after - 1): 1, after: 1 - FEWER_CONNECTIONS}
    planned = bench.trial(network, regulation=rates)
    fewer = bench.trial(network, regulation=rates, connections={"planned": 1, "actual": actual})
    return _of(planned, network), _of(fewer, network)


def _of(trial: Trial, network: Network) -> Stakes:
    case, flows = trial.run.case, trial.run.flows
    after = slice(case.transfer + 1, None)
    years = (case.time.lengths * flows.until_horizon[0])[after]
    annuity = float(years @ maintenance_discount_factors(case)[0, 1:])
    spread = tariff = None
    if network.connections and annuity:
        spread = 1 / annuity / network.connections
        tariff = float(flows.tariff[0, after][0] / years[0] / network.connections)
    gains = (round(float(trial.side(party).gain[0]), 2) + 0.0 for party in trial.run.positions)
    return Stakes(float(trial.price[0]), next(gains), next(gains), spread, tariff)
