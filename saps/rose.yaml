# ROSE: early neuromuscular blockade in moderate to severe ARDS.
#
# Our encoding of the trial's published Statistical Analysis Plan (12 April 2018). The trial has not reviewed or endorsed it.
# No participant's data is public, so it runs on simulated data: `trialsap demo rose`. The comments give the SAP's sections.
#
# Before any real use, replace the illustrative inputs: the risk score's coefficients (under `lookups`), the EQ-5D-5L value
# set (the file eq5d_values.csv) and the spending function (under `design`).

trialsap: 1

trial:
  name: ROSE
  title: Reevaluation Of Systemic Early neuromuscular blockade
  sap_date: 2018-04-12
  seed: 20180412

data:
  id: patient
  arm: treatment
  control: Control
  variables:
    # Randomisation and baseline
    treatment: {type: category, label: Treatment, levels: {1: Intervention, 0: Control}}
    hospital: {type: integer, label: Hospital}
    qualified_at: {type: datetime, label: Met the ARDS severity criteria}
    randomised_at: {type: datetime, label: Randomised}
    admitted_on: {type: date, label: Admitted to hospital}
    age: {type: integer, label: Age, unit: years, range: [18, 110]}
    gender: {type: category, label: Gender, levels: {F: Female, M: Male}}
    race: {type: category, label: Race, levels: {1: White, 2: Black, 3: Other race}}
    ethnicity: {type: category, label: Ethnicity, levels: {1: Hispanic or Latino, 2: Not Hispanic or Latino}}
    high_school: {type: boolean, label: High school degree}
    apache: {type: integer, label: APACHE III score, range: [0, 299]}
    pao2_0: {type: number, label: PaO₂, unit: mmHg, range: [20, 700]}
    paco2_0: {type: number, label: PaCO₂, unit: mmHg, range: [10, 200]}
    fio2_0: {type: number, label: FiO₂, range: [0.21, 1]}
    plateau_0: {type: number, label: Plateau pressure, unit: cmH₂O, range: [5, 70]}
    # The termination form
    discharged_on: {type: date, label: Left the study hospital alive}
    home_on: {type: date, label: Returned to the residence before admission}
    died_on: {type: date, label: Died}
    last_contact_on: {type: date, label: Last contact on the termination form}
    pneumothorax_on: {type: date, label: First pneumothorax}
    pneumomediastinum_on: {type: date, label: First pneumomediastinum}
    svt: {type: boolean, label: Supraventricular tachycardia}
    new_af: {type: boolean, label: New atrial fibrillation}
    rescue:
      type: boolean
      items: {proned: Prone positioning, inhaled_vasodilator: Inhaled vasodilator, recruitment: Recruitment manoeuvre,
              ecmo: Extracorporeal membrane oxygenation}
    dosing_form_on: {type: date, label: Last date on the study initiation and dosing forms}
    # The modified Brice questionnaire
    brice_on: {type: date, label: Brice form opened}
    remembers: {type: boolean, label: Remembers the time between going to sleep and waking}
    remembers_paralysis: {type: boolean, label: Remembers being unable to move or breathe}
    # Long-term follow-up
    seen_alive_on: {type: date, label: Last confirmed alive in follow-up}

  tables:
    daily:                            # a record for each day until home, death or day 28; day 0 is the day of randomisation
      file: daily.csv
      time: day
      times: 0 to 28
      variables:
        day: {type: integer, label: Study day, range: [0, 28]}
        place: {type: category, levels: {1: ICU, 2: Ward, 3: Other facility}}       # ICU for any part of the day
        assisted_hours: {type: number, range: [0, 24]}
        for_surgery: {type: boolean}                                                # assisted only for an operation
        platelets: {type: number, unit: 10³/µL, range: [0, 2000]}                   # each is the day's worst value
        bilirubin: {type: number, unit: mg/dL, range: [0, 80]}
        creatinine: {type: number, unit: mg/dL, range: [0, 30]}
        urine: {type: number, unit: mL, range: [0, 20000]}
        map: {type: number, unit: mmHg, range: [0, 200]}
        vasopressors: {type: boolean}                                               # each for at least an hour
        drugs: {type: boolean, items: [dobutamine, dopamine, epinephrine, norepinephrine]}
        doses: {type: number, unit: µg/kg/min, range: [0, 100], items: [dopamine_dose, epinephrine_dose, norepinephrine_dose]}

    bedside:                          # the reference measurements of A2
      file: bedside.csv
      time: day
      times: [1, 2, 3, 4, 7]
      variables:
        day: {type: integer, label: Study day}
        ventilated: {type: boolean, label: Positive pressure ventilation}
        mode: {type: category, label: Ventilator mode, levels: [Volume control, Pressure control, Pressure support, Other]}
        set_rate: {type: number, label: Set rate, unit: breaths/min, range: [0, 60]}
        actual_rate: {type: number, label: Actual rate, unit: breaths/min, range: [0, 80]}
        minute_ventilation: {type: number, label: Minute ventilation, unit: L/min, range: [0, 40]}
        tidal_volume: {type: number, label: Tidal volume, unit: mL, range: [50, 1500]}
        fio2: {type: number, label: FiO₂, range: [0.21, 1]}
        peep: {type: number, label: PEEP, unit: cmH₂O, range: [0, 40]}
        ie_ratio: {type: number, label: "I:E ratio, as x in 1:x", range: [0.1, 10]}
        plateau: {type: number, label: Plateau pressure, unit: cmH₂O, range: [5, 70]}
        peak: {type: number, label: Peak airway pressure, unit: cmH₂O, range: [5, 90]}
        mean_airway: {type: number, label: Mean airway pressure, unit: cmH₂O, range: [1, 60]}
        peak_flow: {type: number, label: Set peak flow, unit: L/min, range: [10, 150]}
        inspiratory_time: {type: number, label: Set inspiratory time, unit: s, range: [0.2, 5]}
        pao2: {type: number, label: PaO₂, unit: mmHg, range: [20, 700]}
        paco2: {type: number, label: PaCO₂, unit: mmHg, range: [10, 200]}
        ph: {type: number, label: pH, range: [6.5, 7.9]}
        spo2: {type: number, label: SpO₂, unit: "%", range: [40, 100]}
        sodium: {type: number, label: Sodium, unit: mEq/L, range: [100, 190]}
        potassium: {type: number, label: Potassium, unit: mEq/L, range: [1, 10]}
        chloride: {type: number, label: Chloride, unit: mEq/L, range: [60, 150]}
        bicarbonate: {type: number, label: Bicarbonate, unit: mEq/L, range: [2, 60]}
        glucose: {type: number, label: Glucose, unit: mg/dL, range: [10, 2000]}
        sedatives: {type: boolean, label: Intravenous sedatives, reveals_arm: true}
        opioids: {type: boolean, label: Intravenous opioids, reveals_arm: true}
        steroids: {type: boolean, label: Enteral or intravenous corticosteroids}
        scale: {type: category, label: Sedation scale used, levels: [RASS, Riker, Ramsay]}
        score: {type: integer, label: Sedation score, range: [-5, 7], reveals_arm: true}
        reason:
          {type: category, levels: [Neuromuscular blockade, Ventilator asynchrony, Hypoxaemia, Agitation, Other], reveals_arm: true}
        interrupted: {type: boolean, label: Sedation interrupted, reveals_arm: true}
        intake: {type: number, label: Fluid intake, unit: mL, range: [0, 40000]}
        output: {type: number, label: Fluid output, unit: mL, range: [0, 40000]}
        cvp: {type: number, label: Central venous pressure, unit: mmHg, range: [0, 50]}

    plasma:
      time: day
      times: [0, 2]
      variables:
        il6: {type: number, label: Plasma IL-6, unit: pg/mL, column: "il6_day_{day}", range: [0, none]}

    strength:                         # the activity and manual muscle testing (MMT) forms
      file: strength.csv
      time: day
      times: [7, 14, 21, 28]
      variables:
        day: {type: integer, label: Study day}
        mobility: {type: integer, label: ICU Mobility Scale, range: [0, 10]}
        muscles:
          type: integer
          range: [0, 5]
          items: [left_shoulder, left_elbow, left_wrist, left_hip, left_knee, left_ankle,
                  right_shoulder, right_elbow, right_wrist, right_hip, right_knee, right_ankle]

    doses:                            # every dose of a neuromuscular blocker; an infusion has a row for each spell at one rate
      file: doses.csv
      reveals_arm: true
      time: started_at
      variables:
        drug: {type: category, levels: [Cisatracurium, Atracurium, Rocuronium, Succinylcholine, Vecuronium]}
        kind: {type: category, levels: [Loading dose, Infusion, Bolus, Additional dose]}
        started_at: {type: datetime}
        stopped_at: {type: datetime}
        rate: {type: number, unit: mg/h, range: [0, 500]}
        amount: {type: number, unit: mg, range: [0, 500]}

    holds:                            # pauses of the study infusion
      file: holds.csv
      reveals_arm: true
      time: started_at
      variables:
        started_at: {type: datetime}
        ended_at: {type: datetime}
        reason: {type: category, levels: [Neurological examination, Procedure, Adverse event, Other]}

    events:
      file: adverse_events.csv
      time: onset
      variables:
        onset: {type: date}
        organ_class: {type: text, label: System organ class}
        term: {type: text, label: Preferred term}
        serious: {type: boolean}

    deviations:
      file: deviations.csv
      variables: {date: {type: date}}

    survey:                           # the questionnaires; month 0 is the state before the illness
      file: surveys.csv
      time: month
      times: [0, 3, 6, 12]
      variables:
        month: {type: integer, label: Month}
        respondent: {type: category, levels: [Patient, Proxy]}
        adl: {type: boolean, items: 8}                                              # true where the activity is limited
        nagi: {type: boolean, items: 2}
        eq5d: {type: integer, range: [1, 5], items: [eq_mobility, eq_self_care, eq_activities, eq_pain, eq_anxiety]}
        health: {type: ordinal, levels: {1: Excellent, 2: Very good, 3: Good, 4: Fair, 5: Poor}}
        pain: {type: ordinal, levels: {1: Not at all, 2: A little, 3: Moderately, 4: Quite a bit, 5: Extremely}}
        ptss_memories: {type: boolean, items: [ptss_a1, ptss_a2, ptss_a3, ptss_a4]}
        ptss: {type: integer, range: [1, 7], items: 14}
        moca_attention: {type: integer, range: [0, 6]}
        moca_language: {type: integer, range: [0, 3]}
        moca_abstraction: {type: integer, range: [0, 2]}
        moca_recall: {type: integer, range: [0, 5]}
        moca_orientation: {type: integer, range: [0, 6]}
        ad8: {type: boolean, items: 8}
        work: {type: category, label: Return to work, levels: [Returned, Not returned, Did not work before]}
        readmitted: {type: boolean, label: Admitted to hospital since the last survey}
        emergency: {type: boolean, label: Emergency department visit since the last survey}
        residence: {type: category, label: Residence, levels: [Home, Rehabilitation or nursing facility, Hospital]}

    excluded:                         # the screening log of those who were not enrolled
      file: excluded.csv
      linked: false
      variables:
        hospital: {type: integer}
        reasons: {type: integer, range: [1, 22]}                                    # how many exclusion criteria were met
        prior_nmb: {type: boolean}                                                  # criterion 2 of section 1.3

    value_set:                        # an input: the utility of each of the 3,125 EQ-5D-5L states
      file: eq5d_values.csv
      linked: false
      variables:
        state: {type: integer, range: [11111, 55555]}
        utility: {type: number, range: [-1, 1]}

lookups:
  utilities: {table: value_set, keys: [state], value: utility}
  sole_exclusions: {table: excluded, keys: [hospital], value: sole_at_hospital, otherwise: 0}
  risk_model:                         # 2.10. ILLUSTRATIVE: not the published coefficients, which the SAP does not give
    values:
      intercept: -6.2
      age: 0.03
      apache: 0.018
      plateau: 0.03
      plateau_missing: 0.8
      organ_failures: 0.15
      hospital_days: 0.03
      gradient: 0.002

rules:
  study_day:
    parameters: [when]
    expr: days(date(randomised_at), when)
    examples: [{given: {randomised_at: "2017-03-01 23:50", when: 2017-03-02}, expect: 1}]
  by_day:                             # an event with no date has not happened
    parameters: [event_day, limit]
    expr: coalesce(event_day <= limit, false)
    examples:
      - {given: {event_day: 28, limit: 28}, expect: true}
      - {given: {event_day: none, limit: 28}, expect: false}
  reported:                           # A3: an adverse event with this preferred term, or none
    parameters: [term]
    expr: coalesce(events.term == term, false)

  # A3, the SOFA table
  coagulation_score:
    parameters: [platelets]
    cases: {platelets <= 20: 4, platelets <= 50: 3, platelets <= 100: 2, platelets <= 150: 1, else: 0}
    examples:
      - {given: {platelets: 151}, expect: 0}
      - {given: {platelets: 150}, expect: 1}
      - {given: {platelets: 100}, expect: 2}
      - {given: {platelets: 50}, expect: 3}
      - {given: {platelets: 20}, expect: 4}
  liver_score:
    parameters: [bilirubin]
    cases: {bilirubin > 11.9: 4, bilirubin >= 6: 3, bilirubin >= 2: 2, bilirubin >= 1.2: 1, else: 0}
    examples:
      - {given: {bilirubin: 1.1}, expect: 0}
      - {given: {bilirubin: 1.2}, expect: 1}
      - {given: {bilirubin: 1.95}, expect: 1}
      - {given: {bilirubin: 2}, expect: 2}
      - {given: {bilirubin: 6}, expect: 3}
      - {given: {bilirubin: 11.9}, expect: 3}
      - {given: {bilirubin: 12}, expect: 4}
  creatinine_score:
    parameters: [creatinine]
    cases: {creatinine > 4.9: 4, creatinine >= 3.5: 3, creatinine >= 2: 2, creatinine >= 1.2: 1, else: 0}
    examples:
      - {given: {creatinine: 1.1}, expect: 0}
      - {given: {creatinine: 1.2}, expect: 1}
      - {given: {creatinine: 2}, expect: 2}
      - {given: {creatinine: 3.5}, expect: 3}
      - {given: {creatinine: 4.9}, expect: 3}
      - {given: {creatinine: 5}, expect: 4}
  urine_score:
    parameters: [urine]
    cases: {urine < 200: 4, urine < 500: 3, else: 0}
    examples:
      - {given: {urine: 500}, expect: 0}
      - {given: {urine: 200}, expect: 3}
      - {given: {urine: 199}, expect: 4}
  taking:                             # a blank answer takes the last one given, for any vasopressor and then for this one
    parameters: [drug]
    expr: coalesce(carry_forward(daily.vasopressors or daily.drug_named) and carry_forward(drug), false)
  above:                              # a blank dose of a drug that is being taken is the last dose recorded
    parameters: [drug, dose, limit]
    expr: taking(drug) and coalesce(carry_forward(dose) > limit, false)
  failing:                            # a score of 2 or more while at risk; an organ that was never measured has not failed
    parameters: [score]
    expr: daily.at_risk and coalesce(score >= 2, false) and (continuing_failures_count or not failed_at_entry(score))
  failed_at_entry:
    parameters: [score]
    expr: any(coalesce(score >= 2, false), where=daily.day == 0)
  days_free_of:                       # of days 1 to 28, those alive and without this
    parameters: [condition]
    expr: count(daily, where=daily.day >= 1 and daily.alive and not condition) if followed_in_hospital else none

  # A3, drug totals
  given_between:                      # the mg of one row that fall in [start, end) hours after randomisation
    parameters: [start, end]
    cases:
      doses.kind == "Infusion" and missing(doses.stop_hour): none
      doses.kind == "Infusion": doses.rate * greatest(0, least(doses.stop_hour, end) - greatest(doses.hour, start))
      start <= doses.hour < end: doses.amount
      else: 0
  total_dose:
    parameters: [which, start, end]
    expr: sum(given_between(start, end), where=which, complete=true)

derived:
  # 2.2 and A3: the primary outcome
  death_day: study_day(died_on)
  home_day: study_day(home_on)
  discharge_day: study_day(discharged_on)
  last_known_day:                     # the latest day on any of the forms
    expr: >-
      greatest(0, study_day(last_contact_on), discharge_day, study_day(brice_on), study_day(dosing_form_on),
      study_day(pneumothorax_on), study_day(pneumomediastinum_on),
      max(daily.day, where=not missing(daily.place)), max(bedside.day, where=not missing(bedside.ventilated)),
      max(strength.day, where=not missing(strength.mobility) or not missing(strength.mrc)),
      max(study_day(deviations.date)), max(study_day(events.onset)))
    examples:
      - {given: {randomised_at: &noon "2017-03-01 12:00"}, expect: 0}
      - {given: {randomised_at: *noon, daily: [{day: 5, place: ICU}], events: [{onset: 2017-03-10}]}, expect: 9}
      - {given: {randomised_at: *noon, daily: [{day: 5, place: ICU}], strength: [{day: 14, mobility: 2}]}, expect: 14}
  died_before_home:
    expr: by_day(death_day, 90) and not by_day(home_day, death_day)
    examples:
      - {given: {death_day: 90}, expect: true}
      - {given: {death_day: 91}, expect: false}
      - {given: {death_day: 40, home_day: 20}, expect: false}
  primary_day:
    label: Time since randomisation
    unit: days
    cases:
      died_before_home: death_day
      not missing(home_day) or not missing(death_day) or last_known_day >= 90: 91
      else: last_known_day
    examples:
      - {given: {death_day: 90}, expect: 90}
      - {given: {home_day: 10, last_known_day: 10}, expect: 91}
      - {given: {home_day: 20, death_day: 40}, expect: 91}
      - {given: {last_known_day: 90}, expect: 91}
      - {given: {last_known_day: 89}, expect: 89}
  died_90:
    expr: died_before_home if died_before_home or primary_day == 91 else none
    examples:
      - {given: {home_day: 10}, expect: false}
      - {given: {last_known_day: 89}, expect: none}

  # 2.5
  events.weight:
    label: seriousness, with 2 for a serious event and 1 for any other
    expr: 2 if events.serious else 1
    examples: [{given: {events: [{onset: 2017-03-02, serious: true}, {onset: 2017-03-03, serious: false}]}, expect: [2, 1]}]

  # 2.6
  pf_ratio_0: {label: PaO₂/FiO₂, unit: mmHg, expr: pao2_0 / fio2_0}
  oxygenation:
    label: PaO₂/FiO₂ before randomisation
    levels: {Below 120: pf_ratio_0 < 120, 120 or above: else}
    examples:
      - {given: {pao2_0: 84, fio2_0: 0.7}, expect: 120 or above}
      - {given: {pao2_0: 83, fio2_0: 0.7}, expect: Below 120}
  hours_to_randomisation:
    {label: Time from meeting the severity criteria to randomisation, unit: hours, expr: "hours(qualified_at, randomised_at)"}
  timing:
    label: Time from meeting the severity criteria
    levels: {Up to the median: hours_to_randomisation <= overall_median(hours_to_randomisation), Above the median: else}
  excluded.sole_at_hospital: overall_sum(excluded.prior_nmb and excluded.reasons == 1, by=excluded.hospital)
  routine_use: lookup(sole_exclusions, hospital) / overall_count(by=hospital)
  hospital_third:
    label: Hospital's routine use of blockade
    expr: level_at(quantile_group(routine_use, 3), ["Lowest third", "Middle third", "Highest third"])
  lowest_third: {label: Hospital's routine use, levels: {Lowest third: hospital_third == "Lowest third", The rest: else}}
  middle_third: {label: Hospital's routine use, levels: {Middle third: hospital_third == "Middle third", The rest: else}}
  highest_third: {label: Hospital's routine use, levels: {Highest third: hospital_third == "Highest third", The rest: else}}
  white: {label: Race, levels: {White: race == "White", The rest: else}}
  black: {label: Race, levels: {Black: race == "Black", The rest: else}}
  other_race: {label: Race, levels: {Other race: race == "Other race", The rest: else}}

  # 2.8: the four states, and who is alive when each survey is due
  dead: not missing(died_on)
  survival_day:
    label: Time since randomisation
    unit: days
    expr: coalesce(death_day, greatest(last_known_day, home_day, study_day(seen_alive_on)))
  transfer_day:
    label: Transfer to another hospital
    expr: none if by_day(home_day, discharge_day) else discharge_day
    examples:
      - {given: {discharge_day: 12, home_day: 12}, expect: none}
      - {given: {discharge_day: 12, home_day: 100}, expect: 12}
      - {given: {discharge_day: 12}, expect: 12}
  survey.due_day: round(survey.month * 365 / 12)
  survey.answered: not missing(survey.respondent)
  survey.alive:
    cases:
      survey.answered: true
      by_day(death_day, survey.due_day): false
      survival_day >= survey.due_day: true
    examples:
      - {given: {death_day: 183, survey: [{month: 0}]}, expect: [true, true, false, false]}
      - {given: {survival_day: 183, survey: [{month: 0}]}, expect: [true, true, true, none]}
  survey.known_alive: {label: Known to be alive, expr: "coalesce(survey.alive, false)"}

  # 2.9
  blocked:
    label: Infusion of a blocker begun within 48 hours
    expr: any(doses.kind == "Infusion" and doses.hour < 48)
    examples:
      - {given: {doses: [{started_at: *noon, kind: Infusion, hour: 47.9}]}, expect: true}
      - {given: {doses: [{started_at: *noon, kind: Infusion, hour: 48}]}, expect: false}
      - {given: {doses: [{started_at: *noon, kind: Bolus, hour: 1}]}, expect: false}

  # 2.10
  hospital_days: {label: Days in hospital before enrolment, expr: -study_day(admitted_on)}
  organ_failures_0:
    label: Organ failures other than the lungs
    expr: >-
      failed_at_entry(daily.coagulation) + failed_at_entry(daily.liver) + failed_at_entry(daily.cardiovascular)
      + failed_at_entry(daily.renal)
  gradient_0:
    label: Alveolar-arterial oxygen gradient
    unit: mmHg
    expr: 713 * fio2_0 - paco2_0 / 0.8 - pao2_0
    examples: [{given: {fio2_0: 1, paco2_0: 40, pao2_0: 100}, expect: 563}]
  plateau_missing: {label: Plateau pressure missing, expr: missing(plateau_0)}
  plateau_or_0: {label: Plateau pressure, expr: "coalesce(plateau_0, 0)"}
  risk_score:
    label: Risk score
    expr: >-
      lookup(risk_model, "intercept") + lookup(risk_model, "age") * age + lookup(risk_model, "apache") * apache
      + lookup(risk_model, "plateau") * plateau_or_0 + lookup(risk_model, "plateau_missing") * plateau_missing
      + lookup(risk_model, "organ_failures") * organ_failures_0 + lookup(risk_model, "hospital_days") * hospital_days
      + lookup(risk_model, "gradient") * gradient_0
  risk_tenth:
    label: Tenth of the risk score
    expr: level_at(quantile_group(risk_score, 10), ["1 (lowest)", "2", "3", "4", "5", "6", "7", "8", "9", "10 (highest)"])

  # A1: physiology
  bedside.pf_ratio: {label: PaO₂/FiO₂, unit: mmHg, expr: bedside.pao2 / bedside.fio2}
  bedside.oxygenation_index:
    label: Oxygenation index
    expr: 100 * bedside.mean_airway / bedside.pf_ratio
    examples:
      - given: {bedside: [{day: 1, mean_airway: 20, fio2: 0.6, pao2: 80}]}
        expect: [15, none, none, none, none]
  rescued: {label: Any rescue procedure, expr: any_of(rescue)}
  arrhythmia: {label: Supraventricular tachycardia or new atrial fibrillation, expr: svt or new_af}

  # A2: sedation, fluids and mobility
  bedside.rass: {label: RASS score, expr: bedside.score if bedside.scale == "RASS" else none}
  bedside.riker: {label: Riker score, expr: bedside.score if bedside.scale == "Riker" else none}
  bedside.ramsay: {label: Ramsay score, expr: bedside.score if bedside.scale == "Ramsay" else none}
  bedside.depth:
    label: Depth of sedation
    levels:
      Light: coalesce(-1 <= bedside.rass <= 0, 3 <= bedside.riker <= 4, 2 <= bedside.ramsay <= 3)
      Deep: coalesce(bedside.rass < -1, bedside.riker < 3, bedside.ramsay > 3)
      Agitated: else
    examples:
      - given: {bedside: [{day: 1, rass: -2}, {day: 2, rass: -1}, {day: 3, rass: 0}, {day: 4, rass: 1}]}
        expect: [Deep, Light, Light, Agitated, none]
      - given: {bedside: [{day: 1, riker: 2}, {day: 2, riker: 3}, {day: 3, riker: 4}, {day: 4, riker: 5}]}
        expect: [Deep, Light, Light, Agitated, none]
      - given: {bedside: [{day: 1, ramsay: 4}, {day: 2, ramsay: 3}, {day: 3, ramsay: 2}, {day: 4, ramsay: 1}]}
        expect: [Deep, Light, Light, Agitated, none]
  bedside.deep_reason:
    label: Reason for sedation when deeply sedated
    expr: bedside.reason if bedside.depth == "Deep" and bedside.sedatives else none
  bedside.balance: {label: Fluid balance, unit: mL, expr: bedside.intake - bedside.output}
  strength.sits:
    label: Able to sit at the edge of the bed, or more
    expr: strength.mobility >= 3
    examples: [{given: {strength: [{day: 7, mobility: 2}, {day: 14, mobility: 3}]}, expect: [false, true, none, none]}]

  # A3: ICU-acquired weakness
  strength.mrc:
    label: MRC sum score, out of 60
    expr: 12 * mean_of(strength.muscles)
  strength.weak:
    label: ICU-acquired weakness, by day of testing
    expr: strength.mrc < 48
    examples:
      - {given: {strength: [{day: 7, mrc: 47}, {day: 14, mrc: 48}]}, expect: [true, false, none, none]}
      - {given: {strength: [{day: 7, left_hip: 4, right_hip: 3}, {day: 14, left_hip: 4}]}, expect: [true, false, none, none]}
  ever_weak:
    label: ICU-acquired weakness at any test
    expr: min(strength.mrc, where=not missing(strength.mrc)) < 48
    examples:
      - {given: {strength: [{day: 7, mrc: 47}, {day: 14, mrc: 60}]}, expect: true}
      - {given: {strength: [{day: 7, mrc: 48}]}, expect: false}
      - {given: {strength: [{day: 7, mobility: 0}]}, expect: none}

  # A3: hospital mortality to day 28
  too_recent: by_day(study_day(cutoff()), 27)         # at an interim look, only their deaths and early discharges are known
  died_28:
    label: Death in the study hospital by day 28
    cases:
      too_recent: none
      not missing(discharge_day): false
      not missing(death_day): death_day <= 28
      study_day(last_contact_on) >= 28: false
    examples:
      - {given: {death_day: 28}, expect: true}
      - {given: {death_day: 29}, expect: false}
      - {given: {death_day: 5, too_recent: true}, expect: none}
      - {given: {discharge_day: 10, death_day: 20}, expect: false}
      - {given: {randomised_at: *noon, last_contact_on: 2017-03-29}, expect: false}
      - {given: {randomised_at: *noon, last_contact_on: 2017-03-28}, expect: none}

  # A3: ventilator-free days
  daily.surgical_hours: coalesce(daily.assisted_hours if daily.for_surgery else 0, 0)
  daily.assisted:                     # a period for surgery, which may pass midnight, counts only from 24 hours
    cases:
      daily.surgical_hours == 0: daily.assisted_hours > 0
      else: sum_of(previous(daily.surgical_hours), daily.surgical_hours, next(daily.surgical_hours), complete=false) >= 24
  last_assisted_day: coalesce(max(daily.day, where=coalesce(carry_forward(daily.assisted), true) and daily.recorded), 0)
  daily.recorded: daily.day <= max(daily.day, where=not missing(daily.place))
  ventilator_free_days:
    label: Ventilator-free days
    cases:
      too_recent: none
      by_day(death_day, 27) or by_day(death_day, last_assisted_day + 2) or last_assisted_day >= 27: 0
      by_day(home_day, 28) or any(daily.recorded, where=daily.day == 28): 28 - last_assisted_day
    examples:
      - {given: {last_assisted_day: 26, home_day: 28}, expect: 2}
      - {given: {last_assisted_day: 27}, expect: 0}
      - {given: {last_assisted_day: 5, home_day: 10, death_day: 27}, expect: 0}
      - {given: {last_assisted_day: 5, home_day: 10, death_day: 28}, expect: 23}
      - {given: {last_assisted_day: 26, death_day: 28}, expect: 0}
      - given: {daily: [&on_3 {day: 3, place: ICU, assisted_hours: 9}, &off_4 {day: 4, place: ICU, assisted_hours: 0}]}
        expect: none
      - {given: {home_day: 20, daily: [*on_3, *off_4]}, expect: 25}
      - given: {home_day: 20, daily: [*on_3, *off_4, {day: 9, place: ICU, assisted_hours: 2}, {day: 10, assisted_hours: 0}]}
        expect: 19
      - given:
          home_day: 20
          daily: [*on_3, *off_4, &surgery {day: 9, place: ICU, assisted_hours: 12, for_surgery: true},
                  {day: 10, place: ICU, assisted_hours: 11.5, for_surgery: true}]
        expect: 25
      - given: {home_day: 20, daily: [*on_3, *off_4, *surgery, {day: 10, place: ICU, assisted_hours: 12, for_surgery: true}]}
        expect: 18

  # A3: SOFA. The inputs are carried forward, not the scores
  daily.coagulation: coagulation_score(carry_forward(daily.platelets))
  daily.liver: liver_score(carry_forward(daily.bilirubin))
  daily.renal: greatest(creatinine_score(carry_forward(daily.creatinine)), urine_score(carry_forward(daily.urine)))
  daily.drug_named: coalesce(any_of(daily.drugs), false)
  daily.cardiovascular:
    cases:
      above(daily.dopamine, daily.dopamine_dose, 15): 4
      above(daily.epinephrine, daily.epinephrine_dose, 0.1) or above(daily.norepinephrine, daily.norepinephrine_dose, 0.1): 4
      above(daily.dopamine, daily.dopamine_dose, 5) or taking(daily.epinephrine) or taking(daily.norepinephrine): 3
      taking(daily.dopamine) or taking(daily.dobutamine): 2
      carry_forward(daily.map) < 70: 1
      else: 0
  daily.sofa:
    label: SOFA score of four organs
    cases:
      daily.at_risk: sum_of(daily.coagulation, daily.liver, daily.cardiovascular, daily.renal)
      daily.alive and (daily.recorded or followed_in_hospital): 0
  sofa_0:
    label: SOFA score of four organs
    expr: first(sum_of(daily.coagulation, daily.liver, daily.cardiovascular, daily.renal), where=daily.day == 0)
    examples:
      - {given: {daily: [{day: 0}]}, expect: none}
      - {given: {daily: [{day: 0, platelets: 100, creatinine: 1.2, urine: 499}]}, expect: 5}
      - {given: {daily: [{day: 0, map: 70}]}, expect: 0}
      - {given: {daily: [{day: 0, map: 69}]}, expect: 1}
      - {given: {daily: [{day: 0, vasopressors: true, dobutamine: true}]}, expect: 2}
      - {given: {daily: [{day: 0, vasopressors: true, dopamine: true, dopamine_dose: 5}]}, expect: 2}
      - {given: {daily: [{day: 0, vasopressors: true, dopamine: true, dopamine_dose: 15}]}, expect: 3}
      - {given: {daily: [{day: 0, vasopressors: true, dopamine: true, dopamine_dose: 16}]}, expect: 4}
      - {given: {daily: [{day: 0, vasopressors: true, epinephrine: true, epinephrine_dose: 0.1}]}, expect: 3}
      - {given: {daily: [{day: 0, vasopressors: true, norepinephrine: true, norepinephrine_dose: 0.11}]}, expect: 4}

  # A3: days free of organ failure, of the ICU and of the hospital
  followed_in_hospital: not too_recent and (not missing(discharge_day) or not missing(death_day) or last_known_day >= 28)
  daily.alive: not by_day(death_day, daily.day)
  daily.in_icu: daily.recorded and coalesce(carry_forward(daily.place) == "ICU", true)
  daily.at_risk: daily.alive and not by_day(home_day, daily.day) and daily.day <= max(daily.day, where=daily.in_icu)
  continuing_failures_count: true     # the sensitivity analysis `new_failures` sets this to false
  daily.any_failure:
    failing(daily.coagulation) or failing(daily.liver) or failing(daily.cardiovascular) or failing(daily.renal)
  coagulation_free_days: {label: Days free of coagulation failure, expr: days_free_of(failing(daily.coagulation))}
  liver_free_days: {label: Days free of liver failure, expr: days_free_of(failing(daily.liver))}
  cardiovascular_free_days:
    label: Days free of cardiovascular failure
    expr: days_free_of(failing(daily.cardiovascular))
    examples:                         # the drug is carried over days 1 and 2, and "no vasopressors" ends it
      - given:
          discharge_day: 9
          daily: [{day: 0, place: ICU, vasopressors: true, dopamine: true}, {day: 2, vasopressors: true},
                  {day: 3, vasopressors: false}, {day: 6, place: ICU}]
        expect: 26
      - given:                        # a drug that is recorded outweighs an earlier "no vasopressors"
          discharge_day: 9
          daily: [{day: 0, place: ICU, vasopressors: false}, {day: 4, dobutamine: true}, {day: 6, place: ICU}]
        expect: 25
  renal_free_days:
    label: Days free of renal failure
    expr: days_free_of(failing(daily.renal))
    examples:                         # urine is carried forward by itself, so a normal creatinine does not end the failure
      - given: {discharge_day: 9, daily: [{day: 0, place: ICU, urine: 300}, {day: 4, place: ICU, creatinine: 1}]}
        expect: 24
  organ_failure_free_days:
    label: Days free of any organ failure
    expr: days_free_of(daily.any_failure)
    examples:                         # normal after the ICU; at risk between two stays; home and death decide; lost
      - {given: {discharge_day: 9, daily: [&low {day: 3, place: ICU, platelets: 100}, &ward {day: 4, place: Ward}]}, expect: 27}
      - {given: {discharge_day: 9, daily: [*low, *ward, {day: 8, place: ICU}]}, expect: 22}
      - {given: {discharge_day: 8, home_day: 8, daily: [*low, {day: 8, place: ICU}]}, expect: 23}
      - {given: {death_day: 10, daily: [*low, *ward]}, expect: 8}
      - {given: {last_known_day: 27, daily: [*low, *ward]}, expect: none}
  icu_free_days:
    label: ICU-free days
    expr: days_free_of(daily.in_icu)
    examples:                         # a readmission costs only its own days, and death only the days from then on
      - {given: {discharge_day: 9, daily: [*low, *ward]}, expect: 25}
      - {given: {discharge_day: 9, daily: [*low, *ward, {day: 8, place: ICU}]}, expect: 24}
      - {given: {death_day: 10, daily: [*low, *ward]}, expect: 6}
  hospital_free_days:
    label: Hospital-free days
    cases:
      not followed_in_hospital: none
      by_day(death_day, 28): 0
      by_day(discharge_day, 28): 29 - discharge_day
      else: 0
    examples:
      - {given: {discharge_day: 28}, expect: 1}
      - {given: {discharge_day: 29}, expect: 0}
      - {given: {discharge_day: 10, death_day: 28}, expect: 0}
      - {given: {discharge_day: 10, death_day: 29}, expect: 19}
      - {given: {last_known_day: 27}, expect: none}

  # A3: recall of paralysis, and barotrauma
  recalled_paralysis:
    label: Recall of paralysis
    cases:
      any(reported("Awareness during paralysis")) or coalesce(remembers and remembers_paralysis, false): true
      not missing(brice_on): false
    examples:
      - {given: {brice_on: 2017-03-20, remembers: true, remembers_paralysis: true}, expect: true}
      - {given: {brice_on: 2017-03-20, remembers: true}, expect: false}
      - {given: {events: [{onset: 2017-03-02, term: Awareness during paralysis}]}, expect: true}
      - {given: {remembers: none}, expect: none}
  pneumothorax_day: study_day(least(pneumothorax_on, min(events.onset, where=reported("Pneumothorax"))))
  pneumothorax_7:
    label: Pneumothorax by day 7
    expr: by_day(pneumothorax_day, 7)
    examples:
      - {given: {randomised_at: *noon, events: [{onset: 2017-03-08, term: Pneumothorax}]}, expect: true}
      - {given: {randomised_at: *noon, pneumothorax_on: 2017-03-09}, expect: false}
  barotrauma:
    label: Barotrauma
    expr: not missing(pneumothorax_day) or not missing(pneumomediastinum_on) or any(reported("Pneumomediastinum"))
    examples:
      - {given: {events: [{onset: 2017-03-08, term: Pneumomediastinum}]}, expect: true}
      - {given: {pneumothorax_on: none}, expect: false}

  # A3: the questionnaires
  survey.disability:
    label: Disability score
    cases:
      not survey.answered: none
      survey.month == 0: sum_of(survey.adl, 0, complete=false)   # a missing item scores nothing
      else: sum_of(survey.adl, survey.nagi, 0, complete=false)
    examples:
      - given:
          survey: [{month: 0, respondent: Proxy, adl_1: true, nagi_1: true}, {month: 3, respondent: Patient},
                   {month: 6, respondent: Proxy, adl_8: true, nagi_1: true, nagi_2: true}]
        expect: [1, 0, 3, none]
  survey.disabled: {label: Any disability, expr: survey.disability >= 1}
  survey.state:
    expr: >-
      10000 * survey.eq_mobility + 1000 * survey.eq_self_care + 100 * survey.eq_activities + 10 * survey.eq_pain
      + survey.eq_anxiety
    examples:
      - given:
          survey: [{month: 0, eq_mobility: 1, eq_self_care: 2, eq_activities: 3, eq_pain: 4, eq_anxiety: 5},
                   {month: 3, eq_mobility: 1, eq_self_care: 2, eq_activities: 3, eq_pain: 4}]
        expect: [12345, none, none, none]
  survey.utility: {label: EQ-5D-5L utility, expr: "lookup(utilities, survey.state)"}
  survey.own_health: {label: Self-rated health, expr: survey.health if survey.respondent == "Patient" else none}
  survey.own_pain: {label: Interference by pain, expr: survey.pain if survey.respondent == "Patient" else none}
  survey.health_score: {label: Self-rated health score, expr: position(survey.own_health)}
  survey.pain_score: {label: Pain interference score, expr: position(survey.own_pain)}
  survey.ptss_a:
    label: PTSS-14 part A score
    expr: sum_of(survey.ptss_memories)
  survey.ptss_b:
    label: PTSS-14 part B score
    expr: sum_of(survey.ptss, complete=true)
  survey.stressed:
    label: PTSS-14 part B score of 45 or more
    expr: survey.ptss_b >= 45
    examples: [{given: {survey: [{month: 3, ptss_b: 44}, {month: 6, ptss_b: 45}]}, expect: [none, false, true, none]}]
  survey.moca_22:
    survey.moca_attention + survey.moca_language + survey.moca_abstraction + survey.moca_recall + survey.moca_orientation
  survey.moca:
    label: MoCA-Blind score, out of 30
    cases:
      missing(survey.moca_22): none
      else: least(30, survey.moca_22 * 30 / 22 + (not coalesce(high_school, true)))
    examples:
      - {given: {high_school: none, survey: &moca [{month: 3, moca_22: 11}, {month: 6, moca_22: 22}]}, expect: [none, 15, 30, none]}
      - {given: {high_school: false, survey: *moca}, expect: [none, 16, 30, none]}
  survey.impaired:
    label: MoCA-Blind score below 26
    expr: survey.moca < 26
    examples: [{given: {survey: [{month: 3, moca: 25.9}, {month: 6, moca: 26}]}, expect: [none, true, false, none]}]
  survey.ad8_score:
    label: AD8 score, by proxy
    expr: sum_of(survey.ad8, 0, complete=false) if survey.respondent == "Proxy" and survey.month > 0 else none
    examples:
      - given: {survey: [{month: 3, respondent: Proxy, ad8_2: true}, {month: 6, respondent: Patient}]}
        expect: [none, 1, none, none]

  # A2 and A3: the neuromuscular blockers
  doses.hour: hours(randomised_at, doses.started_at)
  doses.stop_hour: hours(randomised_at, doses.stopped_at)
  doses.study_drug: doses.drug == "Cisatracurium"
  doses.infused: doses.study_drug and doses.kind == "Infusion"
  doses.restart: >-                   # after 48 hours, a spell that follows neither a change of rate nor a hold
    doses.infused and doses.hour >= 48 and not any(holds.ended_at == doses.started_at)
    and not coalesce(doses.hour <= previous(doses.stop_hour, where=doses.infused), false)
  doses.study_infusion: doses.infused and running_sum(doses.restart) == 0
  loading_hour: {label: Time to the loading dose, unit: hours, expr: 'first(doses.hour, where=doses.kind == "Loading dose")'}
  loading_dose: {label: Loading dose, unit: mg, expr: 'first(doses.amount, where=doses.kind == "Loading dose")'}
  infusion_hour: {label: Time to the start of the infusion, unit: hours, expr: "first(doses.hour, where=doses.study_infusion)"}
  infusion_hours:
    label: Length of the infusion
    unit: hours
    expr: max(doses.stop_hour, where=doses.study_infusion, complete=true) - infusion_hour
    examples:
      - given: {doses: [&first {started_at: *noon, infused: true, hour: 3, stop_hour: 49},
                        {started_at: &later "2017-03-03 12:00", infused: true, hour: 49, stop_hour: 52}]}
        expect: 49
      - {given: {doses: [*first, &again {started_at: *later, infused: true, hour: 50, stop_hour: 53}]}, expect: 46}
      - {given: {doses: [*first, *again], holds: [{started_at: *noon, ended_at: *later}]}, expect: 50}
  long_infusion:
    label: Infusion of 48.5 hours or more
    expr: infusion_hours >= 48.5
    examples: [{given: {infusion_hours: 48.5}, expect: true}, {given: {infusion_hours: 48.4}, expect: false}]
  holds.early: hours(randomised_at, holds.started_at) < 48
  held: {label: Infusion held in the first 48 hours, expr: any(holds.early)}
  held_hours: {label: Total time held, unit: hours, expr: "sum(hours(holds.started_at, holds.ended_at), where=holds.early)"}
  cisatracurium_48:
    label: First 48 hours
    unit: mg
    expr: total_dose(doses.study_drug, 0, 48)
    examples:                         # 15 + 46 × 37.5
      - given:
          doses: &course
            - {started_at: *noon, drug: Cisatracurium, kind: Loading dose, hour: 2, amount: 15}
            - {started_at: *noon, drug: Cisatracurium, kind: Infusion, hour: 2, stop_hour: 50, rate: 37.5}
            - {started_at: *noon, drug: Cisatracurium, kind: Bolus, hour: 48, amount: 20}
            - {started_at: *noon, drug: Vecuronium, kind: Additional dose, hour: 96, amount: 10}
        expect: 1740
  cisatracurium_96:
    label: Second 48 hours
    unit: mg
    expr: total_dose(doses.study_drug, 48, 96)
    examples: [{given: {doses: *course}, expect: 95}]
  cisatracurium_total: {label: First 96 hours, unit: mg, expr: cisatracurium_48 + cisatracurium_96}
  other_nmb_48: {label: First 48 hours, unit: mg, expr: "total_dose(not doses.study_drug, 0, 48)"}
  other_nmb_96: {label: Second 48 hours, unit: mg, expr: "total_dose(not doses.study_drug, 48, 96)"}
  other_nmb_total: {label: First 96 hours, unit: mg, expr: other_nmb_48 + other_nmb_96}
  any_nmb_48: {label: First 48 hours, unit: mg, expr: cisatracurium_48 + other_nmb_48}
  any_nmb_96: {label: Second 48 hours, unit: mg, expr: cisatracurium_96 + other_nmb_96}
  any_nmb_total: {label: First 96 hours, unit: mg, expr: any_nmb_48 + any_nmb_96}
  atracurium: {label: Total dose, unit: mg, expr: 'total_dose(doses.drug == "Atracurium", 0, 96)'}
  rocuronium: {label: Total dose, unit: mg, expr: 'total_dose(doses.drug == "Rocuronium", 0, 96)'}
  succinylcholine: {label: Total dose, unit: mg, expr: 'total_dose(doses.drug == "Succinylcholine", 0, 96)'}
  vecuronium: {label: Total dose, unit: mg, expr: 'total_dose(doses.drug == "Vecuronium", 0, 96)'}
  late_nmb:
    {label: Total dose, unit: mg, expr: "total_dose(true, 96, 24 * 365)", examples: [{given: {doses: *course}, expect: 10}]}

checks:
  Randomised within 48 hours of meeting the criteria: {require: 0 <= hours_to_randomisation <= 48, severity: warning}
  Admitted before randomisation: hospital_days >= 0
  Discharge follows randomisation: discharge_day >= 0
  Those who went home have left the study hospital: {require: "by_day(discharge_day, home_day)", where: not missing(home_day)}
  Nothing is dated after death: greatest(last_known_day, home_day, study_day(seen_alive_on)) <= death_day
  The daily records run to discharge, death or day 28:
    require: max(daily.day, where=not missing(daily.place)) >= least(discharge_day, death_day, last_known_day, 28)
    severity: warning
  No survey is answered long after death: {require: survey.due_day <= death_day + 30, where: survey.answered}
  Ventilator settings are recorded only under positive pressure ventilation:
    require: bedside.ventilated
    where: >-
      not missing(bedside.mode) or count_of(bedside.set_rate, bedside.actual_rate, bedside.minute_ventilation,
      bedside.tidal_volume, bedside.fio2, bedside.peep, bedside.ie_ratio, bedside.plateau, bedside.peak, bedside.mean_airway,
      bedside.peak_flow, bedside.inspiratory_time) > 0
  A sedation score is on its scale: coalesce(bedside.rass <= 4, bedside.riker >= 1, 1 <= bedside.ramsay <= 6)
  An infusion ends after it starts: doses.stopped_at >= doses.started_at
  A hold ends after it starts: holds.ended_at >= holds.started_at

populations:
  itt: {label: Intention to treat}    # 2.1

design:                               # 1.6 and 2.2
  calculations:
    mortality:
      proportions: {control: 0.35, treated: 0.27}
      power: 0.9
      sequential: true
      stated: {total: 1408}
  monitoring:
    boundary: obrien_fleming_spending
    looks: [470, 939, 1408]
    outcome: primary
    information: effective_sample_size
  cutoff:                             # for an interim look: trialsap run rose.yaml data.csv --look 1 --cutoff DATE
    entry: date(randomised_at)
    dated:
      daily: add_days(date(randomised_at), daily.day)
      bedside: add_days(date(randomised_at), bedside.day)
      strength: add_days(date(randomised_at), strength.day)
      plasma: add_days(date(randomised_at), plasma.day)
      survey: add_days(date(randomised_at), survey.due_day)
      deviations: deviations.date
      remembers, remembers_paralysis: brice_on
    censor: [last_contact_on, seen_alive_on, dosing_form_on]

covariates:
  risk_factors: [age, apache, plateau_or_0, plateau_missing, organ_failures_0, hospital_days, gradient_0]

methods:
  day_90: {use: kaplan_meier, at: 90}                                                            # 2.2
  monte_carlo_fisher: {use: fisher, draws: 10000}                                                # A1, A2
  four_states: {use: multistate, at: [183, 365], through: [transfer_day, home_day]}              # 2.8
  trimmed: {use: survivor_effect, alive: survey.alive, weights: trimmed}
  utility_weights: {use: survivor_effect, alive: survey.alive, weights: exponential, b: [-0.5, -0.25, 0, 0.25, 0.5]}
  score_weights: {like: utility_weights, b: [-0.1, -0.05, 0, 0.05, 0.1]}
  covariate_weights: {use: survivor_effect, alive: survey.alive, weights: covariates, predictors: risk_factors}
  instrumental: {use: cace, received: blocked}                                                   # 2.9
  by_risk: {use: logistic, interaction: {variable: risk_score, at: [-2, -1, 0, 1]}}              # 2.10

outcomes:
  # 2.2, 2.8 and 2.10
  primary: {label: Death before discharge home by day 90, time: primary_day, event: died_before_home, methods: [day_90]}
  primary_complete:                   # at an interim look, deaths are known sooner than survival
    label: Death before discharge home by day 90
    variable: died_90
    methods: [chi_square, by_risk]
    when: missing(cutoff())
    when_label: follow-up is complete
  survival: {label: Death from any cause, time: survival_day, event: dead, methods: [four_states]}

  # A1: secondary outcomes
  weakness: {variables: [ever_weak, strength.weak], methods: [monte_carlo_fisher]}
  il6: {variable: plasma.il6, at: [2], methods: [t_test]}
  died_28: {variable: died_28, methods: [chi_square]}
  free_days: {variables: [ventilator_free_days, organ_failure_free_days, icu_free_days, hospital_free_days], methods: [t_test]}
  by_organ: {like: free_days, variables: [coagulation_free_days, liver_free_days, cardiovascular_free_days, renal_free_days]}

  # A1: physiology
  physiology: {variables: [bedside.oxygenation_index, bedside.pf_ratio, bedside.peep, bedside.plateau], methods: [t_test]}
  pneumothorax: {variable: pneumothorax_7, methods: [fisher]}

  # A1: long-term outcomes
  scores:
    variables: [survey.disability, survey.utility, survey.health_score, survey.pain_score, survey.moca, survey.ad8_score]
    at: &follow_up [3, 6, 12]
    methods: [t_test]
  thresholds: {like: scores, variables: [survey.disabled, survey.stressed, survey.impaired], methods: [chi_square]}
  ordinals: {like: scores, variables: [survey.own_health, survey.own_pain], methods: [cmh]}      # 2.3
  daily_life: {like: scores, variables: [survey.work, survey.readmitted, survey.emergency, survey.residence], methods: [fisher]}

  # A1 and A3: safety
  safety: {variables: [rescued, recalled_paralysis, arrhythmia, barotrauma], methods: [fisher]}

  # A2, day by day (2.4)
  mode: {variable: bedside.mode, methods: [monte_carlo_fisher]}
  settings:
    variables: [bedside.set_rate, bedside.actual_rate, bedside.minute_ventilation, bedside.tidal_volume, bedside.fio2,
                bedside.ie_ratio, bedside.peak, bedside.mean_airway, bedside.peak_flow, bedside.inspiratory_time]
    methods: [t_test]
  gases: {like: settings, variables: [bedside.pao2, bedside.paco2, bedside.ph, bedside.spo2]}
  serum: {like: settings, variables: [bedside.sodium, bedside.potassium, bedside.chloride, bedside.bicarbonate, bedside.glucose]}
  drugs: {variables: [bedside.sedatives, bedside.opioids, bedside.steroids], methods: [chi_square]}
  sedation: {like: drugs, variables: [bedside.deep_reason, bedside.scale, bedside.depth, bedside.interrupted]}
  sedation_scores: {like: settings, variables: [bedside.rass, bedside.riker, bedside.ramsay]}
  fluids: {like: settings, variables: [bedside.intake, bedside.output, bedside.balance, bedside.cvp]}
  sits: {variable: strength.sits, methods: [fisher]}
  mrc: {variable: strength.mrc, methods: [t_test]}

subgroups:                            # 2.6
  oxygenation: {by: oxygenation, outcomes: [primary]}
  timing: {like: oxygenation, by: timing}
  routine_use: {like: oxygenation, by: hospital_third}
  race: {like: oxygenation, by: race}
  ethnicity: {like: oxygenation, by: ethnicity}
  gender: {like: oxygenation, by: gender}
  lowest_third: {like: oxygenation, by: lowest_third}
  middle_third: {like: oxygenation, by: middle_third}
  highest_third: {like: oxygenation, by: highest_third}
  white: {like: oxygenation, by: white}
  black: {like: oxygenation, by: black}
  other_race: {like: oxygenation, by: other_race}
  risk: {like: oxygenation, by: risk_tenth}                                                      # 2.10

sensitivity:
  utility_in_survivors:               # 2.8
    label: Survivor average effect
    outcomes: [utility]
    methods: [trimmed, utility_weights, covariate_weights]
    when: >-
      missing(cutoff())
      and (p_value(primary) < 0.05 or p_value(survival, time=183) < 0.05 or p_value(survival, time=365) < 0.05)
    when_label: mortality differs between the arms at the final analysis
  scores_in_survivors:
    like: utility_in_survivors
    label: Survivor average effect
    outcomes: &scores [disability, health_score, pain_score, moca]
    methods: [trimmed, score_weights, covariate_weights]
  not_at_random:
    label: Missing utilities imputed, then shifted
    outcomes: [utility]
    when: overall_mean(missing(survey.utility), where=survey.month > 0 and survey.known_alive) > 0.2
    when_label: over 20% of the survivors' utilities are missing
    impute:
      variables: [survey.utility]
      predictors: [age, apache, gender]
      where: survey.known_alive
      m: 20
    tipping_point:
      delta: {Intervention: [-0.2, -0.1, 0, 0.1, 0.2]}
  treatment_given:                    # 2.9
    label: Effect of the treatment given
    outcomes: [primary_complete]
    methods: [instrumental]
  treatment_given_secondary:
    label: Effect of the treatment given
    outcomes: &secondary
      [weakness, il6, died_28, ventilator_free_days, organ_failure_free_days, by_organ, icu_free_days, hospital_free_days,
       physiology, pneumothorax, disabled, disability, utility, health_score, pain_score, stressed, moca, impaired, ad8_score,
       readmitted, emergency, rescued, recalled_paralysis, arrhythmia]
    methods: [instrumental]
    when: p_value(this) < 0.05
    when_label: the arms differ in that outcome at the 5% level
  new_failures:                       # A3, the other reading of "new"
    label: Counting only organs that had not failed at entry
    outcomes: [organ_failure_free_days]
    redefine: {continuing_failures_count: false}

formats:
  paper: letter
  digits: {fio2: 2, ph: 3, rass: 1, riker: 1, ramsay: 1, potassium: 2, ie_ratio: 2, intake: 0, output: 0, balance: 0,
           utility: 3, health_score: 2, pain_score: 2, disability: 2, moca: 2, il6: 0, effective_n: 1, cisatracurium_96: 0}
  times:
    bedside: "Day {time}"
    daily: "Day {time}"
    strength: "Day {time}"
    plasma: {0: Baseline, 2: Day 2}
    survey: {0: Baseline, 3: Month 3, 6: Month 6, 12: Month 12}

report:
  - {id: Table 1, kind: design, title: Sample size (1.6), show: sizes}

  - id: Table 2
    kind: summary
    title: Characteristics at randomisation (2.1, 2.3)
    rows:
      - statistics: mean_sd
        rows: [age, gender, race, ethnicity, apache, sofa_0, organ_failures_0, pf_ratio_0, gradient_0, plateau_0]
      - {statistics: median_iqr, rows: [hospital_days, hours_to_randomisation, {variable: plasma.il6, at: [0]}]}
      - section: Before the illness
        at: [0]
        statistics: mean_sd
        rows: [survey.disability, survey.utility]

  - id: Table 3
    kind: effects
    title: Primary outcome (2.2)
    layout: rows
    outcomes:
      - section: Kaplan-Meier estimate, with the z test on Greenwood's standard errors
      - outcome: primary
        estimates: [{statistic: risk}, {statistic: effective_n}, {statistic: risk_difference, p_value: true}]
      - section: Those whose status at day 90 is known
      - {outcome: primary_complete, missing: always, estimates: [chi_square]}
    notes: Those who went home, or were alive on day 90, are censored on day 91; others on the last day on any form.

  - id: Figure 1
    kind: survival
    title: Death before discharge home, to day 90 (2.2)
    outcome: primary
    show: risk
    until: 90
    every: 15
    notes: Those who went home stay at risk, and count as alive, until day 91.

  - {id: Table 4, kind: design, title: Stopping boundaries (2.2), show: boundaries}

  - id: Table 5
    kind: events
    title: Adverse events, by system organ class and preferred term (2.5)
    table: events
    terms: [events.organ_class, events.term]
    methods: poisson
    weight: events.weight

  - id: Table 6
    kind: subgroups
    title: Primary outcome in subgroups (2.6)
    outcome: primary
    subgroups: &planned [oxygenation, timing, routine_use, race, ethnicity, gender]
    estimates: [{statistic: risk_difference, p_value: true}, {statistic: risk}]
    overall: true
  - id: Table 7
    like: Table 6
    title: Primary outcome in each of three groups and in the rest (2.6)
    subgroups: [lowest_third, middle_third, highest_third, white, black, other_race]
    overall: false
  - {id: Figure 2, kind: forest, title: Day-90 mortality in subgroups (2.6), outcome: primary, subgroups: *planned, better: lower}

  - id: Table 8
    kind: effects
    title: Survival at six and twelve months, from the four-state model (2.8)
    layout: rows
    outcomes:
      - outcome: survival
        estimates: [{statistic: survival, cell: "{value} (SE {se})"}, {statistic: risk_difference, p_value: true}]
    notes: >-
      The states are the study hospital, another hospital, home and death. The difference in risk of death is the difference in
      survival with its sign reversed, and has the same test.

  - id: Table 9
    kind: parts
    title: Survivor average effect, with the survivors' worst values trimmed (2.8)
    parts:
      - kind: effects
        title: Where the lowest values are the worst
        analysis: scores_in_survivors
        outcomes: [&utility {outcome: utility, analysis: utility_in_survivors, label: EQ-5D-5L utility}, moca]
        layout: rows
        estimates:
          - {methods: trimmed, term: lowest trimmed, heading: Difference (95% CI)}
          - {methods: trimmed, term: lowest trimmed, statistic: survivor_mean, heading: Trimmed mean (SE), cell: "{value} ({se})"}
      - kind: effects
        title: Where the highest values are the worst
        analysis: scores_in_survivors
        outcomes: [disability, health_score, pain_score]
        layout: rows
        estimates:
          - {methods: trimmed, term: highest trimmed, heading: Difference (95% CI)}
          - {methods: trimmed, term: highest trimmed, statistic: survivor_mean, heading: Trimmed mean (SE), cell: "{value} ({se})"}
  - id: Table 10
    kind: effects
    title: Survivor average effect, with weights exp(b × outcome) (2.8)
    analysis: scores_in_survivors
    outcomes: &in_survivors [*utility, {rows: *scores}]
    estimates:
      - {methods: [utility_weights, score_weights], heading: Difference (95% CI)}
      - {methods: [utility_weights, score_weights], statistic: survivor_mean, heading: Mean (SE), cell: "{value} ({se})"}
    notes: With b above 0, those with higher values are taken as likelier to have survived in the other arm too.
  - id: Table 11
    kind: effects
    title: Survivor average effect, with weights from covariates (2.8)
    analysis: scores_in_survivors
    outcomes: *in_survivors
    layout: rows
    estimates:
      - {methods: covariate_weights, heading: Difference (95% CI)}
      - {methods: covariate_weights, statistic: survivor_mean, heading: Weighted mean (SE), cell: "{value} ({se})"}
    notes: >-
      Survival in each arm is modelled on age, APACHE III score, plateau pressure and whether it is missing, organ failures, days
      in hospital before enrolment and the alveolar-arterial oxygen gradient.
  - id: Figure 3
    kind: fitted_curve
    title: Distribution of EQ-5D-5L utility in survivors, after trimming (2.8)
    outcome: utility
    analysis: utility_in_survivors
    method: trimmed
    notes: Table 9 trims the lowest values. Trimming the highest gives the opposite bound.
  - id: Figure 4
    like: Figure 3
    title: Distribution of EQ-5D-5L utility in survivors, weighted by exp(b × utility) (2.8)
    method: utility_weights
    notes: []
  - id: Figure 5
    like: Figure 3
    title: Distribution of EQ-5D-5L utility in survivors, weighted by covariates (2.8)
    method: covariate_weights
    notes: []
  - {id: Table 12, kind: tipping_point, title: "EQ-5D-5L utility, if it is not missing at random (2.8)", analysis: not_at_random}

  - id: Table 13
    kind: parts
    title: Effect of the treatment given, by instrumental variable (2.9)
    parts:
      - {kind: summary, title: Treatment given, rows: [blocked], total: false}
      - {kind: effects, title: Primary outcome, analysis: treatment_given, outcomes: [primary_complete], estimates: [instrumental]}
      - kind: effects
        title: Secondary outcomes
        analysis: treatment_given_secondary
        outcomes: *secondary
        estimates: [instrumental]
        formats: &day_by_day {suffixes: false, missing: never, count: "{n}/{N} ({percent})"}
        notes: &means "Measurements and scores are mean (SD) [number with a value]."

  - id: Table 14
    kind: coefficients
    title: Logistic model of treatment, risk score and their interaction (2.10)
    outcome: primary_complete
    methods: by_risk
    details: false
    quotes: {test: {outcome: primary_complete, method: by_risk, statistic: interaction}}
    notes:
      - "The interaction tests for heterogeneity of the treatment effect. The model has {test.n} participants."
      - &illustrative The score is on the scale of the log odds of death. Its coefficients are illustrative.
  - id: Figure 6
    kind: forest
    title: Difference in day-90 mortality by tenth of the risk score (2.10)
    outcome: primary
    subgroups: [risk]
    overall: false
    better: lower
    notes: [*illustrative, "The figure's test compares the ten groups; the planned test is in Table 14."]

  - id: Table A1.1
    kind: effects
    title: Secondary outcomes
    formats: *day_by_day
    notes: *means
    outcomes:
      - weakness
      - il6
      - died_28
      - section: Days to day 28
      - ventilator_free_days
      - {outcome: organ_failure_free_days, sensitivity: [new_failures]}
      - rows: [by_organ]
      - icu_free_days
      - hospital_free_days
  - id: Table A1.2
    kind: effects
    title: Physiological measures
    outcomes: [physiology, pneumothorax]
    formats: *day_by_day
    notes: *means
  - id: Table A1.3
    like: Table A1.2
    title: Long-term outcomes
    outcomes: [disabled, disability, utility, health_score, pain_score, stressed, moca, impaired, ad8_score]
    notes:
      - *means
      - Higher is better for utility and MoCA, and worse for the other scores. The EQ-5D-5L value set is illustrative.
  - id: Table A1.4
    kind: effects
    title: Self-rated health and pain as ordinal outcomes
    outcomes: [ordinals]
    formats: *day_by_day
  - id: Table A1.5
    like: Table A1.4
    title: Work, use of hospitals and residence
    outcomes: [daily_life]
  - id: Table A1.6
    kind: effects
    title: Safety outcomes
    outcomes:
      - {outcome: rescued, rows: [{variable: proned}, {variable: inhaled_vasodilator}, {variable: recruitment}, {variable: ecmo}]}
      - recalled_paralysis
      - {outcome: arrhythmia, rows: [{variable: svt}, {variable: new_af}]}
      - barotrauma

  - id: Table A2.1
    kind: summary
    title: Neuromuscular blockade in the intervention arm
    only: Intervention
    total: false
    formats: {statistics: [median_iqr], missing: never}
    rows:
      - section: Cisatracurium
      - {count: not missing(loading_dose), label: Loading dose given, rows: [loading_hour, loading_dose]}
      - {count: not missing(infusion_hour), label: Infusion started, rows: [infusion_hour, infusion_hours]}
      - {variable: long_infusion, cell: "{n}/{N} ({percent})"}
      - variable: held
        rows:
          - {variable: held_hours, where: held}
          - {variable: holds.reason, label: Reason for each hold, where: holds.early}
      - {label: Total dose, rows: [cisatracurium_48, cisatracurium_96, cisatracurium_total]}
      - section: Other blockers in the first 96 hours
      - count: other_nmb_total > 0
        label: Any other blocker
        rows: [{where: other_nmb_total > 0, rows: [other_nmb_48, other_nmb_96, other_nmb_total]}]
      - &by_name
        rows:
          - {count: atracurium > 0, label: Atracurium, rows: [{variable: atracurium, where: atracurium > 0}]}
          - {count: rocuronium > 0, label: Rocuronium, rows: [{variable: rocuronium, where: rocuronium > 0}]}
          - {count: succinylcholine > 0, label: Succinylcholine, rows: [{variable: succinylcholine, where: succinylcholine > 0}]}
          - {count: vecuronium > 0, label: Vecuronium, rows: [{variable: vecuronium, where: vecuronium > 0}]}
      - &late
        section: After 96 hours
        rows: [{count: late_nmb > 0, label: Any blocker, rows: [{variable: late_nmb, where: late_nmb > 0}]}]
  - id: Table A2.2
    like: Table A2.1
    title: Neuromuscular blockade in the control arm
    only: Control
    rows:
      - section: In the first 96 hours
      - count: any_nmb_total > 0
        label: Any blocker
        rows: [{where: any_nmb_total > 0, rows: [any_nmb_48, any_nmb_96, any_nmb_total]}]
      - count: cisatracurium_total > 0
        label: Cisatracurium
        rows: [{variable: cisatracurium_total, label: Total dose (mg), where: cisatracurium_total > 0}]
      - *by_name
      - *late
  - {id: Table A2.3, like: Table A1.4, title: "Ventilator mode, under positive pressure ventilation", outcomes: [mode]}
  - id: Table A2.4
    like: Table A1.2
    title: Ventilator settings and pressures, under positive pressure ventilation
    outcomes: [set_rate, actual_rate, minute_ventilation, tidal_volume, fio2, peep, ie_ratio, plateau, peak, mean_airway,
               peak_flow, inspiratory_time]
  - {id: Table A2.5, like: Table A1.2, title: Blood gases and oxygen saturation, outcomes: [gases]}
  - {id: Table A2.6, like: Table A1.2, title: Serum electrolytes and glucose, outcomes: [serum]}
  - {id: Table A2.7, like: Table A1.4, title: "Sedatives, opioids and corticosteroids", outcomes: [drugs]}
  - {id: Table A2.8, like: Table A1.4, title: Sedation, outcomes: [sedation]}
  - {id: Table A2.9, like: Table A1.2, title: Sedation scores, outcomes: [sedation_scores]}
  - {id: Table A2.10, like: Table A1.2, title: Fluids and central venous pressure, outcomes: [fluids]}
  - {id: Table A2.11, like: Table A1.2, title: Mobility and muscle strength, outcomes: [sits, mrc]}
  - id: Table A3.1
    kind: summary
    title: Derived scores that the plan does not test
    formats: {statistics: [mean_sd_n], missing: never}
    rows:
      - {variable: daily.sofa, at: [1, 2, 3, 4, 7, 14, 28]}
      - {at: *follow_up, rows: [survey.ptss_a, survey.ptss_b]}

interpretations:
  - section: "1.6, 2.2"
    text: >-
      The power and the boundaries are in a protocol that is not part of the SAP. We assume 90% power, and Lan-DeMets spending of
      the O'Brien-Fleming type at thirds of 1,408. The effective sample size is summed over the two arms.
  - section: "2.2"
    text: >-
      The day of randomisation is day 0, and a death on day 90 counts, in any facility before going home. The chi-square test,
      and the other analyses of the outcome as yes or no, leave out those whose status at day 90 is unknown, and are withheld at
      an interim look. A look also leaves those randomised in its last 28 days out of the outcomes to day 28.
  - section: "2.3"
    text: The t-tests pool the variances. Characteristics at randomisation are described and not tested.
  - section: "2.5"
    text: >-
      The response is each participant's weighted number of events, with no offset for time. The model treats a serious event
      as two events, so its intervals are somewhat too narrow where many events are serious.
  - section: "2.6"
    text: >-
      Each subgroup uses the primary Kaplan-Meier comparison. A time at the median is in the lower half. Hospitals are never
      split, and those with equal ranks stay together, so the thirds are only roughly equal. Where there are three groups, they
      are compared all together, and each with the rest.
  - section: "2.8"
    text: >-
      The clock restarts on entering a state. Death at home is a transition too, as in the SAP's example, though its list omits
      it. Six and twelve months are days 183 and 365, and the standard errors are by the delta method.
  - section: "2.8"
    text: >-
      A mortality difference is a p-value below 0.05 for the primary outcome, or for survival at six or twelve months. The
      survivor analyses then cover the scores that any survivor could have, and so not the AD8. They leave out those whose vital
      status is unknown when a survey is due.
  - section: "2.8"
    text: >-
      The share of survivors trimmed is the difference in survival over the higher survival, and the standard error allows for
      its being estimated. The values of b are ours. The covariate weights come from logistic models of survival in each arm, on
      the variables of section 2.10, and apply to both arms.
  - section: "2.8"
    text: >-
      The SAP neither defines a high share of missing values nor names the analysis that follows. Above 20% of survivors'
      utilities, we impute them and shift the imputed values of the intervention arm.
  - section: "2.9"
    text: >-
      The treatment given is an infusion of any blocker begun within 48 hours, in either arm. A secondary outcome that is measured
      several times is analysed at all of them if it differs at any. Work and residence have no scale for such an effect.
  - section: "2.10"
    text: >-
      The risk score's coefficients are illustrative. Organ failures are the SOFA components of 2 or more on day 0, a missing
      plateau pressure counts as 0 beside its indicator, and the oxygen gradient is at sea level.
  - section: A1
    text: >-
      IL-6 is compared on day 2, and strength and mobility on days 7, 14, 21 and 28. Any disability is a score of 1
      or more. Self-rated health and pain score from 1 to 5, and also get the test for ordinal outcomes of section 2.3.
      Barotrauma, which A3 defines and A1 omits, is compared as pneumothorax is.
  - section: A2
    text: >-
      The threshold of 48.5 hours applies to the time from the first start to the last stop of the infusion, without any fresh
      start after 48 hours. Periods run from randomisation, and doses of different drugs are added in mg.
  - section: A2
    text: >-
      The three sedation scales are averaged apart; light sedation is a RASS of −1 or 0, a Riker score of 3 or 4, or a Ramsay
      score of 2 or 3. Sitting at the edge of the bed is 3 on the ICU Mobility Scale.
  - section: A3, weakness
    text: With some muscle groups untested, the sum score is 12 times the mean of the others.
  - section: A3, free days
    text: >-
      Days 1 to 28 are counted, and the day of death is not a day alive. Any known death counts, also after discharge.
      Ventilator-free days follow the last day with assisted breathing, and need survival through the two days after it. A blank
      daily record takes the state of the day before. For those lost before their count is settled, it is missing.
  - section: A3, organ failure
    text: >-
      SOFA has the four organs of the SAP's table, so its exception for the baseline PaO₂/FiO₂ has no effect. A value between two
      printed ranges takes the lower score, unless the higher range is open-ended. A "new" score of 2 or more is read as one on
      any day after randomisation; a further line counts only organs that had not failed on day 0. A vasopressor that is recorded
      counts even if the question on any vasopressor is blank.
  - section: A3, questionnaires
    text: >-
      The EQ-5D-5L value set is an input, and the simulated one is illustrative. PTSS-14 part B needs all its items. The MoCA
      score gains one point without a high school degree, up to 30.
