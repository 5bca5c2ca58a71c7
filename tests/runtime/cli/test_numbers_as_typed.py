import json

import pytest

LEVELS = ("--coverage=90", "--confidence=95")


@pytest.mark.parametrize("mean", ["-1e3", "-1000", "-.1e4"])
def test_a_negative_number_is_no_flag(cli, mean):
    result = cli("interval", *LEVELS, "--n=10", "--sd=1", "--mean", mean, "--json")
    assert json.loads(result.out)["mean"] == -1000


def test_a_grid_that_may_be_one_number_gets_a_note(cli):
    assert "write 2500" in cli("k", "2,500", *LEVELS).err
    assert cli("k", "5,10,200", *LEVELS).err == ""
