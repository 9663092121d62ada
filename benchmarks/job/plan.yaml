# A made-up trial of rehabilitation after a fall, for benchmarks/against_r.py. analysis.R does the same work.
trialsap: 1
trial: {name: Benchmark, seed: 1}

data:
  id: id
  arm: arm
  control: Control
  variables:
    arm: {type: category, levels: [Control, Exercise]}
    site: {type: integer, range: [1, 80]}
    age: {type: integer, label: Age, unit: years, range: [60, 100]}
    sex: {type: category, label: Sex, levels: [Female, Male]}
    home: {type: category, label: Lives, levels: [Alone, Family, Care]}
    mobility_0: {type: number, label: Mobility at baseline}
    mobility: {type: number, label: Mobility at 6 months}
    fell: {type: boolean, label: Fell again}
    admitted: {type: boolean, label: Admitted to hospital}
    independence: {type: ordinal, label: Independence, levels: [Bedbound, Assisted, Aided, Free]}
    visits: {type: integer, label: Visits to a doctor, range: [0, 500]}
    days: {type: integer, label: Follow-up, unit: days, range: [1, 730]}
    died: {type: boolean, label: Died}

covariates:
  planned: [age, sex, mobility_0]

methods:
  odds: {use: logistic, adjust: planned}
  odds_by_site: {like: odds, random: site}
  risk: {use: poisson_robust, adjust: planned}
  means: {use: linear, adjust: planned}
  shift: {use: proportional_odds, adjust: planned}
  rate: {use: poisson, adjust: planned, robust: true}
  hazard: {use: cox, adjust: planned, ties: efron}

outcomes:
  fell: {variable: fell, methods: [odds, odds_by_site, risk]}
  admitted: {variable: admitted, methods: [odds, odds_by_site, risk]}
  mobility: {variable: mobility, methods: [means]}
  independence: {variable: independence, methods: [shift]}
  visits: {variable: visits, exposure: days, methods: [rate]}
  death: {label: Death, time: days, event: died, methods: [hazard]}

subgroups:
  sex: {by: sex, outcomes: [fell], methods: [odds]}
  home: {like: sex, by: home}

sensitivity:
  imputed:
    outcomes: [mobility]
    impute: {variables: [fell, mobility], predictors: [age, sex, home, mobility_0, admitted], m: 25}

report:
  - {id: Table 1, kind: summary, title: Baseline, rows: [age, sex, home, mobility_0]}
  - {id: Table 2, kind: effects, title: Outcomes, outcomes: [fell, admitted, mobility, independence, visits, death], sensitivity: all}
  - {id: Table 3, kind: subgroups, title: Subgroups, outcome: fell}
