# 6S: bleeding, transfusion and coagulation with hydroxyethyl starch (HES) or Ringer's acetate in severe sepsis.
#
# Our encoding of the trial's published plan for these post hoc analyses. The trial has not reviewed or endorsed it.
# No participant's data is public, so it runs on simulated data: `trialsap demo 6s`. The comments give the SAP's headings.

trialsap: 1

trial:
  name: 6S
  title: Post hoc analyses of bleeding, transfusion and coagulation
  seed: 6

data:
  id: patient
  arm: treatment
  control: Ringer's acetate
  variables:
    treatment: {type: category, label: Treatment, levels: {1: HES, 2: Ringer's acetate}}
    randomised_on: {type: date, label: Randomised}
    died_on: {type: date, label: Died}
    malignancy: {type: boolean, label: Haematological malignancy}
    shock: {type: boolean, label: Septic shock}
    university: {type: boolean, label: University hospital}
    surgery: {type: boolean, label: Surgery before randomisation}
    starch: {type: boolean, label: Starch before randomisation}
    heart_disease: {type: boolean, label: Earlier admission for infarction or heart failure}
    earlier_red_cells: {type: boolean, label: Red cells in the 24 hours before}
    platelets_0: {type: number, label: Platelet count, unit: 10⁹/L, range: [0, 2000]}
    inr_0: {type: number, label: INR, range: [0.5, 10]}
    haemoglobin_0: {type: number, label: Haemoglobin, unit: g/dL, range: [2, 25]}
    # The points of each SAPS II item, and each organ's SOFA score
    saps_items:
      type: integer
      items:
        saps_age: {label: SAPS age, range: [0, 18]}
        saps_heart_rate: {label: SAPS heart rate, range: [0, 11]}
        saps_pressure: {label: SAPS pressure, range: [0, 13]}
        saps_temperature: {label: SAPS temperature, range: [0, 3]}
        saps_oxygenation: {label: SAPS oxygenation, range: [0, 11]}
        saps_urine: {label: SAPS urine, range: [0, 11]}
        saps_urea: {label: SAPS urea, range: [0, 10]}
        saps_white_cells: {label: SAPS white cells, range: [0, 12]}
        saps_potassium: {label: SAPS potassium, range: [0, 3]}
        saps_sodium: {label: SAPS sodium, range: [0, 5]}
        saps_bicarbonate: {label: SAPS bicarbonate, range: [0, 6]}
        saps_bilirubin: {label: SAPS bilirubin, range: [0, 9]}
        saps_coma: {label: SAPS coma, range: [0, 26]}
        saps_chronic: {label: SAPS chronic disease, range: [0, 17]}
        saps_admission: {label: SAPS admission, range: [0, 8]}
    sofa_items:
      type: integer
      range: [0, 4]
      items: {sofa_lungs: SOFA lungs, sofa_coagulation: SOFA coagulation, sofa_liver: SOFA liver,
              sofa_circulation: SOFA circulation, sofa_brain: SOFA brain, sofa_kidneys: SOFA kidneys}

  tables:
    icu:                              # a form for each day in the ICU; day 1 is the day of randomisation
      file: icu_days.csv
      time: day
      variables:
        day: {type: integer, label: Study day, range: [1, 90]}
        intracranial: {type: boolean}                                 # bleeding seen at each site
        elsewhere: {type: boolean, items: [upper_gi, lower_gi, urinary, tracheal, wound]}
        in_surgery: {type: boolean}
        red_cells: {type: integer, unit: units, range: [0, 100]}
    blood:
      file: blood_tests.csv
      time: day
      times: 1 to 5
      variables:
        day: {type: integer, label: Study day, range: [1, 5]}
        inr: {type: number, range: [0.5, 10]}
        haemoglobin: {type: number, unit: g/dL, range: [2, 25]}
        platelets: {type: number, unit: 10⁹/L, range: [0, 2000]}

rules:
  bled_with:                          # a day's bleeding counts if that day's red cells reach this many units
    parameters: [seen, units]
    expr: seen and (units == 0 or icu.red_cells >= units)
  any_bleed:                          # intracranial bleeding counts under every definition
    parameters: [units]
    expr: icu.intracranial or bled_with(icu.outside_surgery or icu.in_surgery, units)
  course:                             # Missing data: the rules for a time course
    parameters: [value, if_dead]
    cases:
      not missing(value): value
      coalesce(blood.day >= death_day, false): if_dead
      not blood.in_icu: coalesce(carry_forward(value), carry_back(value))
      else: mean_of(carry_forward(value), carry_back(value))

derived:
  # Presence and site of bleeding
  units_needed: 0                     # the sensitivity analyses raise this
  icu.outside_surgery: any_of(icu.elsewhere)
  intracranial: {label: Intracranial, expr: any(icu.intracranial)}
  upper_gi:
    label: Upper gastrointestinal
    expr: any(bled_with(icu.upper_gi, units_needed))
    examples:
      - {given: {icu: [{day: 1, upper_gi: true}]}, expect: true}
      - {given: {units_needed: 2, icu: [{day: 1, upper_gi: true, red_cells: 2}]}, expect: true}
      - given: {units_needed: 2, icu: [{day: 1, upper_gi: true, red_cells: 1}, {day: 2, upper_gi: false, red_cells: 4}]}
        expect: false
  lower_gi: {label: Lower gastrointestinal, expr: "any(bled_with(icu.lower_gi, units_needed))"}
  urinary: {label: Urinary tract, expr: "any(bled_with(icu.urinary, units_needed))"}
  tracheal: {label: Trachea, expr: "any(bled_with(icu.tracheal, units_needed))"}
  wound: {label: Wounds, expr: "any(bled_with(icu.wound, units_needed))"}
  in_surgery: {label: During surgery, expr: "any(bled_with(icu.in_surgery, units_needed))"}
  bled:
    label: Bleeding at any site
    expr: any(any_bleed(units_needed))
    examples:
      - {given: {units_needed: 3, icu: [{day: 1, intracranial: true, red_cells: 0}]}, expect: true}
      - {given: {units_needed: 3, icu: [{day: 1, intracranial: false, wound: true, red_cells: 2}]}, expect: false}
      - {given: {units_needed: 3, icu: [{day: 1, intracranial: false, wound: true, red_cells: 3}]}, expect: true}
  bled_outside_surgery:
    label: Bleeding, other than during surgery
    expr: any(icu.intracranial or bled_with(icu.outside_surgery, units_needed))
    examples:
      - {given: {icu: [{day: 1, intracranial: false, outside_surgery: false, in_surgery: true}]}, expect: false}
      - {given: {icu: [{day: 1, wound: true, in_surgery: true}]}, expect: true}
  patient_type: {label: Type of patient, reveals_arm: false, levels: {Medical: not surgery, Surgical: surgery}}

  # Timing of bleeding and of transfusion
  death_day: days(randomised_on, died_on) + 1
  last_icu_day: max(icu.day)
  died_in_icu:
    label: Death in the ICU
    expr: coalesce(death_day == last_icu_day, false)
    examples:
      - {given: {death_day: 4, icu: [{day: 4}]}, expect: true}
      - {given: {death_day: 5, icu: [{day: 4}]}, expect: false}
  first_bleed: min(icu.day, where=any_bleed(0))
  first_severe_bleed: min(icu.day, where=any_bleed(3))
  first_transfusion: min(icu.day, where=icu.red_cells > 0)
  bleeding_day:
    label: Day of bleeding
    expr: coalesce(first_bleed, last_icu_day)
    examples:
      - given:
          icu: &stay [{day: 1, red_cells: 0}, {day: 2, wound: true, red_cells: 2}, {day: 3, wound: true, red_cells: 3}, {day: 4}]
        expect: 2
      - {given: {icu: [{day: 1}, {day: 9}]}, expect: 9}
  severe_bleeding_day:
    {label: Day of severe bleeding, expr: "coalesce(first_severe_bleed, last_icu_day)", examples: [{given: {icu: *stay}, expect: 3}]}
  transfusion_day:
    {label: Day of transfusion, expr: "coalesce(first_transfusion, last_icu_day)", examples: [{given: {icu: *stay}, expect: 2}]}
  bleeding: {label: Bleeding, expr: not missing(first_bleed)}
  severe_bleeding: {label: Severe bleeding, expr: not missing(first_severe_bleed)}
  transfusion: {label: Transfusion, expr: not missing(first_transfusion)}
  bleeding_or_death: bleeding or died_in_icu
  severe_bleeding_or_death: severe_bleeding or died_in_icu
  transfusion_or_death: transfusion or died_in_icu

  # Missing data: the lowest and highest scores that the known items allow
  saps_lowest: sum_of(saps_items, 0, complete=false)
  saps_highest:
    expr: >-
      saps_lowest + 18 * missing(saps_age) + 11 * missing(saps_heart_rate) + 13 * missing(saps_pressure)
      + 3 * missing(saps_temperature) + 11 * missing(saps_oxygenation) + 11 * missing(saps_urine) + 10 * missing(saps_urea)
      + 12 * missing(saps_white_cells) + 3 * missing(saps_potassium) + 5 * missing(saps_sodium) + 6 * missing(saps_bicarbonate)
      + 9 * missing(saps_bilirubin) + 26 * missing(saps_coma) + 17 * missing(saps_chronic) + 8 * missing(saps_admission)
    examples:
      - {given: {saps_age: none}, expect: 163}
      - {given: {saps_age: 7, saps_coma: 0}, expect: 126}
  saps:
    label: SAPS II
    expr: saps_lowest if saps_lowest == saps_highest else none
    examples: [{given: {saps_lowest: 50, saps_highest: 50}, expect: 50}, {given: {saps_lowest: 50, saps_highest: 53}, expect: none}]
  sofa_lowest: sum_of(sofa_items, 0, complete=false)
  sofa_highest:
    expr: sofa_lowest + 4 * (6 - count_of(sofa_items))
    examples: [{given: {sofa_lungs: 3, sofa_liver: 0}, expect: 19}]
  sofa: {label: SOFA score, expr: sofa_lowest if sofa_lowest == sofa_highest else none}

  # The covariates, in steps whose ratios can be read
  saps_10: {label: SAPS II, unit: per 10 points, expr: saps / 10}
  platelets_100: {label: Platelet count, unit: per 100 × 10⁹/L, expr: platelets_0 / 100}

  # Time course of coagulation measures
  blood.in_icu: any(icu.day == blood.day)
  blood.inr_course:
    label: INR
    expr: course(blood.inr, 8)
    examples:
      - given: {icu: &five_days [{day: 1}, {day: 2}, {day: 3}, {day: 4}, {day: 5}], blood: [{day: 2, inr: 1}, {day: 4, inr: 2}]}
        expect: [1, 1, 1.5, 2, 2]                                      # the first, one between and the last are missing
      - given: {icu: *five_days, blood: &ends [{day: 1, inr: 1}, {day: 5, inr: 2}]}
        expect: [1, 1.5, 1.5, 1.5, 2]                                  # a longer gap
      - given: {icu: [{day: 1}, {day: 5}], blood: *ends}
        expect: [1, 1, 1, 1, 2]                                        # discharged, and readmitted
      - given: {icu: [{day: 1}, {day: 5}], blood: [{day: 5, inr: 2}]}
        expect: [2, 2, 2, 2, 2]                                        # first measured after readmission
      - given: {death_day: 3, icu: &three_days [{day: 1}, {day: 2}, {day: 3}], blood: [{day: 1, inr: 1}, {day: 3, inr: 2}]}
        expect: [1, 1.5, 2, 8, 8]                                      # measured on the day of death
      - given: {death_day: 3, icu: *three_days, blood: [{day: 1, inr: 1}]}
        expect: [1, 1, 8, 8, 8]                                        # death's value is not used to fill a gap
      - given: {death_day: 5, icu: *three_days, blood: [{day: 1, inr: 1}]}
        expect: [1, 1, 1, 1, 8]                                        # death after discharge
  blood.haemoglobin_course:
    label: Haemoglobin
    unit: g/dL
    expr: course(blood.haemoglobin, 0)
    examples: [{given: {death_day: 3, icu: *three_days, blood: [{day: 1, haemoglobin: 9}]}, expect: [9, 9, 0, 0, 0]}]
  blood.platelet_course: {label: Platelet count, unit: 10⁹/L, expr: "course(blood.platelets, 0)"}
  inr_area:
    label: INR
    unit: ratio × days
    expr: auc(blood.inr_course, complete=true)
    examples: [{given: {icu: *five_days, blood: *ends}, expect: 6}, {given: {icu: *five_days, blood: [{day: 1}]}, expect: none}]
  haemoglobin_area: {label: Haemoglobin, unit: g/dL × days, expr: "auc(blood.haemoglobin_course, complete=true)"}
  platelet_area: {label: Platelet count, unit: 10⁹/L × days, expr: "auc(blood.platelet_course, complete=true)"}

  # Model control: two groups for each covariate's plot
  hes: {label: Allocated to HES, expr: treatment == "HES"}
  high_saps: {label: SAPS II above the median, expr: saps > overall_median(saps)}
  high_sofa: {label: SOFA score above the median, expr: sofa > overall_median(sofa)}
  high_platelets: {label: Platelets above the median, expr: platelets_0 > overall_median(platelets_0)}
  high_inr: {label: INR above the median, expr: inr_0 > overall_median(inr_0)}
  high_haemoglobin: {label: Haemoglobin above the median, expr: haemoglobin_0 > overall_median(haemoglobin_0)}

checks:
  Everyone has a form for day 1: any(icu.day == 1)
  No day has two forms: count(icu) == count_distinct(icu.day)
  No form is dated after death: icu.day <= death_day
  Blood tests are from days in the ICU:
    {require: blood.in_icu, where: "count_of(blood.inr, blood.haemoglobin, blood.platelets) > 0"}

populations:
  cohort: {label: Full cohort}
  medical: {label: Medical patients, where: patient_type == "Medical"}
  surgical: {label: Surgical patients, where: patient_type == "Surgical"}

covariates:
  for_bleeding: [malignancy, shock, university, surgery, starch, saps_10, sofa, platelets_100, inr_0]
  for_transfusion: [malignancy, shock, university, surgery, starch, saps_10, sofa, platelets_100, inr_0,
                    heart_disease, earlier_red_cells, haemoglobin_0]

methods:
  bleeding_cox: {use: cox, adjust: for_bleeding}
  transfusion_cox: {use: cox, adjust: for_transfusion}
  screened: {use: logistic, select: {from: for_bleeding, rule: univariable, p: 0.1}}
  areas:
    use: t_test
    switch: [{when: this.normality_p < 0.05, when_label: the areas are not normally distributed, use: mann_whitney}]
  unadjusted_mixed:
    use: repeated
    covariance: unstructured
    by_time: true
    df: satterthwaite
    fallback: [{use: repeated, covariance: ar1}]
  adjusted_mixed: {like: unadjusted_mixed, adjust: for_bleeding}

outcomes:
  # Presence and site of bleeding
  sites: {variables: [intracranial, upper_gi, lower_gi, urinary, tracheal, wound, in_surgery], methods: [chi_square_or_fisher]}
  bled: {variable: bled, methods: [chi_square]}
  bled_outside_surgery: {like: bled, variable: bled_outside_surgery}
  bled_by_type: {like: bled, arm: patient_type, control: Medical}

  # Timing of bleeding, and of transfusion. The adjusted model stands first, as the conditions under `sensitivity` read it
  bleeding_or_death:
    {label: Any bleeding or death, time: bleeding_day, event: bleeding_or_death, methods: [bleeding_cox, log_rank]}
  severe_bleeding_or_death:
    {like: bleeding_or_death, label: Severe bleeding or death, time: severe_bleeding_day, event: severe_bleeding_or_death}
  bleeding: {like: bleeding_or_death, label: "Any bleeding, with death censored", event: bleeding}
  severe_bleeding: {like: severe_bleeding_or_death, label: "Severe bleeding, with death censored", event: severe_bleeding}
  transfusion_or_death:
    {label: Transfusion or death, time: transfusion_day, event: transfusion_or_death, methods: [transfusion_cox, log_rank]}
  transfusion: {like: transfusion_or_death, label: "Transfusion, with death censored", event: transfusion}

  # Risk factors for bleeding
  risk: {label: Any bleeding or death, variable: bleeding_or_death, methods: [screened]}
  severe_risk: {like: risk, label: Severe bleeding or death, variable: severe_bleeding_or_death}

  # Time course of coagulation measures
  areas: {variables: [inr_area, haemoglobin_area, platelet_area], methods: [areas]}
  inr: {variable: blood.inr_course, methods: [adjusted_mixed, unadjusted_mixed]}
  haemoglobin: {like: inr, variable: blood.haemoglobin_course}
  platelets: {like: inr, variable: blood.platelet_course}

sensitivity:
  # The severity of bleeding, and its subgroups
  one_unit:
    label: With at least 1 unit of red cells
    outcomes: &sites [sites, bled, bled_outside_surgery]
    redefine: {units_needed: 1}
  two_units: {like: one_unit, label: With at least 2 units of red cells, redefine: {units_needed: 2}}
  three_units: {like: one_unit, label: With at least 3 units of red cells, redefine: {units_needed: 3}}
  medical: {label: Medical patients, outcomes: [bled], population: medical}
  surgical: {label: Surgical patients, outcomes: [bled], population: surgical}

  # Missing data
  hes_highest:
    label: Highest scores with HES
    outcomes: [bleeding_or_death, severe_bleeding_or_death, bleeding, severe_bleeding, transfusion_or_death, transfusion,
               risk, severe_risk, inr, haemoglobin, platelets]
    redefine: {saps: saps_highest if hes else saps_lowest, sofa: sofa_highest if hes else sofa_lowest}
  hes_lowest:
    like: hes_highest
    label: Lowest scores with HES
    redefine: {saps: saps_lowest if hes else saps_highest, sofa: sofa_lowest if hes else sofa_highest}
  bleeding_imputed:
    label: Multiple imputation
    outcomes: &bleeding [bleeding_or_death, severe_bleeding_or_death, bleeding, severe_bleeding]
    methods: [bleeding_cox]
    when: >-
      (upper_limit(this, analysis=hes_highest) < 1) != (upper_limit(this, analysis=hes_lowest) < 1)
      or (lower_limit(this, analysis=hes_highest) > 1) != (lower_limit(this, analysis=hes_lowest) > 1)
    when_label: &diverge the two extreme cases diverge
    impute:
      variables: [saps_items, sofa_items]
      predictors: [malignancy, shock, university, surgery, starch, platelets_0, inr_0, heart_disease, earlier_red_cells,
                   haemoglobin_0, died_in_icu, bleeding, bleeding_day, severe_bleeding, severe_bleeding_day, transfusion,
                   transfusion_day, blood.inr_course, blood.haemoglobin_course, blood.platelet_course]
      m: 25
  transfusion_imputed:
    like: bleeding_imputed
    label: Multiple imputation
    outcomes: &transfusion [transfusion_or_death, transfusion]
    methods: [transfusion_cox]
  risk_imputed: {like: bleeding_imputed, label: Multiple imputation, outcomes: [risk, severe_risk], methods: [screened]}
  course_imputed:
    like: bleeding_imputed
    label: Multiple imputation
    outcomes: &courses [inr, haemoglobin, platelets]
    methods: [adjusted_mixed]
    when: >-
      (upper_limit(this, analysis=hes_highest) < 0) != (upper_limit(this, analysis=hes_lowest) < 0)
      or (lower_limit(this, analysis=hes_highest) > 0) != (lower_limit(this, analysis=hes_lowest) > 0)
    when_label: *diverge

formats:
  times: {blood: "Day {time}"}
  headings: {All times: Average of the five days}
  digits: {inr: 2, haemoglobin: 2, platelets: 0, inr_area: 1}

report:
  - id: Table 1
    kind: effects
    title: Patients with bleeding in the ICU, by site
    heading: Site
    total: true
    formats: {events: "{n} ({percent})", headings: {Overall: Full cohort}}
    outcomes: *sites
    notes: A patient counts once at each site, and once in each total.
  - id: Table 2
    kind: parts
    title: Patients with bleeding, under stricter definitions
    parts:
      - {like: Table 1, title: With at least 1 unit of red cells that day, analysis: one_unit, notes: []}
      - {like: Table 1, title: With at least 2 units of red cells that day, analysis: two_units, notes: []}
      - {like: Table 1, title: With at least 3 units of red cells that day, analysis: three_units, notes: []}
    notes: Intracranial bleeding counts under every definition, with or without a transfusion.
  - id: Table 3
    kind: parts
    title: Bleeding at any site in medical and in surgical patients
    parts:
      - {kind: effects, title: By treatment, outcomes: [{outcome: bled, sensitivity: [medical, surgical]}], total: true}
      - {kind: effects, title: By type of patient, outcomes: [bled_by_type]}

  - id: Figure 1
    kind: survival
    title: Time to bleeding or death in the ICU
    outcome: bleeding_or_death
    until: 28
    every: 7
    test: true
    x_label: Study day
    y_label: Event-free (%)
  - id: Figure 2
    like: Figure 1
    title: Time to bleeding, under the other definitions
    outcome: [severe_bleeding_or_death, bleeding, severe_bleeding]
    notes: &severe Severe bleeding is intracranial, or comes with at least 3 units of red cells that day.
  - id: Table 4
    kind: effects
    title: Time to bleeding
    outcomes: *bleeding
    estimates:
      - {above: Log-rank, methods: log_rank}
      - {above: Adjusted Cox model, methods: [bleeding_cox, transfusion_cox]}
    notes: *severe
  - {id: Table 5, kind: coefficients, title: Cox model of the time to bleeding or death in the ICU, outcome: bleeding_or_death}
  - id: Table 6
    kind: parts
    title: Cox models of the time to bleeding, under the other definitions
    parts:
      - {kind: coefficients, title: Severe bleeding or death, outcome: severe_bleeding_or_death}
      - {kind: coefficients, title: "Any bleeding, with death censored", outcome: bleeding}
      - {kind: coefficients, title: "Severe bleeding, with death censored", outcome: severe_bleeding}
    notes: *severe

  - {id: Figure 3, like: Figure 1, title: Time to transfusion of red cells, outcome: *transfusion}
  - {id: Table 7, like: Table 4, title: Time to transfusion of red cells, outcomes: *transfusion, notes: []}
  - {id: Table 8, kind: coefficients, title: Cox model of the time to transfusion or death in the ICU, outcome: transfusion_or_death}
  - {id: Table 9, kind: coefficients, title: "Cox model of the time to transfusion, with death censored", outcome: transfusion}

  - id: Table 10
    kind: coefficients
    title: Risk factors for bleeding or death in the ICU
    outcome: risk
    notes: A covariate is selected if its p-value alone is below 0.10. The treatment is always in the model.
  - {id: Table 11, like: Table 10, title: Risk factors for severe bleeding or death in the ICU, outcome: severe_risk}

  - id: Figure 4
    kind: means
    title: Coagulation measures and haemoglobin on days 1 to 5
    variable: [blood.inr_course, blood.haemoglobin_course, blood.platelet_course]
    notes: &filled After death the INR is 8, and haemoglobin and platelets are 0. Other gaps are filled from the days around them.
  - id: Table 12
    kind: effects
    title: Areas under the curve, days 1 to 5
    formats: {outcome_statistics: [mean_sd_n, median_iqr]}
    outcomes: [areas]
    notes: *filled
  - id: Table 13
    kind: parts
    title: Mixed models of days 1 to 5
    parts:
      - kind: grid
        title: Tests of the models' terms
        heading: P-value for
        columns: [{heading: Unadjusted, method: unadjusted_mixed}, {heading: Adjusted, method: adjusted_mixed}]
        rows:
          - section: INR
          - {label: "Treatment, averaged over the days", outcome: inr, statistic: mean_difference, cell: "{p}"}
          - {label: Day, outcome: inr, statistic: time_effect}
          - {label: Treatment × day, outcome: inr, statistic: arm_by_time}
          - {label: Patients in the model, outcome: inr, statistic: arm_by_time, cell: "n = {n}"}
          - section: Haemoglobin
          - {label: "Treatment, averaged over the days", outcome: haemoglobin, statistic: mean_difference, cell: "{p}"}
          - {label: Day, outcome: haemoglobin, statistic: time_effect}
          - {label: Treatment × day, outcome: haemoglobin, statistic: arm_by_time}
          - {label: Patients in the model, outcome: haemoglobin, statistic: arm_by_time, cell: "n = {n}"}
          - section: Platelet count
          - {label: "Treatment, averaged over the days", outcome: platelets, statistic: mean_difference, cell: "{p}"}
          - {label: Day, outcome: platelets, statistic: time_effect}
          - {label: Treatment × day, outcome: platelets, statistic: arm_by_time}
          - {label: Patients in the model, outcome: platelets, statistic: arm_by_time, cell: "n = {n}"}
      - kind: effects
        title: Differences by day
        outcomes: *courses
        formats: {suffixes: false, outcome_statistics: [mean_sd]}
        estimates:
          - {above: Unadjusted, heading: Difference (95% CI), methods: unadjusted_mixed, p_value: false}
          - {above: Adjusted, heading: Difference (95% CI), methods: adjusted_mixed, p_value: false}
        notes: The arms' columns show the mean (SD).
    notes: *filled

  - id: Table 14
    kind: summary
    title: Baseline covariates that are missing
    rows: [{show: missing, rows: [saps, sofa, platelets_0, inr_0, haemoglobin_0]}]
  - id: Table 15
    kind: effects
    title: Cox models, with missing SAPS II and SOFA items at their extremes
    sensitivity: all
    outcomes: [bleeding_or_death, severe_bleeding_or_death, bleeding, severe_bleeding, transfusion_or_death, transfusion]
    estimates: [{methods: [bleeding_cox, transfusion_cox]}]
    notes: Where HES has the highest possible scores, Ringer's acetate has the lowest, and the other way round.
  - id: Table 16
    like: Table 15
    title: Logistic models, with missing SAPS II and SOFA items at their extremes
    outcomes: [risk, severe_risk]
    estimates: [screened]
  - id: Table 17
    like: Table 15
    title: Adjusted mixed models, with missing SAPS II and SOFA items at their extremes
    outcomes: [{at: together, cell: "", rows: *courses}]
    estimates:
      - {methods: adjusted_mixed, heading: Patients, cell: "{n}"}
      - adjusted_mixed
      - {methods: adjusted_mixed, statistic: arm_by_time, above: Treatment × day}

  - id: Figure 5
    kind: survival
    title: Log(−log) plots for bleeding or death, by each covariate
    outcome: bleeding_or_death
    show: log_log
    by_each: [hes, malignancy, shock, university, surgery, starch, high_saps, high_sofa, high_platelets, high_inr]
    until: 28
    at_risk: false
    censored: false
    x_label: Study day
  - {id: Figure 6, like: Figure 5, title: "Cumulative hazard of bleeding or death, by each covariate", show: cumulative_hazard}
  - id: Figure 7
    like: Figure 5
    title: Log(−log) plots for transfusion or death, by each covariate
    outcome: transfusion_or_death
    by_each: [hes, malignancy, shock, university, surgery, starch, high_saps, high_sofa, high_platelets, high_inr,
              heart_disease, earlier_red_cells, high_haemoglobin]
  - {id: Figure 8, like: Figure 7, title: "Cumulative hazard of transfusion or death, by each covariate", show: cumulative_hazard}

interpretations:
  - section: Bleeding and localisation
    text: >-
      The numbers are of patients, not of bleeds. Upper and lower gastric are read as gastrointestinal. Fisher's test replaces
      the chi-square test at a site when an expected count is under 5.
  - section: Bleeding and localisation
    text: >-
      Bleeding with a number of units means at least that many units of red cells on the day of the bleeding. Intracranial
      bleeding needs no transfusion, in its own row as in the totals.
  - section: Bleeding and localisation
    text: >-
      A surgical patient had surgery before randomisation. The arms are compared within medical and within surgical patients,
      and the two types of patient are also compared with each other.
  - section: Timing of bleeding and of transfusion
    text: >-
      Time is the study day, with randomisation on day 1. Only what happens in the ICU counts, and a patient with no event is
      censored on the last day there. The Kaplan-Meier curves are compared by the log-rank test, and ties take Breslow's rule.
  - section: Timing of bleeding
    text: >-
      The two changes of definition are crossed, which gives four outcomes. SAPS II and SOFA, which the SAP calls ordinal, enter
      as linear scores.
  - section: Risk factors for bleeding
    text: >-
      Death is death in the ICU. Each covariate is screened alone by a likelihood-ratio test. The treatment stays in the model
      whatever its p-value.
  - section: Time course
    text: >-
      The five days are study days 1 to 5, and areas are by the trapezium rule. Wilcoxon's rank-sum test, which is
      the Mann-Whitney test, is used when the Anderson-Darling test rejects normality of the residuals at 5%.
  - section: Time course
    text: >-
      The mixed models take day as a category, with an unstructured covariance (first-order autoregressive if that fails),
      REML and Satterthwaite's degrees of freedom. They use the filled values, as the areas do.
  - section: Missing data
    text: >-
      A value measured on the day of death is kept. Without one, that day takes the value for death, as do all later days, even
      after discharge. Every day of a longer gap takes the mean of the measurements on either side, and the values for death
      never fill a gap.
  - section: Missing data
    text: >-
      The main adjusted models leave out those with an incomplete score. A missing item takes its fewest or most points, SOFA has
      six organs, and both scores are set to their extremes together. A missing baseline platelet count or INR is never filled.
  - section: Missing data
    text: >-
      The two cases diverge when they disagree on whether treatment has an effect at 5%, or on its direction if it has. Each
      model is judged by itself, and a mixed model by its average over the days. The missing items are then imputed 25
      times, from the other items, the covariates and the outcomes, and the scores are added up again.
  - section: Model control
    text: A number is split at its median for the plots, which are drawn for the two main Cox models.
