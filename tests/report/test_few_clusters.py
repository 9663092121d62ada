"""The uncorrected sandwich is too narrow with few clusters, and the table says so."""

from datetime import UTC, datetime

import pytest

from tests.support.reporting import footnotes
from tests.support.running import execute
from tests.support.trials import data, plan
from trialsap.report import build_document

SECTIONS = """
    methods: {m: {use: negative_binomial, cluster: age}}
    outcomes: {y: {variable: score, methods: [m]}}
    subgroups: {sex: {by: sex, outcomes: [y]}}
    report: [{id: A, kind: effects, outcomes: [y]}, {id: B, kind: subgroups, outcome: y}]
"""


@pytest.mark.parametrize(("clusters", "warned"), [(39, True), (40, False)])
def test_each_table_warns_of_fewer_than_forty(clusters, warned):
    people = [(1, ("Placebo", "Active")[i % 2], "", i * i % 11, i % clusters, "FM"[i // 2 % 2]) for i in range(120)]
    run = execute(plan(SECTIONS), data(*people))
    document = build_document(run.plan, run.results, run.outputs, notes=run.notes, created=datetime.now(UTC))
    said = [f"only {clusters} clusters" in footnotes(section.blocks[0]) for section in document.sections[:2]]
    assert said == [warned, warned]
