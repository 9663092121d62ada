"""A made-up trial with many ways to give its allocation away, and the files of its runs."""

import csv
import html
import json
import re
import zipfile

import numpy as np

from tests.support.commands import trialsap

ARMS = ("Dummy", "Verum")

PLAN = """\
trialsap: 1
trial: {name: Made up, seed: 7, sap_version: 1.0}
data:
  id: patient
  arm: arm
  control: Dummy
  variables:
    arm: {type: category, levels: [Dummy, Verum]}
    received: {type: category, levels: [Dummy, Verum]}
    units: {type: integer, label: Units given, range: [0, 4], reveals_arm: true}
    any_unit: {type: boolean, column: units, codes: {0: false, 1: true, 2: true, 3: true, 4: true}}
    age: {type: number, label: Age}
    sex: {type: category, levels: [F, M]}
    died: {type: boolean, label: Death}
    score: {type: number}
  tables:
    doses: {file: doses.csv, reveals_arm: true, variables: {volume: {type: number}}}
derived:
  cost: 100 * units + age
  dosed: count(doses) > 0
  adherent: units > 0 if arm == "Verum" else units == 0
checks:
  no_units: {require: units == 0, where: arm == "Dummy", severity: warning}
populations:
  itt: {label: Everyone randomised}
  per_protocol: {where: adherent}
methods:
  ratio: {use: log_binomial, adjust: [sex], non_inferiority: {margin: 1.5, better: lower}}
  bayes_log_binomial: {use: bayes_log_binomial, prior: {Dummy: {beta: [7, 3]}}}
outcomes:
  death: {variable: died, methods: [ratio, bayes_log_binomial, fisher]}
  score: {variable: score, methods: [linear]}
  cost: {variable: cost, methods: [linear]}
subgroups:
  sex: {by: sex, outcomes: [score]}
  dosed: {by: dosed, outcomes: [score]}
sensitivity:
  per_protocol: {outcomes: [score], population: per_protocol}
  as_treated: {outcomes: [score], arm: received}
  shifted: {outcomes: [score], impute: {variables: [score], m: 2, delta: {score: {Verum: 1}}}}
  if_better: {outcomes: [score], adjust: [age], when: estimate(death) < 1}
formats: {arms: [Verum, Dummy]}
report:
  - id: Table 1
    kind: summary
    rows: [age, sex, units, any_unit, received, {variable: age, only: Verum}, {count: count(doses) > 1, label: Twice}]
  - id: Table 2
    kind: effects
    title: Verum against dummy
    outcomes: [death, score, cost]
    sensitivity: all
    notes: ["Control risk {control}.", "The ratio is {death}."]
    quotes: {control: {outcome: death, arm: Dummy, statistic: risk}}
  - {id: Table 3, kind: subgroups, outcome: score}
  - {id: Table 4, like: Table 1, population: per_protocol}
  - id: Listing 1
    kind: listing
    where: died
    by: arm
    sort: units
    columns: [patient, age, units, {member_of: per_protocol}]
"""
FIGURES = """\
  - {id: Figure 1, kind: consort, follow_up: [{label: In, population: itt}, {label: Kept, population: per_protocol}]}
  - {id: Figure 2, kind: box_plot, variable: [score, units]}
"""
SIZE = 45
ALLOCATION = tuple(int(number % 9 < 4) for number in range(SIZE))
"""20 in the second arm, and 25 in the first."""


def write_trial(folder, allocation=ALLOCATION, plan=PLAN, *, blinded=False):
    """The file is sorted by arm, and all that follows from the allocation does so. `blinded` leaves that out."""
    folder.mkdir(parents=True, exist_ok=True)
    draws, rows, doses = np.random.default_rng(1), [], ["patient,volume"]
    for number, arm in enumerate(allocation):
        units, score = arm * (1 + number % 3), "" if number % 11 == 0 else f"{draws.normal(10, 2):.1f}"
        own = [f"P{number:03}X", 30 + number, "FM"[number % 2], "yes" if number % 5 < 2 else "no", score]
        rows.append((arm, own + ([] if blinded else [ARMS[arm], ARMS[arm], units])))
        doses += [f"P{number:03}X,2"] * units
    header = "patient,age,sex,died,score" + ("" if blinded else ",arm,received,units")
    lines = [header, *(",".join(map(str, row)) for _, row in sorted(rows))]
    (folder / "data.csv").write_text("\n".join(lines) + "\n", newline="")
    if not blinded:
        (folder / "doses.csv").write_text("\n".join(doses) + "\n", newline="")
    (folder / "plan.yaml").write_text(plan, newline="")
    return folder / "plan.yaml", folder / "data.csv"


def write_key(folder, a, b):
    record = {"format": "trialsap masking key", "format_version": 1, "id": "k1", "arms": {"arm": {"A": a, "B": b}}}
    (folder / "masking-key.json").write_text(json.dumps(record))


def run_in(folder, *options):
    return trialsap("run", folder / "plan.yaml", folder / "data.csv", "--out", folder / "out", "--jobs", 1, *options)


def results_in(folder):
    with (folder / "out" / "results.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def words_in(path, part="word/document.xml"):
    """The text of a Word file, with a line for each paragraph."""
    with zipfile.ZipFile(path) as archive:
        paragraphs = archive.read(part).decode().split("</w:p>")
    text = "\n".join("".join(re.findall(r"<w:t(?: [^>]*)?>([^<]*)", one)) for one in paragraphs)
    return html.unescape(text).replace("\u00a0", " ")


def everything(folder, done):
    """All that a run wrote and printed, less the checksums of the data file and of the reports that show it."""
    found = {"console": (done.out + done.err).replace(str(folder), "").encode()}
    for path in (path for path in (folder / "out").rglob("*") if path.is_file()):
        if path.suffix == ".docx":
            with zipfile.ZipFile(path) as archive:
                found.update({name: archive.read(name) for name in archive.namelist()})
        else:
            found[path.name] = path.read_bytes()
    return {name: re.sub(rb'(SHA-256 |"sha256": ")[0-9a-f]+', b"", content) for name, content in found.items()}
