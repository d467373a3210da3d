"""How the checks of a draft are written, in the terminal and in the memo alike."""

from valuation.engine.methods import METHODS
from valuation.inputs.rules import Rules
from valuation.reports.settings import GROUPS, exact
from valuation.studies.checks.catalogue import MAIN_CRITERIA
from valuation.studies.checks.outcome import BEARERS
from valuation.studies.checks.overview import FAKTON_JUDGEMENT, Cell
from valuation.studies.checks.verdict import Finding, Verdict
from valuation.studies.price_rule_words import in_words
from valuation.text import Language, Text, euros, number, percent

RESULTS = {
    True: Text("pass", "voldoet"),
    False: Text("FAIL", "VOLDOET NIET"),
    None: Text("n/a", "n.v.t."),
}
TARIFFS = {
    "linear": Text("Linear tariff", "Lineair tarief"),
    "annuity": Text("Annuity tariff", "Annuïtair tarief"),
    "indexed": Text("Indexed tariff", "Geïndexeerd tarief"),
}
_START_GAW = {
    "per_kavel": Text("Per kavel", "Per kavel"),
    "per_company": Text("One life per company", "Eén termijn per bedrijf"),
    "none": Text("None", "Geen"),
}


def worst_gap(finding: Finding, language: Language = "en") -> str:
    if finding.passed is None:
        return ""
    if finding.worst is None:
        return Text("no IRR", "geen IRR").to(language)
    if finding.unit == "share":
        return percent(finding.worst, 1, language)
    if finding.unit == "euros":
        return euros(abs(finding.worst), 0, language)
    return f"{number(finding.worst, 2, language)} {Text('points', 'procentpunt').to(language)}"


def bearer(finding: Finding) -> str:
    return BEARERS[finding.borne_by] if finding.borne_by else ""


def tally(verdict: Verdict) -> Text:
    passed, failed, left = map(verdict.count, (True, False, None))
    return Text(
        f"{passed} passed, {failed} failed, {left} not applicable",
        f"{passed} gehaald, {failed} niet gehaald, {left} niet van toepassing",
    )


def tried_on(verdict: Verdict) -> Text:
    bench = verdict._bench
    lives, years = bench.grid[0].lives, len(bench.grid)
    grid = Text(
        f"lives of {_series(lives, 'en')} years and {years} year{'s' * (years > 1)} of investment",
        f"termijnen van {_series(lives, 'nl')} jaar en {years}"
        f" {'investeringsjaren' if years > 1 else 'investeringsjaar'}",
    )
    if bench.networks is bench.grid:
        return Text(
            f"Tried on single assets with {grid}.", f"Getoetst op losse activa met {grid.nl}."
        )
    return Text(
        f"Tried on the scenario's assets. Late investment and the start-GAW use {grid}.",
        "Getoetst op de activa van het scenario. Late investering en start-GAW gebruiken"
        f" {grid.nl}.",
    )


def _series(figures: tuple[float, ...], language: Language) -> str:
    *first, last = (exact(figure, language) for figure in figures)
    return f"{', '.join(first)} {Text('and', 'en').to(language)} {last}" if first else last


def draft_rows(verdict: Verdict, language: Language) -> list[tuple[Text, str]]:
    """What the draft says, and the tolerances that it is held to."""
    rules, given = verdict.rules, verdict._bench.regulation
    settings = {key: setting for group in GROUPS.values() for key, setting in group.items()}
    rows: list[tuple[Text, str]] = [(Text("Price", "Prijs"), in_words(rules))]
    for key in (
        "tariff",
        "tariff_growth",
        "wacc",
        "wacc_basis",
        "discount_rate",
        "index",
        "first_year",
    ):
        setting = settings[f"regulation.{key}"]
        value = (
            given.get(key)
            if key == "discount_rate"
            else given.get(key, getattr(rules.regulation, key))
        )
        if key != "tariff_growth" or rules.regulation.tariff == "annuity":
            rows.append(
                (setting.label, setting.absent if value is None else setting.write(value, language))
            )
    limit = rules.tolerances
    return [
        *rows,
        (settings["conventions"].label, settings["conventions"].write(rules.conventions, language)),
        (Text("Designation, in years", "Aanwijzing, in jaren"), str(rules.designation)),
        (Text("Start-GAW", "Start-GAW"), _START_GAW[rules.start_gaw]),
        (Text("Transfer costs", "Overdrachtskosten"), _transfer_costs(rules)),
        (
            Text("Tolerance of an IRR, in points", "Marge op een IRR, in procentpunten"),
            exact(limit.irr_points, language),
        ),
        (Text("Tolerance of a tariff", "Marge op een tarief"), percent(limit.tariff, 2, language)),
        (Text("Tolerance of a price", "Marge op een prijs"), percent(limit.price, 2, language)),
    ]


def _transfer_costs(rules: Rules) -> Text:
    if (costs := rules.transfer_costs) is None:
        return Text("Not covered", "Niet geregeld")
    if not costs.recovered_by:
        return Text("Not recovered", "Niet terug te verdienen")
    who = Text("both parties", "beide partijen")
    if len(set(costs.recovered_by)) == 1:
        party = BEARERS[costs.recovered_by[0]]
        who = Text(f"the {party.lower()}", f"de {party.nl.lower()}")
    cap = Text("without a cap", "zonder plafond")
    if costs.cap is not None:
        cap = Text(f"up to {euros(costs.cap)}", f"tot {euros(costs.cap, 0, 'nl')}")
    return Text(
        f"Recovered by {who} in {costs.life} years, {cap}",
        f"Door {who.nl} in {costs.life} jaar terug te verdienen, {cap.nl}",
    )


def overview_rows(cells: list[Cell], tariff: str, language: Language = "en") -> list[list[str]]:
    return [
        [
            METHODS[cell.method],
            *("{}/{}".format(*cell.score(key)) for key in MAIN_CRITERIA),
            *(
                worst_gap(cell.checks[name], language)
                for name in ("both_earn_wacc", "tariff_shock")
            ),
        ]
        for cell in cells
        if cell.tariff == tariff
    ]


def judgement_rows() -> list[list[str]]:
    answers = {True: Text("yes", "ja"), False: Text("no", "nee")}
    return [
        [METHODS[method], *(answers[answer] for answer in judgement.values())]
        for method, judgement in FAKTON_JUDGEMENT.items()
    ]
