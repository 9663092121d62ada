"""A small trial, and its report as plain lists of texts."""

import tempfile
import textwrap
from datetime import UTC, datetime

from tests.support.running import check, execute, write
from trialsap.report import build_document
from trialsap.workflow.loading import load_plan
from trialsap.workflow.writing import shell_document

DICTIONARY = """\
trialsap: 1
trial: {name: Tiny}
data:
  id: patient
  arm: arm
  control: Placebo
  variables:
    arm: {type: category, levels: [Placebo, Active]}
    site: {type: category, label: Site, levels: [Leeds, York, Hull]}
    age: {type: integer, label: Age, unit: years}
    died: {type: boolean, label: Death}
    fall: {type: boolean, label: Fall}
    stab: {type: boolean, label: Stabbing}
    cause: {type: text, label: Cause}
  tables:
    visits:
      file: visits.csv
      time: day
      times: [1, 2]
      variables: {day: {type: number, label: Day}, sbp: {type: number, label: SBP}}
    events:
      file: events.csv
      variables:
        organ: {type: category, label: Organ, levels: [Heart, Lung, Skin]}
        term: {type: text, label: Term}
        serious: {type: boolean}
        onset: {type: date, label: Onset}
    screening:
      file: screening.csv
      linked: false
      variables: {site: {type: category, levels: [Leeds, York, Hull]}, eligible: {type: boolean}}
populations:
  itt: {label: Intention to treat}
  pp:
    label: Per protocol
    exclude: {Over 65: age > 65, Stabbed: stab}
"""

PARTICIPANTS = """\
patient,arm,site,age,died,fall,stab,cause
1,Active,Leeds,20,yes,yes,no,bleeding
2,Active,Leeds,30,no,yes,yes,
3,Active,York,40,no,no,no,
4,Active,York,50,no,no,no,
5,Active,York,,,,,
6,Placebo,Leeds,40,yes,yes,no,Sepsis
7,Placebo,Leeds,50,no,no,no,
8,Placebo,York,60,yes,no,no,bleeding
9,Placebo,York,70,no,no,yes,
"""

FILES = {
    "visits.csv": "patient,day,sbp\n1,1,100\n2,1,110\n3,1,120\n6,1,90\n7,1,100\n1,2,130\n2,2,134\n6,2,120\n7,2,122\n",
    "events.csv": """\
patient,organ,term,serious,onset
1,Heart,Arrest,yes,2024-03-02
1,Heart,Arrest,no,2024-03-01
1,Heart,Flutter,no,2024-03-05
2,Lung,Cough,yes,2024-01-09
2,Lung,,,
""",
    "screening.csv": "site,eligible\nLeeds,yes\nLeeds,yes\nLeeds,yes\nLeeds,no\nYork,yes\n",
}


def plan_with(rest):
    return DICTIONARY + textwrap.dedent(rest).lstrip("\n")


def faults(rest):
    return check(plan_with(rest))


def document(rest, data=PARTICIPANTS):
    run = execute(plan_with(rest), data, FILES)
    return build_document(run.plan, run.results, run.outputs, notes=run.notes, created=datetime(2024, 1, 1, tzinfo=UTC))


def shell(rest):
    with tempfile.TemporaryDirectory() as folder:
        return shell_document(load_plan(write(folder, "plan.yaml", plan_with(rest))))


def first_table(rest, data=PARTICIPANTS):
    return document(rest, data).sections[0].blocks[0]


def texts(rows):
    return [[cell.text for cell in row.cells] for row in rows]


def body(rest, data=PARTICIPANTS):
    return texts(first_table(rest, data).body)


def footnotes(table):
    """Every footnote, lettered or not, as one text."""
    lettered = [note for row in (*table.header, *table.body) for cell in row.cells for note in cell.notes]
    return " ".join([*lettered, *table.notes])
