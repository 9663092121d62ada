import pytest
from pydantic import ValidationError

from tests.support.intake import plan_of
from trialsap.plan.data import check_data_spec
from trialsap.plan.findings import Findings


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("type: category", "needs 'levels'"),
        ("type: category, levels: [A, A]", "listed twice"),
        ("type: category, levels: [A], missing: [a]", "both a value and under 'missing'"),
        ("type: boolean, levels: [A]", "Use 'codes'"),
        ("type: boolean, codes: {1: Yes}", "true or false"),
        ("type: integer, codes: {low: 0.5}", "a whole number"),
        ("type: number, range: [5, 1]", "Swap them"),
        ("type: date, range: [1, 2]", "not a date"),
        ("type: date, column: [d, t]", "only a datetime"),
    ],
)
def test_a_faulty_entry_is_refused(entry, words):
    with pytest.raises(ValidationError, match=words):
        plan_of(f"variables: {{x: {{{entry}}}}}")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("variables: {a.b: {type: text}}", "under 'column'"),
        ("variables: {a: {type: text, rows: {b: c}}}", "long: true"),
        ("long: true", "needs 'id'"),
        ("id: id\ntables: {t: {}}", "say where its rows are"),
        ("tables: {t: {file: t.csv}}", "Add data.id"),
        ("id: id\ntables: {t: {file: t.csv, times: [1]}}", "needs 'time'"),
        ("tables: {t: {time: day, times: [1], variables: {x: {type: text, column: 'x{week}'}}}}", '"x_{day}"'),
    ],
)
def test_entries_must_fit_together(data, words):
    check_data_spec(plan_of(data).data, findings := Findings())
    assert [words in str(error) for error in findings.errors] == [True]


def test_a_near_miss_of_a_time_zone_is_suggested():
    with pytest.raises(ValidationError, match="Did you mean 'Europe/London'"):
        plan_of("timezone: Europe/Londn")


def test_a_variable_can_be_marked_as_revealing_the_arm():
    data = plan_of("tables: {t: {variables: {units: {type: number, reveals_arm: true}, x: {type: text}}}}").data
    assert data.revealing() == {"t.units"}
