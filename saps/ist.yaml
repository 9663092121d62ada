# The International Stroke Trial (Lancet 1997;349:1569-81): aspirin, heparin, both or neither, in a factorial design.
# This plan reproduces published figures (docs/validation.md). It is not the trial's own SAP.
# The data is the IST Collaborative Group's: Sandercock P, Niewada M, Czlonkowska A (2011), International Stroke Trial
# database (version 2), University of Edinburgh, doi:10.7488/ds/104.
trialsap: 1
trial:
  name: International Stroke Trial
  title: Aspirin, subcutaneous heparin, both or neither after acute ischaemic stroke
  seed: 1997

data:                                     # The file has no identifier, so a participant is known by their row.
  arm: aspirin
  control: No aspirin
  variables:
    aspirin: {type: category, column: RXASP, label: Aspirin, levels: {N: No aspirin, Y: Aspirin}}
    heparin: {type: category, column: RXHEP, label: Heparin, reveals_arm: true,
              levels: {N: No heparin, L: Heparin, M: Heparin, H: Heparin}}
    heparin_dose: {type: ordinal, column: RXHEP, label: Dose of heparin, reveals_arm: true,
                   levels: {N: No heparin, L: Low dose, M: Medium dose, H: Medium dose}}   # H is the pilot phase's M
    age: {type: integer, label: Age, unit: years, range: [16, 110]}
    sex: {type: category, label: Sex, levels: {F: Female, M: Male}}
    delay: {type: integer, column: RDELAY, label: Time since onset, unit: hours, range: [0, 48]}
    sbp: {type: integer, column: RSBP, label: Systolic blood pressure, unit: mmHg}
    conscious: {type: category, column: RCONSC, label: Conscious level, levels: {F: Alert, D: Drowsy, U: Unconscious}}
    syndrome:
      type: category
      column: STYPE
      label: Stroke syndrome
      levels: {TACS: Total anterior, PACS: Partial anterior, POCS: Posterior, LACS: Lacunar, OTH: Other}
    fibrillation: {type: boolean, column: RATRIAL, label: Atrial fibrillation}             # not asked in the pilot phase
    scanned: {type: boolean, column: RCT, label: CT before randomisation}
    known_14: {type: boolean, column: SET14D, label: Status known at 14 days}
    dead_14: {type: boolean, column: ID14, label: Death}
    ischaemic_14: {type: boolean, column: ISC14}
    unknown_type_14: {type: boolean, column: NK14}
    haemorrhagic_14: {type: boolean, column: H14, label: Haemorrhagic stroke}
    bleed_14: {type: boolean, column: TRAN14, label: Transfused or fatal extracranial bleed}
    state:
      type: ordinal
      column: OCCODE
      label: State at 6 months
      levels: {1: Dead, 2: Dependent, 3: Independent but not recovered, 4: Recovered}
      missing: [0, 9]

derived:
  recurrence_14:                          # The paper counts a stroke of unknown type as ischaemic.
    label: Recurrent ischaemic stroke
    expr: ischaemic_14 or unknown_type_14
    examples: [{given: {ischaemic_14: false, unknown_type_14: true}, expect: true}]
  poor_outcome:
    label: Dead or dependent
    expr: state <= "Dependent"
    examples:
      - {given: {state: Dependent}, expect: true}
      - {given: {state: Independent but not recovered}, expect: false}
      - {given: {state: none}, expect: none}

populations:
  randomised: {label: All randomised}
  day_14: {label: Participants with data at 14 days, where: known_14}

methods:
  difference: {use: identity_binomial}
  odds: {use: logistic}

outcomes:
  death: {variable: dead_14, population: day_14, methods: [difference, chi_square]}
  recurrence: {like: death, variable: recurrence_14}
  haemorrhage: {like: death, variable: haemorrhagic_14}
  bleed: {like: death, variable: bleed_14}
  poor: {variable: poor_outcome, methods: [difference, chi_square]}

subgroups:                                # A factorial analysis assumes that the two treatments do not interact.
  heparin: {by: heparin, outcomes: [death, poor], methods: [odds]}

sensitivity:
  heparin:                                # The second factor: the same analyses, between its groups.
    label: Heparin against no heparin
    outcomes: [death, recurrence, haemorrhage, bleed, poor]
    arm: heparin
    control: No heparin

formats:
  digits: {delay: 0, sbp: 0, age: 0}

report:
  - id: Table 1
    kind: summary
    title: Allocation and follow-up
    rows: [heparin_dose, known_14, {variable: state, show: known, label: State known at 6 months}]
  - id: Table 2
    kind: summary
    title: Baseline characteristics, by both allocations
    by: [aspirin, heparin]
    total: false
    formats: {statistics: [median_iqr]}
    rows: [age, sex, delay, sbp, conscious, syndrome, fibrillation, scanned]
  - id: Table 3
    kind: effects
    title: Aspirin against no aspirin
    estimates:
      - {methods: difference, p_value: false}
      - {methods: chi_square}
    outcomes: [{section: Within 14 days}, death, recurrence, haemorrhage, bleed, {section: At 6 months}, poor]
  - {id: Table 4, like: Table 3, title: Heparin against no heparin, analysis: heparin}
  - {id: Table 5, kind: subgroups, title: The effect of aspirin with and without heparin, outcome: [death, poor]}
  - {id: Figure 1, kind: bar_chart, title: State at 6 months, variable: state, by: [aspirin, heparin], show: percent,
     stacked: true}
