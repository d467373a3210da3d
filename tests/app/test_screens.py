"""What the screens say and refuse, without a browser."""

import pytest

from tests.app.direct import Tab


@pytest.fixture
def tab(tmp_path):
    return Tab(tmp_path)


def test_a_tab_that_is_out_of_date_gets_no_dossier(tab):
    seen = tab.workspace.revision
    tab.enter("transfer_date", "2035")
    page = tab.act("run", job="value", suffix=".zip", revision=seen)
    assert "niets gedownload" in page.error.text.to("nl") and not page.run("file")
