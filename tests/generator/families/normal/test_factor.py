from decimal import Decimal

import pytest

from stored import cell_error
from toltables_generate.catalogue import TABLES, compute_row
from toltables_generate.verify.routes import PROOF


@pytest.mark.parametrize(("name", "n"), [("two-sided", 10**6), ("one-sided", 10**5), ("equal-tailed", 10**5)])
@pytest.mark.usefixtures("prover")
def test_a_cell_far_beyond_the_grid_is_proved(name, n):
    row = compute_row(TABLES[name], {"n": Decimal(n), "coverage": Decimal("0.99"), "confidence": Decimal("0.9")})
    assert cell_error(PROOF, TABLES[name], row) is None
