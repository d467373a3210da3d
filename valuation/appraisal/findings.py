"""Warnings about input that is valid but deserves a second look, and notes on the result."""

import difflib
from collections.abc import Iterable, Iterator, Mapping

import numpy as np

from valuation.appraisal import legal_ground, lost_assets, plausibility
from valuation.appraisal.answers import with_effects
from valuation.appraisal.appraisal import Appraisal, years_needed
from valuation.appraisal.assurance import BOOKS, about_the_reading
from valuation.appraisal.contributions import contribution_warnings
from valuation.appraisal.gains import GUARDED, about_gains
from valuation.appraisal.open_choices import CHOICES, about_open_choices, asked_choices
from valuation.appraisal.overrides import OVERRIDES, about_overrides
from valuation.appraisal.plan_values import BESIDE_THE_PLAN, PAST_WORK, about_the_plan
from valuation.appraisal.price_rule_words import in_words
from valuation.appraisal.returns import PARTIES, Method, method_results
from valuation.appraisal.revived import revived_gaw
from valuation.appraisal.signing import waived
from valuation.base.findings import (
    Answer,
    Finding,
    ask,
    is_accepted,
    questions_among,
    still_open,
    warn,
)
from valuation.base.messages import Text, euros, listing, percent, plural, quoted, to_type
from valuation.base.words import folded
from valuation.engine.methods import METHODS
from valuation.engine.regimes import regime_of
from valuation.engine.roll_forward import closing_gaw
from valuation.finance.money import HALF_CENT
from valuation.importers.answers import cells_mean
from valuation.reading.vocabulary import says
from valuation.scope.kavels import kavel_names
from valuation.scope.scope import SUBJECTS, Scope
from valuation.settings.business_case import CASE_SUBJECTS
from valuation.settings.categories import (
    CATEGORIES,
    CONTRIBUTIONS,
    demarcation,
    sounds_like_the_network,
)
from valuation.settings.index import setting
from valuation.settings.register import RegisterSettings
from valuation.settings.regulated import findings_in

_MOST_CATEGORIES_NAMED = 10
_MOST_ACCEPTED = 200
_THE_REST, _NEGATIVE = "register.categories", "negative_value"
_HIGHEST_USUAL_RATE = 0.2
_PLACEHOLDERS = ("reason", "reden")  # As the terminal prints them.

NO_DEALS = Text("The comparison method needs comparable deals, and the scenario has none.")


def warnings_of(appraisal: Appraisal) -> tuple[Finding, ...]:
    """List the warnings and open questions of `valuation value`, for every command to repeat."""
    return unsettled(findings_of(appraisal, method_results(appraisal)), appraisal)


def unsettled(found: Iterable[Text], appraisal: Appraisal) -> tuple[Finding, ...]:
    """Leave out the questions that `[accept]` closes, and value the answers to the rest."""
    return with_effects(still_open(found, appraisal.scenario.accept), appraisal)


def findings_of(appraisal: Appraisal, methods: Mapping[str, Method]) -> list[Text]:
    """List every warning and question about the input and the result, the accepted ones too."""
    found = list(dict.fromkeys([*input_findings(appraisal), *result_warnings(appraisal, methods)]))
    return [*found, *_stray_acceptances(appraisal, found)]


def input_findings(appraisal: Appraisal) -> list[Text]:
    """Every warning and question about the input, the accepted ones too."""
    found = [
        *findings_in(appraisal.scenario),
        *about_the_reading(appraisal),
        *appraisal.scope.warnings,
        *legal_ground.about_the_ground(appraisal),
        *_categories(appraisal),
        *revived_gaw(appraisal),
        *about_overrides(appraisal),
        *contribution_warnings(appraisal),
        *lost_assets.about_lost_assets(appraisal),
        *about_the_plan(appraisal),
        *_series(appraisal),
        *_settings(appraisal),
        *plausibility.about_input(appraisal),
    ]
    return list(dict.fromkeys(found))


def result_warnings(appraisal: Appraisal, methods: Mapping[str, Method]) -> Iterator[Text]:
    if (lowest := min(appraisal.gaw, appraisal.advised.value[0])) < -HALF_CENT:
        yield ask(
            Text(
                "The GAW or the value is negative: contributions or corrections outweigh"
                " the assets."
            ),
            _NEGATIVE,
            lowest,
        )
    yield from about_open_choices(appraisal)
    yield from about_gains(appraisal)
    yield from plausibility.about_corrections(appraisal)
    if "comparison" in methods:
        yield from plausibility.about_comparison(appraisal, methods["comparison"].price)
    for key, party in PARTIES.items():
        several = [
            METHODS[name] for name, m in methods.items() if len(getattr(m, key).irr_roots) > 1
        ]
        if several:
            yield Text(
                "The {party:lower}'s cash flows have several IRRs under: {methods}. The one shown"
                " is where the NPV falls through zero; the NPV is the safer guide.",
                party=party,
                methods=listing(several),
            )


def notes(appraisal: Appraisal, methods: Mapping[str, Method]) -> Iterator[Text]:
    """What a reader needs to make sense of the methods side by side."""
    equal = regime_of(appraisal.scenario.regulation.tariff).equal_method
    noise = HALF_CENT + 1e-12 * abs(appraisal.gaw)
    if equal and abs(methods[equal.key].price - appraisal.advised.benchmark[0]) < noise:
        yield equal.note
    if (draft := appraisal.scenario.draft) is not None:
        rule = in_words(draft)
        yield Text("The draft rule: {rule}.", rule=rule)
    if "comparison" not in methods:
        yield NO_DEALS
    elif (spread := methods["comparison"].price_range) and euros(spread[0]) != euros(spread[1]):
        low, high = spread
        yield Text(
            "The comparable deals give a range of {low} to {high}.",
            low=euros(low),
            high=euros(high),
        )


def _stray_acceptances(appraisal: Appraisal, found: list[Text]) -> Iterator[Text]:
    """A misspelt key leaves its question open, and a stale one would close a later question."""
    if not (accept := appraisal.scenario.accept):
        return
    asked = [*(question.about for question in questions_among(found)), *CASE_SUBJECTS]
    asked += [key for lack in waived(appraisal) for key in (lack.about, BOOKS)]
    settings = appraisal.scenario.register or RegisterSettings.model_construct()
    if len(kavel_names(appraisal.scope.rows, settings)) > 1:
        # Another kavel may be the one that asks.
        asked += [*plausibility.SUBJECTS, *SUBJECTS, *appraisal.scope.rows.categories, _THE_REST]
        asked += [PAST_WORK, BESIDE_THE_PLAN, _NEGATIVE, *CHOICES, *GUARDED]
        asked += [*lost_assets.SUBJECTS, *OVERRIDES, legal_ground.DISTRIBUTION_ASSETS]
    if register := appraisal.scope.register:
        # What an earlier release asked about these, the reader may now settle by itself.
        asked += [str(fate.name) for each in register.layouts for fate in each.fates]
        asked += [*(fate.name for fate in register.sheets), *appraisal.scope.rows.categories]
        asked += [n for t in register.layouts for own in t.category_names.values() for n in own]
    known = {folded(about) or about for about in asked}
    unanswered = {folded(q.about): q.about for q in questions_among(still_open(found, accept))}
    for key, reason in accept.items():
        if folded(reason) in _PLACEHOLDERS:
            yield Text(
                "{key} is accepted with only {reason}. The report shows that as your reason.",
                key=quoted(key),
                reason=quoted(reason),
            )
        if (folded(key) or key) in known:
            continue
        hint = Text("Remove it.")
        if nearest := difflib.get_close_matches(folded(key)[:100], unanswered, n=1, cutoff=0.4):
            about = quoted(unanswered[nearest[0]], 200)
            hint = Text("Did you mean {about}?", about=about)
        yield Text(
            "{table} has {key}, which closes no question about this valuation. {hint}",
            key=quoted(key),
            hint=hint,
            table=to_type("[accept]", setting("accept")),
        )


def _gaw_in(appraisal: Appraisal, *categories: str) -> tuple[float, Text] | None:
    """These categories' part of the GAW, also in words; None when no valued row is in them."""
    rows = appraisal.scope.rows
    which = rows.in_category(*categories) & (appraisal.scope.share > 0)
    if not which.any():
        return None
    cohorts = appraisal.cohorts_of(appraisal.scope.valued(which))
    amount = float(closing_gaw(appraisal.case, cohorts)[appraisal.case.transfer])
    share = amount / appraisal.gaw if abs(appraisal.gaw) > HALF_CENT else 0.0
    return amount, Text(
        "{amount}, {share} of the GAW", amount=euros(amount), share=percent(share, 1)
    )


def _categories(appraisal: Appraisal) -> Iterator[Text]:
    scope, rows = appraisal.scope, appraisal.scope.rows
    sizes = np.bincount(rows.category, np.abs(rows.amount) * scope.share, len(rows.categories))
    names = [rows.categories[code] for code in np.argsort(-sizes, kind="stable") if sizes[code]]
    unknown = [name for name in names if name and name not in CATEGORIES]
    shown = scope.register.inside if scope.register else ()
    accept = appraisal.scenario.accept
    accepted = [n for n in unknown[:_MOST_ACCEPTED] if is_accepted(n, accept)]
    others = [name for name in unknown if name not in accepted and not _are_received(name, scope)]
    likely = [n for n in others[:_MOST_ACCEPTED] if n in shown or sounds_like_the_network(n)]
    # They have one cause, so they make one question.
    for group in (*([name] for name in accepted), [n for n in others if n not in likely], likely):
        if group and (found := _gaw_in(appraisal, *group)):
            said = plural(
                "Category {shown} is not recognised, and is valued: {part}. Say what it is in"
                " {key}.",
                "The categories {shown} are not recognised, and are valued: {part}. Say what they"
                " are in {key}.",
                len(group),
                key=setting("register.categories"),
                shown=listing(map(quoted, group), _MOST_CATEGORIES_NAMED),
                part=found[1],
            )
            about = _THE_REST if len(group) > 1 else group[0]
            offered = _categories_for(group, scope) if scope.register else []
            yield (
                said if group is likely else ask(said, about, found[0], offered, if_it_matters=True)
            )
    if "building_pipes" in rows.categories and (found := _gaw_in(appraisal, "building_pipes")):
        part = found[1]
        yield warn(
            Text(
                "In-building pipes are valued ({part}), as Fakton advises. Article 1.1 of"
                " the Wet collectieve warmte excepts them.",
                part=part,
            ),
            [Answer(Text("Leave the in-building pipes out"), {"register.building_pipes": False})],
        )


def _are_received(name: str, scope: Scope) -> bool:
    """Tell a category such as "Subsidies", all of whose rows lower the GAW."""
    rows = scope.rows
    if scope.register is None or not says(name, "contribution"):
        return False
    return bool(((rows.amount <= 0) | rows.is_kind(*CONTRIBUTIONS))[rows.in_category(name)].all())


def _categories_for(names: list[str], scope: Scope) -> list[Answer]:
    """Offer what the unknown categories may be: all a part of the network, or each outside it."""
    inside = cells_mean(
        "categories", names[:_MOST_ACCEPTED], demarcation(scope.scenario.legal_ground).inside
    )
    label = Text("They are all parts of the network") if len(names) > 1 else inside.label
    # A class that held a heat source among other things must not bring that back.
    found = questions_among(scope.register.warnings if scope.register else ())
    kept_out = {each.about: True for each in found if each.about == "register.outside_by_words"}
    if kept_out:
        label = Text("{answer}; sources and office assets among the rows stay out", answer=label)
    offered = [Answer(label, {**inside.changes, **kept_out})]
    for name in names[:_MOST_CATEGORIES_NAMED]:
        if says(name, "contribution"):
            offered.append(cells_mean("kinds", [name], "subsidy"))
        else:
            offered += [cells_mean("categories", [name], key) for key in ("source", "other")]
    return offered


def _series(appraisal: Appraisal) -> Iterator[Text]:
    for key, timeline in appraisal.case.timelines.items():
        yield from timeline.warnings
        first = years_needed(appraisal.case, key)[0]
        if first < timeline.starts and not key.startswith("maintenance."):
            yield Text(
                "{key} starts in {starts} but is needed from {first}. The earlier years take its"
                " first entry.",
                key=setting(key),
                starts=timeline.starts,
                first=first,
            )
        is_rate = key.startswith(("regulation.", "parties.")) or key.endswith("leegloop")
        if is_rate and (highest := max(timeline.entries.values())) > _HIGHEST_USUAL_RATE:
            yield Text(
                "{key} reaches {highest} a year. Check the decimal point.",
                key=setting(key),
                highest=percent(highest, 1),
            )


def _settings(appraisal: Appraisal) -> Iterator[Text]:
    scenario = appraisal.scenario
    maintenance, connections = scenario.maintenance, scenario.connections
    if scenario.regulation.tariff_growth and not regime_of(scenario.regulation.tariff).uses_growth:
        yield Text(
            "{key} has no effect: it applies to the annuity tariff only.",
            key=setting("regulation.tariff_growth"),
        )
    layouts = appraisal.scope.register.layouts if appraisal.scope.register else ()
    if scenario.regulation.residual_values and not any("residual" in t.columns for t in layouts):
        yield Text(
            "{key} has no effect: no column of residual values was read.",
            key=setting("regulation.residual_values"),
        )
    upkeep = "plan" if maintenance.plan and not maintenance.expected else "expected"
    if upkeep == "plan" and not (appraisal.plan and appraisal.plan.maintenance):
        upkeep = "allowance"  # It stands in for the cost, so nothing is missing.
    stated = maintenance.model_fields_set
    for given, missing in (("allowance", upkeep), (upkeep, "allowance")):
        if getattr(maintenance, given) and missing not in stated:
            yield Text(
                "{given} is given but {missing} is not, so that counts as"
                " 0 and the whole amount enters the technical correction.",
                given=setting(f"maintenance.{given}"),
                missing=setting(f"maintenance.{missing}"),
            )
    handover, asked = appraisal.handover, [choice.about for choice in asked_choices(appraisal)]
    done = maintenance.backlog_done and "maintenance.backlog_done" not in asked
    backlog = maintenance.backlog if done else {}
    if handover.splits_year and (split := backlog.get(handover.year)):
        yield Text(
            "The backlog of {year}, {amount}, is split at the handover {when}: only {after} of it"
            " is in the technical correction. If all of it is still to be done, date it {next}.",
            year=handover.year,
            amount=euros(split),
            when=handover.when,
            after=percent(1 - handover.share, 1),
            next=handover.year + 1,
        )
    if past := [year for year in backlog if year <= handover.year - handover.splits_year]:
        yield Text(
            "The backlog of {past} falls before the handover. It is the transferor's cost, and no"
            " part of the technical correction.",
            past=listing(past),
        )
    observed = max(connections.actual) if isinstance(connections.actual, dict) else 0
    if connections.leegloop and (start := connections.leegloop_start or observed) < observed:
        yield Text(
            "Leegloop starts after {start}, while {key} runs to {observed}."
            " Losses that the table already holds count twice.",
            start=start,
            key=setting("connections.actual"),
            observed=observed,
        )
