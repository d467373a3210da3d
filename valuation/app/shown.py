"""The parts of the content model that each screen shows."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from valuation.app.workspace import Standing
from valuation.appraisal.assurance import BOOKS
from valuation.appraisal.assurance import assurance as assurance
from valuation.appraisal.result import Result, appraisal_of
from valuation.appraisal.signing import REQUIRED as REQUIRED
from valuation.base.errors import InputError
from valuation.base.findings import Question, without_questions
from valuation.base.messages import Text, euros, joined, plural, quoted
from valuation.importers.register.model import Register
from valuation.reports.content import business_case, register
from valuation.reports.content import model as m
from valuation.reports.content import negotiation as negotiation
from valuation.reports.content.diligence import adjustment_parts, plan_parts
from valuation.reports.content.value import build_up, methods, scope, steps, summary, tariffs
from valuation.reports.content.value.holdings import holdings
from valuation.settings.register import LIFE_FIELDS
from valuation.studies.business_case.business_case import beside_long_lives
from valuation.studies.business_case.result import BusinessCase

headline, bridge = summary.headline, build_up.chart


def _blocks(*parts: m.Part) -> list[m.Block]:
    return list(m.shown(parts, "page"))


def build_up_table(result: Result) -> steps.Opened:
    table, keys = build_up.table(result), {str(title): key for key, title in steps.TITLES.items()}
    titles = (str((row.cells if isinstance(row, m.Row) else row)[0]) for row in table.rows)
    places: list[Mapping[str, object]] = [{"step": keys[x]} if x in keys else {} for x in titles]
    return steps.Opened(table, places)


def value(result: Result) -> list[m.Block]:
    return _blocks(build_up.open_choices(result), summary.key_figures(result))


def through_the_years(result: Result) -> list[m.Block]:
    appraisal = appraisal_of(result)
    in_time = [
        *tariffs.chapter(appraisal, holdings(appraisal)),
        *tariffs.between_the_parties(appraisal),
    ]
    return _blocks(
        m.Section(Text("The GAW and the tariffs"), in_time),
        m.Section(Text("The methods side by side"), [*methods.chapter(result)]),
        m.Section(Text("The corrections"), [*tariffs.corrections(result)]),
    )


def in_short(read: Register) -> Text:
    """Name the three columns that decide the value, since a wide file hides some."""
    columns, years = read.layout.columns, read.rows["year"]
    life = next((columns[name] for name in LIFE_FIELDS if name in columns), None)
    return joined(
        [
            plural(
                "One row, of {amount}, from {first}.",
                "{count} rows, of {amount} in all, from {first} to {last}.",
                len(years),
                amount=euros(float(read.rows["amount"].sum())),
                first=int(years.min()),
                last=int(years.max()),
            ),
            Text(
                "The year comes from {year}, and the cost from {cost}.",
                year=quoted(columns["year"]),
                cost=quoted(columns["amount"]),
            ),
            life and Text("The life comes from {life}.", life=quoted(life)),
        ]
    )


def reading(standing: Standing) -> list[m.Block]:
    parts = [*register.document(standing.register).parts] if standing.register else []
    if standing.result:
        left_out = scope.brief(appraisal_of(standing.result).scope, False)
        parts.append(m.Section(Text("What was valued"), [*left_out]))
    return _blocks(*parts)


def plan(result: Result) -> list[m.Block]:
    return _blocks(*plan_parts(appraisal_of(result)))


def plan_questions(result: Result) -> list[Question]:
    """Those that its reader asks, and those on how it fits the other settings."""
    own = appraisal_of(result).plan
    asked = {getattr(each, "about", None) for each in own.warnings} if own else set()
    return [
        x for x in result.questions if x.about in asked or x.about.startswith(("plan", "maint"))
    ]


def beside_the_register(standing: Standing) -> list[Question]:
    """The questions that the assumptions raise."""
    read = standing.register.warnings if standing.register else ()
    asked = {getattr(each, "about", None) for each in read} | {BOOKS}
    return [question for question in standing.questions if question.about not in asked]


def adjustments(result: Result) -> list[m.Block]:
    return _blocks(*adjustment_parts(appraisal_of(result)))


@lru_cache(maxsize=1)
def case_of(result: Result) -> BusinessCase | InputError:
    try:
        return beside_long_lives(appraisal_of(result))
    except InputError as error:
        return error


def case_questions(standing: Standing) -> Sequence[Question]:
    """The valuation's questions, with those that only its business case asks."""
    found = case_of(standing.result) if standing.result else None
    return found.questions if isinstance(found, BusinessCase) else standing.questions


def case(result: Result) -> list[m.Block]:
    if isinstance(found := case_of(result), InputError):
        return [m.Note(found.text, "notice")]
    table = business_case.key_figures(found)
    own = [each for each in without_questions(found.warnings) if each not in result.warnings]
    return _blocks(
        table,
        m.Items(own, "warnings"),
        *found.notes,
        business_case.overrun_table(appraisal_of(result)),
    )
