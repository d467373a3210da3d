from valuation.cli import console, pages


def command(
    scenario: console.ScenarioFile,
    as_json: console.AsJson = False,
    output: pages.PageOption = None,
    lang: pages.LangOption = pages.Lang.nl,
    wacc: console.WaccOption = None,
    kavel: console.KavelOption = None,
) -> None:
    """Work out the NPV, residual value and funding gap."""
    from valuation.reports.json.studies import business_case_document
    from valuation.reports.terminal.business_case import render
    from valuation.studies.business_case.business_case import business_case

    pages.check_page(output)
    case = business_case(console.open_scenario(scenario, wacc, kavel))
    if output:
        from valuation.reports.html.studies import business_case_page

        pages.write_page(output, business_case_page(case, lang.value), case._appraisal.sources)
    if as_json:
        console.answer_in_json(business_case_document(case), case.warnings)
    else:
        console.answer(render(case), case.warnings)
