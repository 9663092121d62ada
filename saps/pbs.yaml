# PBS: positive behaviour support for people with intellectual disability (Hassiotis and colleagues, BMC Psychiatry 2014;14).
# A small plan that derives QALYs and costs from a long file, not the trial's own. The data is public, as `PBS` in Andrea
# Gabrio's R package missingHE; docs/saps/economic-examples.md shows how to get it.
trialsap: 1
trial: {name: PBS, title: Positive behaviour support, seed: 2014}

data:
  id: id
  arm: treatment
  control: Control
  long: true
  variables:
    treatment: {type: category, column: trt, label: Treatment, levels: {1: Control, 2: Intervention}}
    site: {type: integer, label: Site, range: [1, 23]}
    baseline_utility: {type: number, column: e, rows: {time: 1}, label: Baseline utility, range: [-0.6, 1]}
  tables:
    visits:
      time: month
      times: [0, 6, 12]
      variables:
        month: {type: number, column: time, label: Month, codes: {1: 0, 2: 6, 3: 12}}
        utility: {type: number, column: e, label: Utility, range: [-0.6, 1]}
        cost: {type: number, column: c, label: Cost, unit: £, range: [0, 100000]}

derived:
  qalys:
    label: QALYs
    expr: auc(visits.utility, complete=true) / 12
    examples:
      - {given: {visits: [{month: 0, utility: 0.2}, {month: 6, utility: 0.6}, {month: 12, utility: 0.8}]}, expect: 0.55}
      - {given: {visits: [{month: 0, utility: 0.2}, {month: 12, utility: 0.8}]}, expect: none}
  cost: {label: Cost over 12 months, unit: £, expr: "sum(visits.cost, where=visits.month > 0, complete=true)"}

populations:
  randomised: {label: All randomised}
  completers: {label: Completers, where: count(visits.utility) == 3 and count(visits.cost) == 3}

methods:
  by_site: {use: linear, random: site}       # sites were randomised, so a bootstrap of participants would not do

outcomes:
  qalys: {variable: qalys, baseline: baseline_utility, population: completers, methods: by_site}
  cost: {variable: cost, population: completers, methods: by_site}

formats:
  digits: {visits.utility: 2, qalys: 3, cost: 0}
  statistics: mean_sd

report:
  - {id: Table 1, kind: summary, title: Participants, rows: [{exclusions: completers}]}
  - {id: Table 2, kind: summary, title: Utility and cost at each visit, population: completers, rows: [visits.utility, visits.cost]}
  - {id: Table 3, kind: effects, title: QALYs and costs, outcomes: [qalys, cost]}
