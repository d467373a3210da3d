"""How the checks of a draft are written, in the terminal and in the memo alike."""

from valuation.appraisal.price_rule_words import in_words
from valuation.engine.methods import METHODS
from valuation.inputs.rules import Rules
from valuation.reports.settings import GROUPS, exact
from valuation.studies.checks.catalogue import MAIN_CRITERIA
from valuation.studies.checks.outcome import BEARERS
from valuation.studies.checks.overview import FAKTON_JUDGEMENT, Cell
from valuation.studies.checks.verdict import Finding, Verdict
from valuation.text import Language, Text, euros, number, percent

RESULTS = {
    True: Text("pass"),
    False: Text("FAIL"),
    None: Text("n/a"),
}
TARIFFS = {
    "linear": Text("Linear tariff"),
    "annuity": Text("Annuity tariff"),
    "indexed": Text("Indexed tariff"),
}
_START_GAW = {
    "per_kavel": Text("Per kavel"),
    "per_company": Text("One life per company"),
    "none": Text("None"),
}


def worst_gap(finding: Finding, language: Language = "en") -> str:
    if finding.passed is None:
        return ""
    if finding.worst is None:
        return Text("no IRR").to(language)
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
        "{passed} passed, {failed} failed, {left} not applicable",
        passed=passed,
        failed=failed,
        left=left,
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
        return Text("Tried on single assets with {grid}.", grid=grid)
    return Text(
        "Tried on the scenario's assets. Late investment and the start-GAW use {grid}.", grid=grid
    )


def _series(figures: tuple[float, ...], language: Language) -> str:
    *first, last = (exact(figure, language) for figure in figures)
    return f"{', '.join(first)} {Text('and', 'en').to(language)} {last}" if first else last


def draft_rows(verdict: Verdict, language: Language) -> list[tuple[Text, str]]:
    """What the draft says, and the tolerances that it is held to."""
    rules, given = verdict.rules, verdict._bench.regulation
    settings = {key: setting for group in GROUPS.values() for key, setting in group.items()}
    rows: list[tuple[Text, str]] = [(Text("Price"), in_words(rules))]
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
        (Text("Designation, in years"), str(rules.designation)),
        (Text("Start-GAW"), _START_GAW[rules.start_gaw]),
        (Text("Transfer costs"), _transfer_costs(rules)),
        (
            Text("Tolerance of an IRR, in points"),
            exact(limit.irr_points, language),
        ),
        (Text("Tolerance of a tariff"), percent(limit.tariff, 2, language)),
        (Text("Tolerance of a price"), percent(limit.price, 2, language)),
    ]


def _transfer_costs(rules: Rules) -> Text:
    if (costs := rules.transfer_costs) is None:
        return Text("Not covered")
    if not costs.recovered_by:
        return Text("Not recovered")
    who = Text("both parties")
    if len(set(costs.recovered_by)) == 1:
        party = BEARERS[costs.recovered_by[0]]
        who = Text("the {party:lower}", party=party)
    cap = Text("without a cap")
    if costs.cap is not None:
        cap = Text("up to {cap}", cap=euros(costs.cap))
    return Text("Recovered by {who} in {life} years, {cap}", who=who, life=costs.life, cap=cap)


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
    answers = {True: Text("yes"), False: Text("no")}
    return [
        [METHODS[method], *(answers[answer] for answer in judgement.values())]
        for method, judgement in FAKTON_JUDGEMENT.items()
    ]
