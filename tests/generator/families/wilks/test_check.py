import pytest

from stored import cell_error
from toltables_generate.catalogue import TABLES
from toltables_generate.store import Store
from toltables_generate.verify.routes import SCIPY


@pytest.mark.parametrize(("name", "column"), [("wilks-size", "n"), ("wilks-order", "order")])
@pytest.mark.parametrize("step", [-1, 1])
def test_a_wilks_number_off_by_one(name, column, step):
    row = Store().read(name)[-1]
    assert cell_error(SCIPY, TABLES[name], {**row, column: row[column] + step}) > 1
