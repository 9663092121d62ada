"""A simulated three-arm trial with gaps, rare levels and clusters, and a plan with every method that R refits."""

import numpy as np
import pandas as pd

PLAN = """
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
  rare_death: {expr: died and rare}
  active: {levels: {Usual: arm == "Usual", Active: arm != "Usual"}}
populations:
  itt: {}
  older: {where: age > 45}
covariates: {design: [ward, age]}
methods:
  odds: {use: logistic, adjust: design, standardise: true, means: true}
  odds_lr: {use: logistic, adjust: design, test: likelihood_ratio, confidence: 0.9}
  odds_random: {use: logistic, adjust: [age], random: site}
  odds_gee: {use: logistic, adjust: [age], cluster: site}
  odds_chosen: {use: logistic, select: {from: [age, male, ward], rule: forward, p: 0.3}}
  odds_spline: {use: logistic, interaction: {variable: age, knots: 3, at: [50, 70]}}
  odds_trend: {use: logistic, trend: {variable: dose, per: 2}}
  firth: {use: firth_logistic, adjust: [ward]}
  exact: {use: exact_logistic, strata: [male]}
  ratio: {use: log_binomial, adjust: [male], non_inferiority: {margin: 2, better: lower}}
  ratio_robust: {use: poisson_robust, adjust: design}
  difference: {use: identity_binomial, adjust: [male], information: expected}
  difference_robust: {use: linear_robust, adjust: design}
  stratified: {use: cmh, strata: [male]}
  complier: {use: cace, received: took, adjust: [age]}
  mean: {use: linear, adjust: design, means: true, checks: [normality]}
  mean_random: {use: linear, adjust: [age], random: site}
  mean_logged: {use: linear, transform: log}
  welch: {use: t_test, variance: unequal}
  mean_ratio: {use: gamma, adjust: [age]}
  shift: {use: proportional_odds, adjust: [age], checks: [proportional_odds]}
  rate: {use: poisson, adjust: [age], robust: true}
  dispersed: {use: negative_binomial, adjust: [age]}
  hazard: {use: cox, adjust: design, checks: [proportional_hazards]}
  hazard_strata: {use: cox, strata: [male], ties: efron, cluster: site}
  curve: {use: kaplan_meier, at: [10, 30]}
  area: {use: restricted_mean, at: [30]}
  incidence: {use: cumulative_incidence, at: [10, 30]}
  subhazard: {use: fine_gray, adjust: design}
  mmrm: {use: repeated, covariance: unstructured, by_time: true, df: kenward_roger, adjust: [age], means: true}
  serial: {use: repeated, covariance: ar1, df: satterthwaite}
  value: {use: cost_effectiveness, adjust_cost: [age], adjust_effect: [male], draws: 100, thresholds: [500]}
outcomes:
  ill:
    variable: ill
    methods: [odds, odds_lr, odds_random, odds_gee, odds_chosen, odds_spline, odds_trend, ratio, ratio_robust,
              difference, difference_robust, stratified, chi_square, fisher, chi_square_or_fisher, wilson, newcombe]
  rare: {variable: rare, methods: [odds, firth, exact, fragility_index]}
  score:
    variable: score
    methods: [mean, mean_random, welch, cohens_d, anova, mann_whitney, hodges_lehmann, kruskal_wallis]
  taken: {variable: score, arm: active, control: Usual, methods: [complier]}
  cost: {variable: cost, methods: [mean_ratio, mean_logged]}
  grade: {variable: grade, methods: [shift, stratified]}
  falls: {variable: falls, exposure: years, methods: [rate, dispersed]}
  death: {time: days, event: died, methods: [hazard, hazard_strata, curve, area, log_rank]}
  rare_death: {time: days, event: rare_death, competing: left, methods: [subhazard]}
  death_or_leaving: {time: days, event: died, competing: left, methods: [incidence, subhazard]}
  pain: {variable: visits.pain, methods: [mmrm, serial, welch]}
  wins: {hierarchy: [{time: days, event: died}, {variable: score, better: higher}], methods: [win_ratio]}
  economy: {cost: cost, effect: score, methods: [value]}
subgroups:
  sex: {by: male, outcomes: [ill], methods: [odds, odds_lr]}
  ward: {by: ward, outcomes: [death], methods: [hazard, curve]}
sensitivity:
  older: {outcomes: [grade], population: older}
  worst: {outcomes: [rare], methods: [odds], redefine: {rare: rare or age > 80}}
  imputed: {outcomes: [score], methods: [mean, anova], impute: {variables: [score], predictors: [age, ward], m: 3}}
report:
  - id: Baseline
    kind: summary
    title: Baseline
    rows: [age, male, ward, site, visits.pain, {variable: falls, show: levels, levels: [0, 1, 40]}]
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
        "days": np.floor(ends.min(axis=0)),
        "died": ends.argmin(axis=0) == 0,
        "left": ends.argmin(axis=0) == 1,
        "took": (arm != 1) & (random.random(n) < 0.7),
    }
    columns |= {f"pain{week}": (5 + risk * week / 2 + person + random.normal(size=n)).round(2) for week in (1, 2, 4)}
    frame = pd.DataFrame(columns)
    for name in ("male", "ill", "score", "cost", "grade", "pain1", "pain2", "pain4"):
        frame[name] = frame[name].mask(random.random(n) < 0.08)
    frame.to_csv(path, index=False)
