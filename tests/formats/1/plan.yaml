trialsap: 1
include: unit.yaml
trial: {name: Sample, sap_version: 1.10, seed: 7}

data:
  id: patient
  arm: treatment
  control: Placebo
  variables:
    treatment: {type: category, column: rx, levels: {0: Placebo, 1: Active}}
    age: {type: integer, label: Age, unit: years, range: [18, 99]}
    entered: {type: date}
    died: {type: boolean, label: Death}
    followed: {type: integer, unit: days, range: [1, 90]}
    mood: {type: integer, range: [0, 3], items: 2}
  tables:
    visits:
      time: week
      times: 2 to 4 by 2
      variables: {sbp: {type: integer, column: "sbp_{week}", range: [60, 240]}}

derived:
  band: {expr: age_band(age), examples: [{given: {age: 65}, expect: 65 or over}]}
  score: sum_of(mood, complete=true)

populations:
  itt: {label: Intention to treat}
  scored: {exclude: {No score: missing(score)}}

methods:
  ratio: {use: log_binomial, adjust: [band], fallback: [{use: poisson_robust}]}

outcomes:
  death: {variable: died, methods: [ratio, fisher]}
  survival: {label: Time to death, time: followed, event: died, methods: [cox]}
  measures: {variables: [score, visits.sbp], methods: [linear]}

subgroups:
  age: {by: band, outcomes: [death]}

sensitivity:
  scored: {outcomes: [death], population: scored}

report:
  - {id: Table 1, kind: summary, title: Baseline characteristics, rows: [age, band]}
  - {id: Table 2, kind: effects, title: Outcomes, outcomes: [death, survival, measures], sensitivity: all}
  - {id: Table 3, kind: subgroups, title: Subgroups, outcome: death}
