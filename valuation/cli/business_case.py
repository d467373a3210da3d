from valuation.cli import console, pages
from valuation.cli.deliver import deliver


def command(
    scenario: console.ScenarioFile,
    as_json: console.AsJson = False,
    output: pages.PageOption = None,
    wacc: console.WaccOption = None,
    kavel: console.KavelOption = None,
) -> None:
    """Work out the NPV, residual value and funding gap."""
    from valuation.studies.business_case.business_case import business_case

    pages.check_page(output)
    case = business_case(console.open_scenario(scenario, wacc, kavel))
    deliver("business_case", case, as_json, output)
