from valuation.cli import console, pages
from valuation.cli.deliver import deliver


def command(
    scenario: console.ScenarioFile,
    as_json: console.AsJson = False,
    wacc: console.WaccOption = None,
    output: pages.PageOption = None,
) -> None:
    """Value every kavel in a company's register."""
    from valuation.appraisal.kavels import kavels_study

    pages.check_page(output)
    deliver("kavels", kavels_study(console.open_scenario(scenario, wacc)), as_json, output)
