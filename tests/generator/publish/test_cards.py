import pytest

from published import ROOT


@pytest.mark.parametrize("paper", ["a4", "letter"])
@pytest.mark.parametrize(
    ("name", "figures"), [("structural-testing", ("2.327", "3.668", "2.104")), ("composites", ("6.156", "299"))]
)
def test_a_standards_card_is_one_sheet_and_claims_no_conformity(cli, typeset, pdf_text, tmp_path, name, figures, paper):
    card = ROOT / "examples" / f"{name}-card.toml"
    assert cli("handbook", "--config", card, "--out", tmp_path, "--paper", paper, "--no-pdf").status == 0
    text = pdf_text(typeset(tmp_path / "handbook.tex"))
    assert text.count("\f") == 1
    assert all(words in text for words in (*figures, "conformity", "second-hand"))
