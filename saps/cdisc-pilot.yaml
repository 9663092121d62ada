# The CDISC SDTM/ADaM pilot study: two doses of xanomeline against placebo in Alzheimer's disease.
# This plan reproduces figures of the pilot's study report (docs/validation.md), under that report's table numbers.
# It is not the study's own SAP. The data is CDISC's, from a protocol of Eli Lilly's. Give the folder of ADaM datasets.
trialsap: 1
trial:
  name: CDISC pilot
  title: Transdermal xanomeline in mild to moderate Alzheimer's disease
  seed: 2006

data:
  file: adsl.xpt
  id: USUBJID
  arm: treatment
  control: Placebo
  variables:
    treatment: {type: category, column: TRT01PN, label: Treatment, levels: {0: Placebo, 54: Low dose, 81: High dose}}
    dose: {type: number, column: TRT01PN, label: Dose, unit: mg, reveals_arm: true}
    site: {type: category, column: SITEGR1, label: Pooled site, levels: [701, 703, 704, 705, 708, 709, 710, 713, 716, 718, 900]}
    age: {type: integer, label: Age, unit: years}
    sex: {type: category, label: Sex, levels: {F: Female, M: Male}}
    treated: {type: boolean, column: SAFFL, label: Safety population}
    evaluable: {type: boolean, column: EFFFL, label: Efficacy population}
    completed: {type: boolean, column: COMP24FL, label: Completed week 24}
  tables:
    adas:                                 # One record for each visit, with the last observation carried forward.
      file: adqsadas.csv
      rows: {PARAMCD: ACTOT, ANL01FL: Y, AVISITN: [8, 16, 24]}
      time: week
      times: [8, 16, 24]
      variables:
        week: {type: integer, column: AVISITN, label: Week}
        base: {type: number}
        change: {type: number, column: CHG, label: Change in ADAS-Cog}
        imputation: {type: category, column: DTYPE, levels: [LOCF]}
    cibic:
      file: adqscibc.xpt
      rows: {ANL01FL: Y, AVISITN: 24}
      variables:
        score: {type: integer, column: AVAL, range: [1, 7]}
    skin:
      file: adtte.xpt
      rows: {PARAMCD: TTDE}
      variables:
        days: {type: integer, column: AVAL}
        censored: {type: boolean, column: CNSR}
    events:
      file: adae.xpt
      rows: {TRTEMFL: Y}
      variables:
        organ_class: {type: text, column: AEBODSYS, label: System organ class}
        term: {type: text, column: AEDECOD, label: Preferred term}

derived:
  adas_0: {label: ADAS-Cog at baseline, expr: max(adas.base)}
  adas_change_24: {label: Change in ADAS-Cog at week 24, expr: "max(adas.change, where=adas.week == 24)"}
  adas.observed_change:
    label: Change in ADAS-Cog
    expr: adas.change if missing(adas.imputation) else none
    examples:
      - {given: {adas.change: 3, adas.imputation: none}, expect: 3}
      - {given: {adas.change: 3, adas.imputation: LOCF}, expect: none}
  cibic_24: {label: CIBIC+ at week 24, expr: max(cibic.score)}
  skin_days: {label: Time to the first skin event, unit: days, expr: max(skin.days)}
  skin_event: any(not skin.censored)

checks:
  One CIBIC+ record at week 24: count(cibic) <= 1
  One record of the time to a skin event: count(skin) == 1

populations:
  randomised: {label: All randomised}
  efficacy: {label: Efficacy population, where: evaluable}
  safety: {label: Safety population, where: treated}

methods:
  ancova: {use: linear, adjust: [site]}
  dose_response: {like: ancova, trend: dose}
  mmrm:
    use: repeated
    covariance: unstructured
    by_time: true
    adjust: [site]
    covariates_by_time: [adas_0]
    df: kenward_roger
    means: true
  median: {use: kaplan_meier, interval: linear}       # The study report's limits are linear, not log-log.
  against_placebo: {use: fisher, against_control: true}

outcomes:
  age: {variable: age, methods: [anova]}
  sex: {variable: sex, methods: [chi_square]}
  adas: {variable: adas_change_24, baseline: adas_0, population: efficacy, methods: [ancova, dose_response]}
  cibic: {variable: cibic_24, population: efficacy, methods: [ancova, dose_response]}
  adas_course: {variable: adas.observed_change, population: efficacy, methods: [mmrm]}
  skin: {label: First skin event, time: skin_days, event: skin_event, population: safety, methods: [median, log_rank]}

formats:
  arms: [Placebo, Low dose, High dose]

report:
  - {id: Table 14-1.01, kind: summary, title: Populations, rows: [treated, evaluable, completed]}
  - id: Table 14-2.01
    kind: summary
    title: Age and sex
    formats: {p_digits: 4, digits: {age: 2}, statistics: [mean_sd]}
    rows: [{variable: age, p: "{age.p}"}, {variable: sex, p: "{sex.p}"}]
    notes: P-values are from an analysis of variance for age, and Pearson's chi-square test for sex.
  - id: Table 14-3.01
    kind: effects
    title: ADAS-Cog at week 24, with the last observation carried forward
    formats: {digits: {default: 2}, outcome_statistics: [mean_sd]}
    outcomes: [adas]
    layout: rows
    estimates:
      - {methods: ancova, cell: "{estimate}, SE {se}", p_value: true}
      - {methods: dose_response, statistic: test, heading: Dose response}
  - {id: Table 14-3.02, like: Table 14-3.01, title: "CIBIC+ at week 24, with the last observation carried forward",
     outcomes: [cibic]}
  - id: Table 14-3.11
    kind: parts
    title: Change in ADAS-Cog to week 24, by repeated measures
    parts:
      - kind: effects
        title: Observed values, and differences at each visit
        outcomes: [adas_course]
        estimates: [{arm: Low dose}, {arm: High dose}]
      - kind: grid
        title: Averages over the three visits
        result: {outcome: adas_course, method: mmrm}
        formats: {p_digits: 4, digits: {default: 4}}
        columns:
          - {above: Least-squares mean, heading: Estimate (SE), statistic: least_squares_mean, cell: "{value} ({se})"}
          - {above: Least-squares mean, heading: df, statistic: least_squares_mean, cell: "{df}"}
          - {above: Difference from placebo, heading: Estimate (SE), statistic: mean_difference, cell: "{value} ({se})"}
          - {above: Difference from placebo, heading: df, statistic: mean_difference, cell: "{df}"}
          - {above: Difference from placebo, heading: P-value, statistic: mean_difference, cell: "{p}"}
        rows:
          - {label: Placebo, arm: Placebo}
          - {label: Low dose, arm: Low dose}
          - {label: High dose, arm: High dose}
      - kind: coefficients
        title: The whole model
        outcome: adas_course
        show: [estimate, se, p]
        formats: {digits: {default: 2, minus_2_log_likelihood: 6}}
  - id: Table 14-5.01
    kind: events
    title: Treatment-emergent adverse events
    table: events
    terms: [events.organ_class, events.term]
    population: safety
    methods: against_placebo
    at_least: 0.05
    order: frequency
  - id: Figure 14-1
    kind: parts
    title: Time to the first skin event
    formats: {p_digits: 4, digits: {median: 0}}
    parts:
      - {kind: survival, outcome: skin, every: 28}
      - {kind: effects, outcomes: [skin]}
