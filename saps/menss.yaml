# MenSS: a website to promote safer sex, against usual care (Bailey and colleagues, Health Technology Assessment 2016;20).
# A small cost-effectiveness plan to learn from, not the trial's own. The data is public, as `MenSS` in Andrea Gabrio's
# R package missingHE; docs/saps/economic-examples.md shows how to get it.
trialsap: 1
trial: {name: MenSS, title: Men's Safer Sex pilot trial, seed: 2016}

data:
  id: id
  arm: treatment
  control: Control
  variables:
    treatment: {type: category, column: trt, label: Treatment, levels: {1: Control, 2: Intervention}}
    age: {type: integer, label: Age, unit: years, range: [16, 80]}
    baseline_utility: {type: number, column: u.0, label: Baseline utility, range: [-0.6, 1]}
    qalys: {type: number, column: e, label: QALYs, range: [-0.6, 1]}
    cost: {type: number, column: c, label: Total cost, unit: £, range: [0, 5000]}

populations:
  randomised: {label: All randomised}
  completers: {label: Completers, where: not missing(qalys) and not missing(cost)}

methods:
  value: {use: cost_effectiveness, adjust_effect: [baseline_utility], thresholds: [20000]}

outcomes:
  qalys: {variable: qalys, baseline: baseline_utility, population: completers, methods: linear}
  cost: {variable: cost, population: completers, methods: linear}
  value: {label: Cost per QALY, cost: cost, effect: qalys, population: completers, methods: value}

formats:
  digits: {baseline_utility: 2, qalys: 3, cost: 0}

report:
  - {id: Table 1, kind: summary, title: Participants, rows: [age, baseline_utility, {exclusions: completers}]}
  - {id: Table 2, kind: summary, title: Completers at baseline, population: completers, rows: [age, baseline_utility]}
  - {id: Table 3, kind: effects, title: QALYs and costs, outcomes: [qalys, cost]}
  - {id: Table 4, kind: effects, title: Cost-effectiveness, outcomes: [value]}
  - {id: Figure 1, kind: cost_effectiveness_plane, outcome: value}
