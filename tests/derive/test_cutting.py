import pytest

from tests.support.running import check, execute
from trialsap.core.problems import DataError
from trialsap.expr.literals import texts_of

PLAN = """
trialsap: 1
trial: {name: T}
data:
  id: id
  arm: arm
  control: C
  timezone: Europe/London
  variables:
    arm: {type: category, levels: [C, T]}
    entered: {type: datetime}
    died: {type: boolean}
    died_on: {type: date}
    cause: {type: text}
    seen_on: {type: date}
  tables:
    visits: {file: visits.csv, time: day, times: [7, 28], variables: {day: {type: integer}, sbp: {type: number}}}
    events: {file: events.csv, time: onset, variables: {onset: {type: date}}}
derived:
  entry_day: date(entered)
  follow_up: days(entry_day, coalesce(died_on, seen_on, cutoff()))
  harms: count(events)
checks: {Plausible: visits.sbp < 300}
design:
  cutoff:
    entry: entered
    events: {died: died_on}
    dated:
      cause: died_on
      visits: add_days(entry_day, visits.day)
    censor: seen_on
"""
DATA = """
id,arm,entered,died,died_on,cause,seen_on
late,C,2020-07-01 00:30,no,,,2020-09-01
a,C,2020-06-01 10:00,yes,2020-06-30,Sepsis,
b,T,2020-06-10 10:00,yes,2020-07-01,Stroke,
c,T,2020-06-30 23:59,no,,,2020-09-01
"""
FILES = {
    "visits.csv": "id,day,sbp\nlate,7,999\nb,28,130\nb,7,120\na,7,110\n",
    "events.csv": "id,onset\nb,2020-06-30\nb,2020-07-01\nc,2020-07-05\n",
}


@pytest.fixture(scope="module")
def dataset():
    return execute(PLAN, DATA, FILES, cutoff="2020-06-30").dataset


def texts(dataset, name):
    return texts_of(dataset.column(name), None)


def test_those_who_entered_after_the_local_day_are_left_out_and_counted(dataset):
    assert dataset.ids == ("a", "b", "c")
    assert "Left out: 1 participant who entered after 2020-06-30." in [note.message for note in dataset.notes]


def test_a_later_event_has_not_happened_and_what_it_dates_is_missing(dataset):
    assert texts(dataset, "died") == ["true", "false", "false"]
    assert texts(dataset, "cause") == ["Sepsis", "", ""]


def test_follow_up_ends_at_the_cutoff(dataset):
    assert texts(dataset, "seen_on") == ["", "", "2020-06-30"]
    assert texts(dataset, "follow_up") == ["29", "20", "0"]


def test_later_rows_are_not_seen(dataset):
    assert texts(dataset, "visits.sbp") == ["110", "", "120", "", "", ""]
    assert texts(dataset, "harms") == ["0", "1", "0"]


def test_with_no_cutoff_the_function_is_missing():
    dataset = execute(PLAN, DATA.replace("2020-09-01", ""), {**FILES, "visits.csv": "id,day,sbp\n"}).dataset
    assert texts(dataset, "follow_up") == ["", "29", "21", ""]


def test_what_has_no_date_is_named():
    plan = PLAN.replace("      visits: add_days(entry_day, visits.day)\n", "")
    notes = " ".join(map(str, execute(plan, DATA.replace("2020-07-01,S", ",S"), FILES, cutoff="2020-06-30").notes))
    assert "does not date them: visits." in notes
    assert "their date is missing: died (1 value) and cause (1 value)." in notes


def test_everyone_needs_a_date_of_entry():
    with pytest.raises(DataError, match="no date of entry"):
        execute(PLAN, DATA.replace("2020-06-10 10:00", ""), FILES, cutoff="2020-06-30")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("entry: entered", "entry: died", "must be a date"),
        ("{died: died_on}", "{cause: died_on}", "List it under 'dated'"),
        ("cause: died_on", "harms: died_on", "'harms' is derived"),
        ("cause: died_on", "died*: died_on", "listed twice"),
        ("cause: died_on", "caus: died_on", "Did you mean 'cause'"),
    ],
)
def test_faults_of_the_section(old, new, message):
    assert message in " ".join(check(PLAN.replace(old, new)))
