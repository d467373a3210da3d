from valuation.cli import console


def command(
    scenario: console.ScenarioFile, as_json: console.AsJson = False, wacc: console.WaccOption = None
) -> None:
    """Value every kavel in a company's register."""
    from valuation.appraisal.kavels import kavels_study
    from valuation.reports.json.value import records
    from valuation.reports.terminal.kavels import render

    study = kavels_study(console.open_scenario(scenario, wacc))
    if as_json:
        console.answer_in_json({"kavels": records(study.table)}, study.warnings)
    else:
        console.answer(render(study.table), study.warnings)
