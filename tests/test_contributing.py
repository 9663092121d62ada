import re
from pathlib import Path

from tests.support.running import run
from tests.support.trials import data, plan
from trialsap.methods import methods, statistics


def test_the_method_shown_in_contributing_works_in_a_plan(monkeypatch):
    guide = (Path(__file__).parents[1] / "CONTRIBUTING.md").read_text("utf-8")
    module = {}
    exec(re.search(r"```python\n(.*?)```", guide, re.S)[1], module)
    monkeypatch.setitem(statistics(), "median_difference", module["MEDIAN_DIFFERENCE"])
    monkeypatch.setitem(methods(), "median_difference", module["METHODS"][0])
    rows = data(*((1, "Placebo", "", y) for y in (1, 2, 9)), *((1, "Active", "", y) for y in (4, 7, 8)))
    results = run(plan("outcomes: {score: {variable: score, methods: [median_difference]}}"), rows)
    assert [row.value for row in results.where(statistic="median_difference")] == [5]
