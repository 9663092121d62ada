"""A simulated three-arm trial with gaps, rare levels and clusters, and a plan that asks for every model option."""

import numpy as np
import pandas as pd

HEAD = """
trialsap: 1
trial: {name: Every method, seed: 1}
data:
  id: id
  arm: arm
  control: Usual
  variables:
    arm: {type: category, levels: [Low, Usual, High]}
    site: {type: text}
    ward: {type: category, levels: [Closed, North, South, Rare]}
    male: {type: boolean}
    age: {type: number}
    dose: {type: number}
    ill: {type: boolean}
    rare: {type: boolean}
    score: {type: number}
    cost: {type: number}
    grade: {type: ordinal, levels: [None, Mild, Moderate, Severe]}
    falls: {type: integer}
    years: {type: number}
    days: {type: number}
    died: {type: boolean}
    left: {type: boolean}
    took: {type: boolean}
  tables:
    visits:
      time: week
      times: [1, 2, 4]
      variables: {pain: {type: number, column: "pain{week}"}}
derived:
  active: {levels: {Usual: arm == "Usual", Active: arm != "Usual"}}
populations:
  itt: {}
  older: {where: age > 45}
"""


def write_data(path, n=240, seed=1):
    random = np.random.default_rng(seed)
    arm, site, age = random.integers(3, size=n), random.integers(12, size=n), random.normal(60, 12, n).round()
    ward = random.choice(["North", "South", "Rare"], n, p=[0.5, 0.46, 0.04])
    risk = 0.3 * (arm != 1) + random.normal(0, 0.5, 12)[site] + (age - 60) / 40
    ends = random.exponential([30 * np.exp(-risk), np.full(n, 60), np.full(n, 80)])
    person = random.normal(size=n)
    columns = {
        "id": np.arange(n) + 1,
        "arm": np.array(["Low", "Usual", "High"])[arm],
        "site": [f"site {number}" for number in site],
        "ward": ward,
        "male": random.random(n) < 0.5,
        "age": age,
        "dose": random.uniform(0, 10, n).round(1),
        "ill": random.logistic(size=n) < risk - 1,
        "rare": (random.random(n) < 0.15) & (ward != "Rare"),
        "score": (10 + 2 * risk + random.normal(0, 2, n)).round(1),
        "cost": random.gamma(3, 300 * np.exp(risk / 2)).round(2),
        "grade": np.array(["None", "Mild", "Moderate", "Severe"])[
            np.digitize(risk + random.logistic(size=n), [-1, 0, 1])
        ],
        "falls": random.poisson(random.gamma(2, np.exp(risk))),
        "years": random.uniform(0.5, 2, n).round(2),
        "days": np.ceil(ends.min(axis=0)),
        "died": ends.argmin(axis=0) == 0,
        "left": ends.argmin(axis=0) == 1,
        "took": (arm != 1) & (random.random(n) < 0.7),
    }
    columns |= {f"pain{week}": (5 + risk * week / 2 + person + random.normal(size=n)).round(2) for week in (1, 2, 4)}
    frame = pd.DataFrame(columns)
    for name in ("male", "ill", "score", "cost", "grade", "pain1", "pain2", "pain4"):
        frame[name] = frame[name].mask(random.random(n) < 0.08)
    frame.to_csv(path, index=False)
