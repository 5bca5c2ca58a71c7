from concurrent.futures import ThreadPoolExecutor

import pytest

from toltables_generate import parallel


@pytest.mark.parametrize(("system", "expected"), [("Windows", 61), ("Linux", 100)])
def test_windows_gets_no_more_workers_than_it_allows(monkeypatch, system, expected):
    asked = []
    monkeypatch.setattr(parallel.platform, "system", lambda: system)
    monkeypatch.setattr(parallel, "ProcessPoolExecutor", lambda count, *_: asked.append(count) or ThreadPoolExecutor(1))
    assert parallel.parallel_map(abs, range(-4000, 0), "", workers=100) == list(range(4000, 0, -1))
    assert asked == [expected]
