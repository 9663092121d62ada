# PACKMaN: paramedic analgesia comparing ketamine and morphine in trauma.
# Our encoding of the trial's published statistical and health economic analysis plan, version 2.0. The trial has not
# endorsed it, and it runs on simulated data. Numbers in comments are the SAP's sections. The examples are model-worked.
#
# The EQ-5D value set and the unit costs are files that you supply; the demo's are made up. The values marked
# ILLUSTRATIVE below are made up too. Replace them all before any real use.
trialsap: 1
trial:
  name: PACKMaN
  title: Paramedic Analgesia Comparing Ketamine and MorphiNe in trauma
  registration: ISRCTN14124474
  sap_version: 2.0
  sap_date: 15 February 2024
  protocol_version: 8.0
  seed: 14124474

data:
  id: tno
  arm: treatment
  control: Morphine
  timezone: Europe/London
  variables:
    # Randomisation and baseline (2.2.1, 5.3)
    treatment: {type: category, label: Treatment, levels: [Morphine, Ketamine]}
    service: &service {type: category, label: Ambulance service, levels: [West Midlands, Yorkshire]}
    paramedic: {type: integer, label: Recruiting paramedic}
    on_scene_at: {type: datetime, label: Arrival on scene}
    randomised_at: {type: datetime, label: Drug pack opened}
    exclusion: {type: text, label: Reason for exclusion after randomisation}
    age: {type: integer, label: Age, unit: years, range: [16, 110]}
    gender: {type: category, label: Gender, levels: [Male, Female, Transgender, Other, Not disclosed]}
    ethnicity:
      {type: category, label: Ethnicity, levels: [White, Black, Mixed, Any other ethnic group, Asian, Ethnicity not given]}
    weight: {type: number, label: Weight, unit: kg, range: [30, 250]}
    eligibility_pain: {type: integer, label: Initial pain score at eligibility, range: [0, 10]}
    prior_paracetamol: {type: boolean, label: IV paracetamol before randomisation}
    mechanism: {type: category, label: Mechanism of injury, levels: [Blunt trauma, Penetrating trauma, Burn]}
    injuries: {type: boolean, items: {fracture: Fracture or dislocation, soft_tissue: Soft tissue injury, wound: Wound or laceration}}
    regions:
      type: boolean
      items: {head: Head, neck: Neck, chest: Chest and back, abdomen: Abdomen, pelvis: Pelvis, upper_limbs: Upper limbs,
              lower_limbs: Lower limbs}
    # The journey (5.1, 5.2)
    noticeable_at: {type: datetime, label: First noticeable pain relief}
    adequate_at: {type: datetime, label: First adequate pain relief}
    arrived_at: {type: datetime, label: Arrival at hospital}
    impression:
      type: ordinal
      label: Patient global impression of change
      levels: [Very much worse, Much worse, Minimally worse, No change, Minimally improved, Much improved, Very much improved]
    stopped: {type: category, label: Treatment stopped early, levels: [Not stopped, Withdrawn, Adverse event]}
    dosing_justified: {type: boolean, label: A reason was accepted for a low or slow dose}
    rescue: {type: boolean, label: Required rescue analgesia}
    adjuncts: {type: boolean, items: {entonox: Entonox, paracetamol: Paracetamol, ibuprofen: Ibuprofen, other_analgesia: Other}}
    midazolam: {type: boolean, label: Midazolam administered}
    midazolam_dose: {type: number, label: Midazolam dose, unit: mg, range: [0, 20]}
    naloxone: {type: boolean, label: Naloxone administered}
    naloxone_dose: {type: number, label: Naloxone dose, unit: micrograms, range: [0, 4000]}
    side_effects_asked: {type: boolean, label: The side-effect form was completed}
    paramedics: {type: integer, label: Number of paramedics, range: [1, 10]}
    technicians: {type: integer, label: Number of ambulance technicians or students, range: [0, 10]}
    doctors: {type: integer, label: Number of doctors, range: [0, 10]}
    others: {type: integer, label: Number of others attending, range: [0, 10]}
    guess: {type: category, label: Paramedic's guess, levels: [Morphine, Ketamine]}
    # Hospital
    left_ed_at: {type: datetime, label: Left the emergency department}
    admitted: {type: boolean, label: Admitted to hospital}
    discharged_at: {type: datetime, label: End of the admission}
    critical_care: {type: boolean, label: Admitted to critical care}
    level_2_days: {type: integer, label: Days of level 1 or 2 critical care, range: [0, 180]}
    level_3_days: {type: integer, label: Days of level 3 critical care, range: [0, 180]}
    level_unknown_days: {type: integer, label: Days of critical care at an unknown level, range: [0, 180]}
    destination:
      type: category
      label: Discharge location
      levels: [Normal residence, Rehabilitation service, Another acute hospital, Death in hospital]
    tarn: {type: boolean, label: Entered in TARN}
    ct_scans: {type: integer, label: Number of CT scans, range: [0, 20]}
    # End of participation (2.1.2)
    died_at: {type: datetime, label: Death}
    left_at: {type: datetime, label: Left the study}
    left_how: {type: category, label: Way of leaving, levels: [Withdrew, Did not consent, Lost to follow-up]}
    left_why: {type: text, label: Reason}

  tables:
    obs:                                     # pain scores and vital signs, whenever taken, and on arrival
      file: observations.csv
      time: minute
      variables:
        at: {type: datetime, label: Time of observation}
        pain: {type: integer, label: Pain score, range: [0, 10]}
        sbp: {type: integer, label: Systolic blood pressure, unit: mmHg, range: [40, 280]}
        dbp: {type: integer, label: Diastolic blood pressure, unit: mmHg, range: [20, 180]}
        pulse: {type: integer, label: Pulse rate, unit: per minute, range: [20, 250]}
        breaths: {type: integer, label: Respiration rate, unit: per minute, range: [4, 70]}
        oxygen: {type: integer, label: Oxygen saturation, unit: "%", range: [50, 100]}
        eye: {type: ordinal, label: GCS eye, levels: [1, 2, 3, 4]}
        motor: {type: ordinal, label: GCS motor, levels: [1, 2, 3, 4, 5, 6]}
        verbal: {type: ordinal, label: GCS verbal, levels: [1, 2, 3, 4, 5]}
    doses:                                   # of the trial drug (IMP), as diluted
      file: doses.csv
      time: at
      variables:
        at: {type: datetime, label: Time of dose}
        ml: {type: number, label: Volume, unit: ml, range: [0.1, 20]}
    side_effects:                            # 1.5: a row for each expected event that was ticked
      file: side_effects.csv
      variables:
        term:
          type: category
          label: Side effect
          levels: [Vomiting, Aspiration, Advanced airway management, Desaturation, Need for ventilatory support, Arrhythmia,
                   Hypotension, Hypertension, Sedation, Excitatory movements, Adverse behavioural reactions, Allergic reaction,
                   Nausea]
    events:                                  # 2.1.4: reported adverse events
      file: adverse_events.csv
      time: onset
      variables:
        term: {type: text, label: Event}
        onset: {type: date, label: Onset}
        serious: {type: boolean, label: Serious}
        causality: {type: ordinal, label: Causality, levels: [Unrelated, Unlikely, Possible, Probable, Definite]}
        resolved: {type: boolean, label: Resolved}
        notes: {type: text, label: Notes}
    breaches:                                # 2.1.3: non-compliances with the protocol
      file: non_compliances.csv
      time: aware_on
      variables:
        capa: {type: integer, label: CAPA number}
        issue: {type: text, label: Issue}
        details: {type: text, label: Details}
        grade: {type: ordinal, label: Classification, levels: [File note, Deviation, Violation, Serious breach]}
        aware_on: {type: date, label: Date aware}
        resolved_on: {type: date, label: Date resolved}
        notes: {type: text, label: Notes}
    unblinding:                              # 2.1.5
      file: unblinding.csv
      variables:
        requested_on: {type: date, label: Date}
        details: {type: text, label: Details}
    visits:                                  # questionnaires; use of services is since the last one
      file: follow_up.csv
      time: month
      times: [3, 6]
      variables:
        month: {type: integer, label: Month}
        pain: {type: integer, range: [0, 10], items: {worst: Worst pain, least: Least pain, average: Average pain, now: Pain now}}
        bpi:
          type: integer
          range: [0, 10]
          items: [bpi_activity, bpi_mood, bpi_walking, bpi_work, bpi_relations, bpi_sleep, bpi_enjoyment]
        eq5d: {type: integer, range: [1, 5], items: [eq_mobility, eq_self_care, eq_activities, eq_pain, eq_anxiety]}
        contacts:
          type: integer
          range: [0, 400]
          items: [nights, outpatient, emergency, gp_surgery, gp_home, gp_phone, gp_online, nurse, physiotherapy, occupational,
                  counsellor, psychologist, other_community, prescriptions, social_worker, home_help, equipment, days_off]
        expenses: {type: number, unit: £, range: [0, none]}
    screening:                               # 2.1.2: those who were screened and not randomised
      file: screening.csv
      linked: false
      variables:
        service: *service
        ineligible:
          type: category
          label: Reason for ineligibility
          levels: [Under 16 years of age, Pain score below 7, No intravenous or intraosseous access,
                   IV morphine or equivalent not required, Known or suspected pregnancy, Unable to articulate pain severity,
                   Lack of capacity for a reason other than pain, Ketamine or opioid before randomisation,
                   Contraindication to ketamine or morphine, Declined participation, Known prisoner, Other]
        missed:
          type: category
          label: Reason for missed enrolment
          levels: [Trained paramedic not carrying a pack, Pack already used on that shift, Other reason]
    staff:                                   # 2.1.6: every paramedic of the two services
      file: staff.csv
      linked: false
      variables:
        number: {type: integer}
        service: *service
        grade: {type: category, label: Experience, levels: [Band 6, NQP1, NQP2, No longer in service]}
        trained: {type: boolean, label: Trial-trained}
    value_set:                               # 7.1.1: a row for each EQ-5D-5L state, as the crosswalk is published
      file: value_set.csv
      linked: false
      variables:
        state: {type: integer, range: [11111, 55555]}
        utility: {type: number, range: [-1, 1]}
        source: {type: text, label: Source of the value set}
    prices:                                  # 7.2
      file: unit_costs.csv
      linked: false
      variables:
        item: {type: text, label: Resource}
        cost: {type: number, label: Unit cost, unit: £, range: [0, none]}
        source: {type: text, label: Source}

lookups:
  grades: {table: staff, keys: number, value: grade}
  utilities: {table: value_set, keys: state, value: utility}
  unit_costs: {table: prices, keys: item, value: cost}

rules:
  experience_of:                             # 2.1.6: both years of newly qualified paramedics count together
    parameters: grade
    levels:
      Band 6: grade == "Band 6"
      NQP: grade == "NQP1" or grade == "NQP2"
      No longer in service: grade == "No longer in service"
  died_by: {parameters: moment, expr: "coalesce(died_at <= moment, false)"}
  left_by: {parameters: [moment, how], expr: "coalesce(left_at <= moment, false) and left_how == how"}
  status_at:                                 # 2.1.2
    parameters: moment
    levels: [Alive with data collection, Deaths, Withdrawal from study (after consent), Did not consent, Lost to follow-up]
    cases:
      left_by(moment, "Withdrew"): Withdrawal from study (after consent)
      left_by(moment, "Did not consent"): Did not consent
      left_by(moment, "Lost to follow-up"): Lost to follow-up
      died_by(moment): Deaths
      else: Alive with data collection
  ticked: {parameters: name, expr: "any(side_effects.term == name) if side_effects_asked else none"}
  initial: {parameters: x, expr: "first(x, where=not missing(x) and obs.before_dose)"}
  reached: {parameters: state, expr: "any(state, where=obs.scored) if assessable else none"}
  time_until:                                # 5.4.2: minutes from the first dose to the event, or to censoring
    parameters: state
    expr: minutes(first_dose_at, coalesce(min(obs.at, where=obs.scored and state), journey_end)) if assessable else none
  priced: {parameters: [number, item], expr: "number * lookup(unit_costs, item)"}
  all_visits: {parameters: x, expr: "sum(x if visits.alive else 0, complete=true)"}
  discounted:                                # 6.5: 3.5% a year after the first, so nothing within six months
    parameters: [x, month]
    expr: x / 1.035 ** floor((month - 1) / 12)
    examples: [{given: {x: 1035, month: 12}, expect: 1035}, {given: {x: 1035, month: 15}, expect: 1000}]

derived:
  # 2.1.1 Recruitment
  randomised_on: {label: Date of randomisation, expr: date(randomised_at)}
  months_open: (days(overall_min(randomised_on, by=service), overall_max(randomised_on)) + 1) / 30.4375
  per_month: 1 / months_open                 # its sum over a service's recruits is their number a month

  # 2.1.2 Flow
  journey_end: least(arrived_at, died_at, left_at)
  stay_end: >-
    coalesce(died_at if destination == "Death in hospital" else none, discharged_at if admitted else left_ed_at,
             least(died_at, left_at))
  month_3: add_days(randomised_at, 365.25 / 4)
  month_6: add_days(randomised_at, 365.25 / 2)
  at_arrival:
    expr: status_at(journey_end)
    examples:
      - {given: {arrived_at: 2022-05-01 10:00, died_at: 2022-05-01 10:00}, expect: Deaths}
      - {given: {arrived_at: 2022-05-01 10:00, died_at: 2022-05-01 10:01}, expect: Alive with data collection}
  at_discharge: status_at(stay_end)
  at_month_3: status_at(month_3)
  at_month_6: status_at(month_6)
  died_on_the_way: {label: Death before arrival at hospital, expr: died_by(journey_end)}
  died:
    label: Death by 6 months
    cases: {died_by(month_6): true, "coalesce(left_at < month_6, false)": none, else: false}
    examples:
      - {given: {randomised_at: 2022-01-01 12:00, died_at: 2022-07-02 12:00}, expect: true}
      - {given: {randomised_at: 2022-01-01 12:00, died_at: 2022-07-04 12:00}, expect: false}
      - {given: {randomised_at: 2022-01-01 12:00, left_at: 2022-03-01 12:00}, expect: none}
  excluded: {label: Excluded after randomisation, expr: not missing(exclusion)}

  # 2.1.3 to 2.1.6 Conduct, safety and paramedics
  breaches.violation: breaches.grade >= "Violation"
  any_breach: {label: Non-compliances, expr: count(breaches) > 0}
  any_event: {label: Adverse events, expr: count(events) > 0}
  any_serious: {label: Serious adverse events, expr: any(events.serious)}
  grade: {label: Paramedic experience, expr: "lookup(grades, paramedic)"}
  experience: {label: Paramedic experience, expr: experience_of(grade)}
  staff.experience: {label: Paramedic experience, expr: experience_of(staff.grade)}
  band:
    label: Grade (band 6 or NQP)
    reveals_arm: false
    levels: {Band 6: experience == "Band 6", NQP: experience == "NQP"}

  # 2.2.2 Blinding
  guessed: {label: Paramedic's guess, levels: {Correct: guess == treatment, Incorrect: guess != treatment}}

  # 2.2.4 Compliance with dosing
  first_dose_at: coalesce(min(doses.at), randomised_at)
  doses.minute: minutes(first_dose_at, doses.at)
  doses.so_far: running_sum(doses.ml, complete=true)
  doses.latest_pain: last(obs.pain, where=not missing(obs.pain) and obs.at < doses.at)
  total_dose: {label: Cumulative IMP dose, unit: ml, expr: "sum(doses.ml, complete=true)"}
  dose_per_kg: {label: Cumulative IMP dose, unit: ml/kg, expr: total_dose / weight}
  too_fast:
    expr: any(doses.so_far > 10 and doses.minute < 10) or any(doses.so_far >= 10 and doses.minute < 5)
    examples:
      - {given: {doses: [{at: 2022-05-01 10:00, ml: 5}, {at: 2022-05-01 10:04, ml: 5}]}, expect: true}
      - {given: {doses: [{at: 2022-05-01 10:00, ml: 5}, {at: 2022-05-01 10:05, ml: 5}]}, expect: false}
      - {given: {doses: [{at: 2022-05-01 10:00, ml: 5}, {at: 2022-05-01 10:09, ml: 6}]}, expect: true}
      - {given: {doses: [{at: 2022-05-01 10:00, ml: 5}, {at: 2022-05-01 10:10, ml: 6}]}, expect: false}
  dosed_without_pain:
    expr: any(coalesce(doses.latest_pain == 0, false))
    examples:
      - {given: {obs: &no_pain [{minute: 5, at: 2022-05-01 10:05, pain: 0}], doses: [{at: 2022-05-01 10:06}]}, expect: true}
      - {given: {obs: *no_pain, doses: [{at: 2022-05-01 10:05}]}, expect: false}
  overdose:
    label: IMP overdose
    expr: total_dose > 20 or dosed_without_pain or (too_fast and (any_side_effect or midazolam or naloxone))
    examples:
      - {given: {total_dose: 20, too_fast: false}, expect: false}
      - {given: {total_dose: 20.5, too_fast: false}, expect: true}
      - {given: {total_dose: 15, too_fast: true, naloxone: true}, expect: true}
      - {given: {total_dose: 15, too_fast: true, any_side_effect: false, midazolam: false, naloxone: false}, expect: false}
  dosing_minutes: coalesce(max(doses.minute), 0)
  underdose:
    label: IMP underdose
    expr: ((final_pain >= 7 and total_dose < 20) or dosing_minutes > 60) and not coalesce(dosing_justified, false)
    examples:
      - {given: {final_pain: 7, total_dose: 19}, expect: true}
      - {given: {final_pain: 7, total_dose: 19, dosing_justified: true}, expect: false}
      - {given: {final_pain: 7, total_dose: 20}, expect: false}
      - {given: {final_pain: 6, total_dose: 10, dosing_minutes: 60}, expect: false}
      - {given: {final_pain: 6, total_dose: 10, dosing_minutes: 61}, expect: true}
  compliance:
    label: Compliance
    reveals_arm: false
    levels: {Complier: not (overdose or underdose), Non-complier: overdose or underdose}
  had_ketamine: {label: Ketamine as the protocol directs, expr: treatment == "Ketamine" and compliance == "Complier"}

  # 4.1, 4.2 The sum of pain intensity differences
  obs.minute: {label: Time since randomisation, unit: minutes, expr: "minutes(randomised_at, obs.at)"}
  obs.before_dose: coalesce(obs.at <= first_dose_at, true)
  baseline_minute: max(obs.minute, where=obs.before_dose and not missing(obs.pain))
  last_pain_before: last(obs.pain, where=obs.before_dose and not missing(obs.pain))
  baseline_pain: {label: Baseline pain score, expr: none if last_pain_before == 0 else last_pain_before}
  obs.scored: not obs.before_dose and not missing(obs.pain) and coalesce(obs.at <= arrived_at, true)
  assessable: not missing(baseline_pain) and any(obs.scored)
  obs.hours: (obs.minute - coalesce(previous(obs.minute, where=obs.scored), baseline_minute)) / 60
  obs.pid: {label: Pain intensity difference, expr: baseline_pain - obs.pain}
  obs.last_pid: coalesce(previous(obs.pid, where=obs.scored), 0)
  spid:
    label: Sum of pain intensity difference (SPID)
    expr: sum(obs.hours * obs.pid, where=obs.scored) if assessable else none
    examples:
      - given: &journey                      # 0.25 h × 2, then 0.5 h × 5, then 0.25 h × 4; the last score is too late
          randomised_at: 2022-05-01 10:00
          first_dose_at: 2022-05-01 10:02
          arrived_at: 2022-05-01 11:00
          obs:
            - {at: 2022-05-01 09:50, pain: 8}
            - {at: 2022-05-01 10:00, pain: 10}
            - {at: 2022-05-01 10:15, pain: 8}
            - {at: 2022-05-01 10:30, pain: none}
            - {at: 2022-05-01 10:45, pain: 5}
            - {at: 2022-05-01 11:00, pain: 6}
            - {at: 2022-05-01 11:01, pain: 0}
        expect: 4
      - given:                               # a baseline of 0
          first_dose_at: 2022-05-01 10:02
          obs: [{minute: 0, at: 2022-05-01 10:00, pain: 0}, {minute: 15, at: 2022-05-01 10:15, pain: 3}]
        expect: none
      - given: {first_dose_at: 2022-05-01 10:02, obs: [{minute: 0, at: 2022-05-01 10:00, pain: 9}]}
        expect: none
  spid_by_trapezium:
    expr: sum(obs.hours * (obs.pid + obs.last_pid) / 2, where=obs.scored) if assessable else none
    examples: [{given: *journey, expect: 3.125}]
  age_band:
    label: Age
    levels: {Under 60: age < 60, 60 or over: age >= 60}
    examples: [{given: {age: 59}, expect: Under 60}, {given: {age: 60}, expect: 60 or over}]
  weight_band:
    label: Weight
    levels:
      Median or below: weight <= overall_median(weight, where=not excluded)
      Above the median: else
  discontinued: stopped != "Not stopped" or died_on_the_way

  # 5.1 Secondary outcomes
  obs.relief:
    cases: {obs.pid >= 5.2: 3, obs.pid >= 4: 2, obs.pid >= 1.8: 1, else: 0}
    examples:
      - {given: {obs.pid: 1}, expect: 0}
      - {given: {obs.pid: 2}, expect: 1}
      - {given: {obs.pid: 4}, expect: 2}
      - {given: {obs.pid: 5}, expect: 2}
      - {given: {obs.pid: 6}, expect: 3}
  totpar:
    label: Total pain relief (TOTPAR)
    expr: sum(obs.hours * obs.relief, where=obs.scored) if assessable else none
    examples: [{given: *journey, expect: 1.75}]
  obs.perceptible:
    expr: obs.pid / baseline_pain >= 0.20
    examples: [{given: {baseline_pain: 10, obs.pain: 8}, expect: true}, {given: {baseline_pain: 7, obs.pain: 6}, expect: false}]
  obs.meaningful:
    expr: obs.pid / baseline_pain >= 0.44
    examples: [{given: {baseline_pain: 9, obs.pain: 5}, expect: true}, {given: {baseline_pain: 7, obs.pain: 4}, expect: false}]
  obs.peak: obs.pid > 0 and obs.pid == max(obs.pid, where=obs.scored)
  obs.rose: obs.pid < obs.last_pid
  perceptible: reached(obs.perceptible)
  meaningful: reached(obs.meaningful)
  peaked: reached(obs.peak)
  rose: reached(obs.rose)
  to_perceptible: {label: Time, unit: minutes, expr: time_until(obs.perceptible), examples: [{given: *journey, expect: 13}]}
  to_meaningful: {label: Time, unit: minutes, expr: time_until(obs.meaningful), examples: [{given: *journey, expect: 43}]}
  to_peak: {label: Time, unit: minutes, expr: time_until(obs.peak), examples: [{given: *journey, expect: 43}]}
  duration: {label: Duration of analgesia, unit: minutes, expr: time_until(obs.rose), examples: [{given: *journey, expect: 58}]}
  perceptible_in: {label: Time to perceptible analgesia, unit: minutes, expr: to_perceptible if perceptible else none}
  meaningful_in: {label: Time to meaningful analgesia, unit: minutes, expr: to_meaningful if meaningful else none}
  peak_in: {label: Time to peak analgesia, unit: minutes, expr: to_peak if peaked else none}
  adjunctive: {label: Required adjunctive analgesia, expr: any_of(adjuncts)}
  final_pain:
    expr: last(obs.pain, where=obs.scored)   # on arrival, or else the latest after baseline
    examples: [{given: *journey, expect: 6}, {given: {obs: [{minute: 0, at: 2022-05-01 10:00, pain: 9}]}, expect: none}]
  mild_pain:
    label: Final pain score below 4/10
    expr: final_pain < 4
    examples: [{given: {final_pain: 3}, expect: true}, {given: {final_pain: 4}, expect: false}]
  improved: {label: Much or very much improved, expr: impression >= "Much improved"}
  obs.gcs: {label: Glasgow Coma Scale (GCS), expr: position(obs.eye) + position(obs.motor) + position(obs.verbal)}
  obs.gcs_total:
    label: GCS total
    expr: level_at(obs.gcs - 2, ["3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15"])
    examples: [{given: {obs.eye: 4, obs.motor: 6, obs.verbal: 4}, expect: 14}]
  any_side_effect: {label: Experienced an adverse event, expr: count(side_effects) > 0 if side_effects_asked else none}
  vomiting: {label: Vomiting, expr: ticked("Vomiting")}
  aspiration: {label: Aspiration, expr: ticked("Aspiration")}
  airway: {label: Advanced airway management, expr: ticked("Advanced airway management")}
  desaturation: {label: Desaturation, expr: ticked("Desaturation")}
  ventilation: {label: Need for ventilatory support, expr: ticked("Need for ventilatory support")}
  arrhythmia: {label: Arrhythmia, expr: ticked("Arrhythmia")}
  hypotension: {label: Hypotension, expr: ticked("Hypotension")}
  hypertension: {label: Hypertension, expr: ticked("Hypertension")}
  sedation: {label: Sedation, expr: ticked("Sedation")}
  movements: {label: Excitatory movements, expr: ticked("Excitatory movements")}
  behaviour: {label: Adverse behavioural reactions, expr: ticked("Adverse behavioural reactions")}
  allergy: {label: Allergic reaction, expr: ticked("Allergic reaction")}
  nausea: {label: Nausea, expr: ticked("Nausea")}
  job_cycle: {label: Ambulance job cycle time, unit: minutes, expr: "minutes(on_scene_at, arrived_at)"}
  clinicians: {label: Number of ambulance clinicians, expr: paramedics + technicians}
  ed_stay: {label: Length of stay in the ED, unit: hours, expr: "hours(arrived_at, left_ed_at)"}
  hospital_stay: {label: Length of stay in hospital, unit: days, expr: "days(left_ed_at, discharged_at) if admitted else 0"}
  had_ct: {label: CT scan, expr: ct_scans > 0}
  visits.severity:
    label: Overall
    expr: mean_of(visits.pain, complete=true)
    examples: [{given: {visits: [{month: 3, worst: 8, least: 1, average: 4, now: 5}, {month: 6, worst: 8}]}, expect: [4.5, none]}]
  visits.interference:
    label: Pain interference
    expr: mean_of(visits.bpi) if count_of(visits.bpi) >= 4 else none
    examples:
      - given:
          visits:
            - {month: 3, bpi_mood: 1, bpi_work: 2, bpi_sleep: 3, bpi_walking: 6}
            - {month: 6, bpi_mood: 1, bpi_work: 2, bpi_sleep: 3}
        expect: [3, none]

  # 5.2, 5.3 Tertiary variables and initial vital signs
  to_noticeable: {label: Time to first noticeable pain relief, unit: minutes, expr: "minutes(randomised_at, noticeable_at)"}
  to_adequate: {label: Time to first adequate pain relief, unit: minutes, expr: "minutes(randomised_at, adequate_at)"}
  to_hospital: {label: Time to arrival at hospital, unit: minutes, expr: "minutes(randomised_at, arrived_at)"}
  first_sbp: {label: Systolic blood pressure, unit: mmHg, expr: initial(obs.sbp)}
  first_dbp: {label: Diastolic blood pressure, unit: mmHg, expr: initial(obs.dbp)}
  first_pulse: {label: Heart rate, unit: per minute, expr: initial(obs.pulse)}
  first_breaths: {label: Respiration rate, unit: per minute, expr: initial(obs.breaths)}
  first_oxygen: {label: Oxygen saturation, unit: "%", expr: initial(obs.oxygen)}
  first_eye: {label: GCS eye, expr: initial(obs.eye)}
  first_motor: {label: GCS motor, expr: initial(obs.motor)}
  first_verbal: {label: GCS verbal, expr: initial(obs.verbal)}
  first_gcs: {label: GCS total, expr: initial(obs.gcs_total)}

  # 5.5 Subgroups
  male_or_female: {label: Gender (male or female), levels: {Male: gender == "Male", Female: gender == "Female"}}

  # 7.1.1 Quality-adjusted life years
  baseline_utility: {label: Baseline utility, expr: "lookup(utilities, 43442)"}     # ILLUSTRATIVE: the typical injury
  years_lived: days(randomised_at, died_at) / 365.25
  visits.alive: {label: Alive at the visit, expr: "coalesce(years_lived > visits.month / 12, true)"}
  visits.state: >-
    10000 * visits.eq_mobility + 1000 * visits.eq_self_care + 100 * visits.eq_activities + 10 * visits.eq_pain + visits.eq_anxiety
  visits.utility:
    label: EQ-5D utility
    expr: lookup(utilities, visits.state) if visits.alive else 0
    examples:
      - given:
          years_lived: 0.4
          value_set: [{state: 12345, utility: 0.1}, {state: 43442, utility: 0.2}]
          visits: [{month: 3, eq_mobility: 1, eq_self_care: 2, eq_activities: 3, eq_pain: 4, eq_anxiety: 5}]
        expect: [0.1, 0]
  visits.years:
    label: Time lived in the quarter
    expr: greatest(least(visits.month / 12, years_lived) - (visits.month - 3) / 12, 0)
  visits.utility_before: baseline_utility if visits.month == 3 else previous(visits.utility)
  qalys:
    label: QALYs
    expr: sum(discounted(visits.years * (visits.utility_before + visits.utility) / 2, visits.month), complete=true)
    examples:
      - {given: {baseline_utility: 0.2, visits: [{month: 3, utility: 0.6}, {month: 6, utility: 0.8}]}, expect: 0.275}
      - {given: {baseline_utility: 0.2, visits: [{month: 3, utility: none}, {month: 6, utility: 0.8}]}, expect: none}
      - {given: {baseline_utility: 0.2, years_lived: 0.35, visits: [{month: 3, utility: 0.6}, {month: 6, utility: 0}]}, expect: 0.13}
      - {given: {baseline_utility: 0.2, years_lived: 0.1}, expect: 0.01}

  # 7.2 Costs
  drug_cost:                                 # 7.2.1: an ampoule makes 10 ml
    label: Cost of the trial drug
    unit: £
    expr: priced(ceil(total_dose / 10), "Ketamine ampoule" if treatment == "Ketamine" else "Morphine ampoule")
    examples:
      - {given: {treatment: Ketamine, total_dose: 10, prices: &ampoule [{item: Ketamine ampoule, cost: 7}]}, expect: 7}
      - {given: {treatment: Ketamine, total_dose: 11, prices: *ampoule}, expect: 14}
  ambulance_cost: >-
    priced(rescue, "Rescue analgesia") + priced(entonox, "Entonox") + priced(paracetamol, "Paracetamol")
    + priced(ibuprofen, "Ibuprofen") + priced(other_analgesia, "Other analgesia")
    + priced(midazolam, "Midazolam") + priced(naloxone, "Naloxone")
  ward_days:
    expr: ceil(hospital_stay) - least(level_2_days + level_3_days + level_unknown_days, ceil(hospital_stay))
    examples: [{given: {hospital_stay: 4.2, level_2_days: 1, level_3_days: 2, level_unknown_days: 0}, expect: 2}]
  hospital_cost: >-
    0 if died_on_the_way else
    priced(1, "Emergency attendance") + priced(ct_scans, "CT scan") + priced(ward_days, "Ward day")
    + priced(level_2_days + level_unknown_days, "Level 1 or 2 day") + priced(level_3_days, "Level 3 day")
  index_cost: {label: Cost of the journey and first admission, unit: £, expr: ambulance_cost + hospital_cost}
  visits.community_cost: >-
    priced(visits.gp_surgery, "GP surgery visit") + priced(visits.gp_home, "GP home visit")
    + priced(visits.gp_phone, "GP telephone contact") + priced(visits.gp_online, "GP online contact")
    + priced(visits.nurse, "District nurse") + priced(visits.physiotherapy, "Physiotherapist")
    + priced(visits.occupational, "Occupational therapist") + priced(visits.counsellor, "Counsellor")
    + priced(visits.psychologist, "Psychologist") + priced(visits.other_community, "Other community contact")
  visits.nhs_cost: >-
    priced(visits.nights, "Ward day") + priced(visits.outpatient, "Outpatient visit")
    + priced(visits.emergency, "Emergency attendance") + visits.community_cost + priced(visits.prescriptions, "Prescription")
  visits.social_cost: >-
    priced(visits.social_worker, "Social worker") + priced(visits.home_help, "Home help")
    + priced(visits.equipment, "Item of equipment")
  visits.cost: {label: Cost of later health and social care, unit: £, expr: visits.nhs_cost + visits.social_cost}
  visits.wider_cost: {label: Wider costs, unit: £, expr: 'priced(visits.days_off, "Day off work") + visits.expenses'}  # 7.2.3
  cost:                                      # 6.3: the perspective of the NHS and personal social services
    label: Total cost
    unit: £
    expr: drug_cost + index_cost + all_visits(discounted(visits.cost, visits.month))
    examples:
      - {given: {drug_cost: 7, index_cost: 900, visits: [{month: 3, cost: 200}, {month: 6, cost: 50}]}, expect: 1157}
      - {given: {drug_cost: 7, index_cost: 900, visits: [{month: 3, cost: 200}]}, expect: none}
      - {given: {drug_cost: 7, index_cost: 900, years_lived: 0.3, visits: [{month: 3, cost: 200}]}, expect: 1107}
  wider_cost: {label: Wider costs, unit: £, expr: "all_visits(discounted(visits.wider_cost, visits.month))"}

  # 8.1 Totals over both questionnaires
  nhs_cost: {label: "B: NHS contacts", unit: £, expr: index_cost + all_visits(visits.nhs_cost)}
  social_cost: {label: "C: personal social services", unit: £, expr: all_visits(visits.social_cost)}
  nights: {label: Inpatient nights, expr: all_visits(visits.nights)}
  outpatient: {label: Outpatient visits, expr: all_visits(visits.outpatient)}
  emergency: {label: A&E visits, expr: all_visits(visits.emergency)}
  gp_surgery: {label: GP surgery visits, expr: all_visits(visits.gp_surgery)}
  gp_home: {label: GP home visits, expr: all_visits(visits.gp_home)}
  gp_phone: {label: GP telephone contacts, expr: all_visits(visits.gp_phone)}
  gp_online: {label: GP video or online contacts, expr: all_visits(visits.gp_online)}
  nurse: {label: District nurse contacts, expr: all_visits(visits.nurse)}
  social_worker: {label: Social worker contacts, expr: all_visits(visits.social_worker)}
  physiotherapy: {label: Physiotherapy contacts, expr: all_visits(visits.physiotherapy)}
  occupational: {label: Occupational therapy contacts, expr: all_visits(visits.occupational)}
  counsellor: {label: Counsellor, expr: all_visits(visits.counsellor)}
  psychologist: {label: Psychologist, expr: all_visits(visits.psychologist)}
  home_help: {label: Home help or carer, expr: all_visits(visits.home_help)}
  other_community: {label: Other community contacts, expr: all_visits(visits.other_community)}
  prescriptions: {label: Medication (prescriptions), expr: all_visits(visits.prescriptions)}
  equipment: {label: Special equipment (items), expr: all_visits(visits.equipment)}

checks:
  The journey is in order: on_scene_at <= randomised_at <= arrived_at
  The hospital stay is in order: arrived_at <= left_ed_at <= discharged_at
  No dose before the pack was opened: doses.at >= randomised_at
  No observation after death: obs.at <= died_at
  Death is not before randomisation: died_at >= randomised_at
  Arrival is timed unless death or leaving came within 6 hours:
    {require: "coalesce(hours(randomised_at, journey_end) <= 6, false)", where: missing(arrived_at) and not excluded}
  The stay of those who later died has an end:
    {require: "not missing(discharged_at if admitted else left_ed_at)", where: died_at > arrived_at, severity: warning}
  Critical care is No, not blank, without an admission: {require: "coalesce(not critical_care, false)", where: not admitted}
  Days of critical care are 0, not blank, without it:      # or else the cost of the stay would be imputed
    {require: "coalesce(level_2_days + level_3_days + level_unknown_days == 0, false)", where: not critical_care}
  Leaving has a time and a way: missing(left_at) == missing(left_how)
  Only those who had no trial drug are excluded: {require: count(doses) == 0, where: excluded}
  Side effects are on a completed form: {require: side_effects_asked, where: count(side_effects) > 0}
  Questionnaires are at 3 or 6 months: visits.month == 3 or visits.month == 6
  No questionnaire after death: {require: visits.alive, where: not missing(visits.state), severity: warning}
  Pain was at least 7 at eligibility: {require: eligibility_pain >= 7, severity: warning}
  Worst pain is not below least pain: {require: visits.worst >= visits.least, severity: warning}
  Each screened patient has one reason: missing(screening.ineligible) != missing(screening.missed)

populations:                                 # 3.1
  itt: {label: Intention to treat, exclude: {Found ineligible before any trial drug: excluded}}
  randomised: {label: All randomised}
  ketamine: {label: Ketamine arm, from: itt, where: treatment == "Ketamine"}
  morphine: {label: Morphine arm, from: itt, where: treatment == "Morphine"}
  side_effects_known: {label: Intention to treat with a side-effect form, from: itt, where: side_effects_asked}
  guessing: {label: Packs chosen for the check of blinding, from: itt, where: not missing(guess)}
  complete: {label: Complete costs and QALYs, from: itt, where: not missing(cost) and not missing(qalys)}

design:                                      # 2.2.3
  calculations:
    original: {means: {difference: 1, sd: 3, distribution: normal}, power: 0.9, loss: 0.15, stated: {recruited: 446}}

covariates:
  planned: [service, age_band, gender, prior_paracetamol, weight_band]    # 4.2

methods:
  # 4.2
  primary:
    use: linear
    checks: normality
    switch:
      - {when: this.sd > this.mean, when_label: the SD exceeds the mean, use: gamma, fallback: [{use: linear, checks: normality}]}
  adjusted_primary: {like: primary, adjust: planned}
  # 4.3
  complier_effect: {use: cace, received: had_ketamine}
  adjusted_complier_effect: {like: complier_effect, adjust: planned}
  # 5.4.2
  means: {use: linear}
  adjusted_means: {use: linear, adjust: planned}
  hazards: {use: cox}
  adjusted_hazards: {use: cox, adjust: planned}
  odds: {use: logistic, fallback: [{use: firth_logistic}]}
  risks: {like: odds, standardise: true}
  adjusted_risks: {like: risks, adjust: planned}
  shift:
    use: proportional_odds
    switch: [{when: this.proportional_odds_p < 0.05, when_label: the odds are not proportional, use: mann_whitney}]
  adjusted_shift: {use: proportional_odds, adjust: planned, checks: proportional_odds}
  ar1: {use: repeated, covariance: ar1}
  adjusted_ar1: {like: ar1, adjust: planned}
  amounts:
    use: linear
    switch: [{when: this.normality_p < 0.05, when_label: &skewed the residuals are not normal, use: gamma, fallback: [{use: linear}]}]
  adjusted_amounts: {like: amounts, adjust: planned}
  counts:                                    # a gamma model takes no zeros
    use: linear
    switch: [{when: this.normality_p < 0.05, when_label: *skewed, use: mann_whitney}]
  # 5.6
  bayes:
    use: bayes_linear
    adjust: planned
    above: [0, 1]
    priors:                                  # ILLUSTRATIVE: the SAP states none
      Non-informative: {}
      Sceptical: {normal: [0, 0.5]}
      Enthusiastic: {normal: [1, 0.5]}
  # 8.4, 8.6
  cost_utility:
    use: cost_effectiveness
    adjust_cost: [service]
    adjust_effect: [service, baseline_utility]
    thresholds: [20000, 30000]
    beneficiaries: {per_year: 50000, years: 10, discount: 0.035}          # ILLUSTRATIVE: the number and the years
  cost_per_point: {use: cost_effectiveness, adjust_cost: [service], adjust_effect: planned}

outcomes:
  # 2.1.4, 2.1.6, 2.2.2 Monitoring
  safety: {variables: [any_serious, any_event], methods: odds}
  any_breach: {variable: any_breach}
  guessed: {variable: guessed, population: guessing, methods: fisher}

  # 4 The primary outcome
  spid:
    variable: spid
    methods: [adjusted_primary, primary]
    estimand:                                # 4.1
      objective: Does ketamine relieve severe pain after an injury better than morphine, when a paramedic gives it?
      treatments: Ketamine against morphine, each by the intravenous or intraosseous route, with any rescue medication
      population: Injured people aged 16 or over, attended by a paramedic, in pain of at least 7/10 and with vascular access
      variable: >-
        SPID: each fall in the pain score (0 to 10) from baseline, times the hours since the score before, summed up to
        the ambulance's arrival at hospital
      summary: The difference between the arms in mean SPID
      intercurrent_events:
        Discontinuation of treatment:
          occurs: discontinued
          strategy: treatment_policy
          description: Withdrawn from treatment, stopped for an adverse event, or died before arrival
        Rescue medication: {occurs: rescue, strategy: treatment_policy}
        Overdose or underdose: {occurs: overdose or underdose, strategy: principal_stratum, analysis: cace}
        Death before arrival: {occurs: died_on_the_way, strategy: composite, outcome: death_then_spid, analysis: win_ratio}
  death: {variable: died, methods: odds}
  death_then_spid:
    label: Death, then SPID
    hierarchy: [{variable: died_on_the_way, better: lower}, {variable: spid, better: higher}]

  # 5.4.2 Secondary outcomes
  totpar: {variable: totpar, methods: [means, adjusted_means]}
  perceptible: {label: Time to perceptible analgesia, time: to_perceptible, event: perceptible, methods: [hazards, adjusted_hazards]}
  meaningful: {like: perceptible, label: Time to meaningful analgesia, time: to_meaningful, event: meaningful}
  peak: {like: perceptible, label: Time to peak analgesia, time: to_peak, event: peaked}
  duration: {like: perceptible, label: Duration of analgesia, time: duration, event: rose}
  binary: {variables: [rescue, adjunctive, mild_pain, admitted, critical_care, tarn, had_ct], methods: [risks, adjusted_risks]}
  impression: {variable: impression, methods: [shift, adjusted_shift]}
  improved: {variable: improved}
  side_effects:
    like: binary
    variables: [any_side_effect, vomiting, aspiration, airway, desaturation, ventilation, arrhythmia, hypotension, hypertension,
                sedation, movements, behaviour, allergy, nausea]
  vital_signs: {variables: [obs.sbp, obs.dbp, obs.pulse, obs.breaths, obs.oxygen, obs.gcs], methods: [ar1, adjusted_ar1]}
  later_pain: {like: totpar, variables: [visits.severity, visits.pain]}
  interference: {like: totpar, variable: visits.interference}
  amounts: {variables: [job_cycle, total_dose, paramedics, clinicians, ed_stay], methods: [amounts, adjusted_amounts]}
  counts:
    variables: [technicians, doctors, others, level_2_days, level_3_days, level_unknown_days, hospital_stay, ct_scans]
    methods: [counts, adjusted_means]

  # 4.3 Characteristics by compliance
  measures: {variables: [age, weight], arm: compliance, control: Non-complier, methods: means}
  categories: {like: measures, variables: [gender, ethnicity, mechanism], methods: chi_square_or_fisher}
  injuries: {like: measures, variables: injuries, methods: odds}
  regions: {like: injuries, variables: regions}

  # 8.3, 8.4 Economics
  totals: {variables: [cost, qalys], methods: means}
  value: {label: Cost per QALY, cost: cost, effect: qalys, methods: cost_utility}
  value_in_pain: {label: Cost per point of SPID, cost: cost, effect: spid, methods: cost_per_point}

subgroups:                                   # 5.5, 8.4.2
  age: {by: age_band, outcomes: [spid, value]}
  gender: {like: age, by: male_or_female}
  paracetamol: {like: age, by: prior_paracetamol}

sensitivity:
  # 2.1.6
  experience_with_ketamine:
    label: By paramedic experience
    outcomes: [safety, any_breach]
    population: ketamine
    arm: band
    control: NQP
    methods: odds
  experience_with_morphine: {like: experience_with_ketamine, label: By paramedic experience, population: morphine}
  # 4.1, 4.3
  trapezium: {label: SPID by the trapezium rule, outcomes: spid, redefine: {spid: spid_by_trapezium}}
  cace: {label: Complier average causal effect, outcomes: [spid, death], methods: [adjusted_complier_effect, complier_effect]}
  win_ratio:
    label: Win ratio
    outcomes: death_then_spid
    methods: win_ratio
    when: overall_mean(died_on_the_way, where=in_itt) > 0.05
    when_label: more than 5% die before arrival
  by_compliance:
    label: By compliance
    arm: compliance
    control: Non-complier
    adjust: []
    outcomes: [spid, death, totpar, perceptible, meaningful, peak, duration, impression, rescue, mild_pain, admitted, critical_care,
               tarn, had_ct, amounts, counts]
  vital_signs_by_compliance: {like: by_compliance, label: By compliance, methods: ar1, outcomes: vital_signs}
  side_effects_by_compliance: {like: by_compliance, label: By compliance, methods: odds, outcomes: side_effects}
  later_pain_by_compliance: {like: by_compliance, label: By compliance, methods: means, outcomes: [later_pain, interference]}
  # 5.4.2
  dichotomised:
    label: Dichotomised
    outcomes: improved
    methods: [risks, adjusted_risks]
    when: p_value(impression, adjusted_shift, statistic="proportional_odds") < 0.05
    when_label: the odds of the adjusted model are not proportional
  # 5.6
  bayesian: {label: Bayesian analysis, outcomes: spid, methods: bayes}
  # 8.2: the base case
  imputed:
    label: Base case
    outcomes: [value, value_in_pain, totals]
    subgroups: [age, gender, paracetamol]
    when: overall_mean(missing(cost), where=in_itt) > 0.05 or overall_mean(missing(qalys), where=in_itt) > 0.05
    when_label: more than 5% of costs or of QALYs are missing
    otherwise: complete_cases
    impute: &imputation
      variables: [index_cost, visits.cost, visits.utility]
      predictors: [planned, spid, drug_cost, baseline_utility, visits.years, visits.alive]
      where: {index_cost: not died_on_the_way, visits.cost: visits.alive, visits.utility: visits.alive}
      by_arm: true
      donors: 5
      m: 20                                  # raise it until Table 49's Monte Carlo errors are too small to matter
  # 8.4.2
  societal:
    label: Societal perspective
    outcomes: value
    redefine: {cost: cost + wider_cost}
    impute:
      <<: *imputation
      variables: [index_cost, visits.cost, visits.wider_cost, visits.utility]
      where:
        {index_cost: not died_on_the_way, visits.cost: visits.alive, visits.wider_cost: visits.alive, visits.utility: visits.alive}
  baseline_by_severity:
    label: Baseline utility by TARN registration
    outcomes: value
    impute: *imputation
    redefine:                                # ILLUSTRATIVE: the two states
      baseline_utility: coalesce(lookup(utilities, 54553 if tarn else 33442), baseline_utility)

formats:
  headings: {Overall: Total}
  missing: always
  booleans: levels
  lines: {mean_sd_n: "{mean} ({sd})\n[{n}]", median_iqr_n: "{median} ({q1} to {q3})\n[{n}]"}
  times: {visits: "{time} months"}
  digits: {spid: 2, totpar: 2, qalys: 3, visits.utility: 3, baseline_utility: 3, incremental_cost: 0, icer: 0, net_benefit: 0,
           minus_2_log_likelihood: 2, aic: 2, bic: 2}

report:
  # Monitoring (2)
  - id: Table 1
    kind: summary
    title: Randomised patients by treatment and ambulance service
    population: randomised
    formats: &brief {missing: any, booleans: line}
    rows: [{variable: service, total: true}]
    notes: Percentages are of each arm.
  - id: Table 2
    kind: summary
    title: Recruitment by treatment and ambulance service
    population: randomised
    by: service
    transpose: true
    formats: {missing: never, suffixes: false}
    rows:
      - {variable: months_open, label: Months of recruitment, cell: "{max}", digits: 1,
         note: From the service's first patient to the trial's last.}
      - {variable: per_month, label: Patients a month, cell: "{sum}", digits: 1, note: The total is the sum of the services' rates.}
      - {count: treatment == "Ketamine", label: Ketamine, denominator: across}
      - {count: treatment == "Morphine", label: Morphine, denominator: across}
      - {count: true, label: Total, cell: "{n}"}
  - id: Table 3
    kind: summary
    title: Reasons for missed enrolment, by ambulance service
    table: screening
    where: not missing(screening.missed)
    by: screening.service
    formats: *brief
    rows: [{variable: screening.missed, total: true}]
  - id: Table 4a
    like: Table 3
    title: Reasons for ineligibility, by ambulance service
    where: not missing(screening.ineligible)
    rows: [{variable: screening.ineligible, total: true}]
  - id: Table 4b
    kind: parts
    title: Exclusions after randomisation
    population: randomised
    parts:
      - {kind: listing, where: excluded, columns: [&tno {variable: tno, heading: TNO}, randomised_on, exclusion]}
      - kind: summary
        title: Those excluded, beside the intention-to-treat population
        by: excluded
        total: false
        formats: {missing: any, headings: {"Yes": Excluded, "No": Included}}
        rows: [{statistics: mean_sd, rows: [age, weight, eligibility_pain]}, gender, mechanism]
  - id: Table 5
    kind: summary
    title: Flow of participants, by treatment arm
    population: randomised
    formats: *brief
    rows:
      - {count: true, label: Randomised}
      - {variable: at_arrival, label: From randomisation to arrival at hospital,
         rows: [{count: stopped == "Withdrawn", label: Withdrawn from treatment but not from the study, note: Also counted above.}]}
      - {variable: at_discharge, label: To discharge}
      - {variable: at_month_3, label: To 3 months,
         rows: [{count: 'at_month_3 == "Alive with data collection" and count(visits.state, where=visits.month == 3) == 0',
                 label: Followed up but did not respond, note: Also counted above.}]}
      - {variable: at_month_6, label: To 6 months,
         rows: [{count: 'at_month_6 == "Alive with data collection" and count(visits.state, where=visits.month == 6) == 0',
                 label: Followed up but did not respond, note: Also counted above.}]}
    notes: Each period gives everyone's status at its end, so the counts are cumulative.
  - id: Table 6
    kind: summary
    title: Withdrawals, by treatment arm
    population: randomised
    formats: *brief
    rows:
      - section: Withdrawn from treatment
      - {count: stopped == "Withdrawn", label: Randomisation to hospital arrival}
      - section: Withdrawn from the study
      - {count: 'left_by(journey_end, "Withdrew")', label: Randomisation to hospital arrival}
      - {count: 'left_by(stay_end, "Withdrew")', label: Randomisation to discharge}
      - {count: 'left_by(month_3, "Withdrew")', label: Randomisation to 3 months}
      - {count: 'left_by(month_6, "Withdrew")', label: Randomisation to 6 months}
      - section: Withdrawn from either
      - {count: &withdrew 'stopped == "Withdrawn" or left_by(month_6, "Withdrew")', label: Total}
  - id: Table 7
    kind: summary
    title: Deaths, by treatment arm
    population: randomised
    formats: *brief
    rows:
      - {count: died_on_the_way, label: Randomisation to hospital arrival}
      - {count: died_by(stay_end), label: Randomisation to discharge}
      - {count: died_by(month_3), label: Randomisation to 3 months}
      - {count: died_by(month_6), label: Randomisation to 6 months}
      - {count: not missing(died_at), label: Total reported}
  - id: Table 8a
    kind: summary
    title: Protocol violations, by treatment arm
    population: randomised
    formats: *brief
    rows:
      - {count: any(breaches.violation), label: Patients with at least one violation, note: Serious breaches are included.}
      - {count: breaches.violation, table: breaches, label: Number of violations, cell: "{n}"}
      - &patients {count: true, label: Total patients, cell: "{n}"}
  - id: Table 8b
    kind: listing
    title: Details of protocol violations, by treatment arm
    population: randomised
    where: breaches.violation
    by: treatment
    sort: breaches.aware_on
    columns: [breaches.capa, *tno, breaches.issue, breaches.aware_on, breaches.resolved_on, breaches.grade]
  - id: Table 9a
    like: Table 8a
    title: Protocol deviations, by treatment arm
    rows:
      - {count: any(breaches.grade == "Deviation"), label: Patients with at least one deviation}
      - {count: breaches.grade == "Deviation", table: breaches, label: Number of deviations, cell: "{n}"}
      - *patients
  - {id: Table 9b, like: Table 8b, title: "Details of protocol deviations, by treatment arm", where: breaches.grade == "Deviation"}
  - id: Table 10
    kind: effects
    title: Serious adverse events
    total: true
    formats: *brief
    estimates: &crude
      - &unadjusted
        heading: "Unadjusted estimate\n(95% CI); p-value"
        methods: [primary, complier_effect, win_ratio, means, hazards, odds, risks, shift, ar1, amounts, counts,
                  chi_square_or_fisher]
        cell: "{measure} {estimate};\n{p}"
    outcomes:
      - {outcome: any_serious, label: Patients with at least one serious adverse event}
      - {count: events.serious, table: events, label: Number of serious adverse events, cell: "{n}"}
      - *patients
  - id: Table 11
    like: Table 10
    title: Adverse events
    outcomes:
      - {outcome: any_event, label: Patients with at least one adverse event}
      - {count: true, table: events, label: Number of adverse events, cell: "{n}"}
      - *patients
    notes: These are the reported events, serious or not. Tables 34 and 35 have the expected side effects.
  - id: Table 12
    kind: parts
    title: Unblinding requests, by treatment arm
    population: randomised
    formats: *brief
    parts:
      - kind: summary
        rows:
          - {count: true, table: unblinding, label: Total number of unblinding requests, cell: "{n}"}
          - {count: count(unblinding) > 0, label: Patients with a request}
      - {kind: listing, title: Details, by: treatment, columns: [*tno, service, unblinding.requested_on, unblinding.details]}
  - id: Table 13
    kind: summary
    title: Participants recruited and paramedics trained, by paramedic experience
    population: randomised
    by: [service, experience]
    total: true
    transpose: true
    formats: {missing: never, denominator: across, events: "{n} ({percent})"}
    rows:
      - label: Recruited
        rows: [{count: treatment == "Ketamine", label: Ketamine}, {count: treatment == "Morphine", label: Morphine}]
      - {count: staff.trained, table: staff, by: [staff.service, staff.experience], label: Trial-trained paramedics}
    notes: "NQP: newly qualified paramedic. Each service has its own percentages. Paramedics belong to no arm."
  - id: Table 14
    kind: parts
    title: Participants with adverse events and non-compliances, by paramedic experience
    formats: *brief
    parts:
      - &experience {kind: effects, subtitle: Ketamine, analysis: experience_with_ketamine, estimates: *crude,
                     outcomes: [safety, any_breach]}
      - {<<: *experience, subtitle: Morphine, analysis: experience_with_morphine}
  - id: Table 15
    kind: listing
    title: Non-compliances, with the paramedic's experience
    orientation: portrait
    population: randomised
    by: treatment
    columns: [*tno, service, breaches.issue, breaches.details, breaches.grade, grade, breaches.notes]
  - id: Table 16
    kind: listing
    title: Serious adverse events, with the paramedic's experience
    orientation: portrait
    where: events.serious
    by: treatment
    columns: [*tno, service, events.term, events.causality, events.resolved, grade, events.notes]
  - {id: Table 17, kind: effects, title: Adequacy of blinding, total: true, formats: *brief, outcomes: [guessed]}

  # The primary outcome (4.2)
  - {id: Table 18, kind: summary, title: "Primary outcome: summary statistics", rows: [eligibility_pain, spid]}
  - id: Table 19
    kind: parts
    title: Primary outcome
    formats: *brief
    parts:
      - kind: effects
        outcomes: [spid]
        estimates: &both
          - *unadjusted
          - &adjusted
            heading: "Adjusted estimate\n(95% CI); p-value"
            methods: [adjusted_primary, adjusted_complier_effect, adjusted_means, adjusted_hazards, adjusted_risks,
                      adjusted_shift, adjusted_ar1, adjusted_amounts]
            cell: "{measure} {estimate};\n{p}"
      - kind: residuals
        title: Residuals of the adjusted model
        outcome: spid
        method: adjusted_primary
        quotes: {normal: {outcome: spid, method: adjusted_primary, statistic: normality}}
        notes: "P-value of the Anderson-Darling test of normality: {normal.p}."

  # Compliers and non-compliers (4.3)
  - id: Table 20
    kind: effects
    title: Baseline characteristics, by compliance
    heading: Characteristic
    estimates: *crude
    outcomes: [{outcome: age, missing: never}, gender, ethnicity, {outcome: weight, missing: never}]
    notes: &not_randomised Compliance was not randomised, so these comparisons are descriptive.
  - id: Table 21
    kind: effects
    title: Primary outcome and mortality, by compliance
    analysis: by_compliance
    formats: *brief
    estimates: *crude
    outcomes: [spid, death]
    notes: *not_randomised
  - id: Table 22
    like: Table 20
    title: Injuries, by compliance
    outcomes: &injuries
      - mechanism
      - {section: Injuries sustained, rows: [injuries]}
      - {section: Body region injured, rows: [regions]}
  - id: Table 23
    like: Table 21
    title: Secondary outcomes, by compliance
    outcomes:
      - totpar
      - &times_to_analgesia
        statistics: median_iqr_n
        missing: never
        rows:
          - {outcome: perceptible, variable: perceptible_in, note: &reached Summaries are of those who reached it.}
          - {outcome: meaningful, variable: meaningful_in, note: *reached}
          - {outcome: peak, variable: peak_in, note: *reached}
          - {outcome: duration, variable: duration, note: &censored "Until pain first rose, or else to the end of the journey."}
      - &impression
        outcome: impression
        levels: &best_first
          [Very much improved, Much improved, Minimally improved, No change, Minimally worse, Much worse, Very much worse]
      - rescue
      - mild_pain
  - id: Table 24
    like: Table 21
    title: Vital signs in the ambulance, by compliance
    analysis: vital_signs_by_compliance
    outcomes: &vital_signs
      - at: together
        missing: never
        rows:
          - {outcome: sbp, variable: obs.sbp}
          - {outcome: dbp, variable: obs.dbp}
          - {outcome: pulse, variable: obs.pulse}
          - {outcome: breaths, variable: obs.breaths}
          - {outcome: oxygen, variable: obs.oxygen}
          - {outcome: gcs, variable: obs.gcs}
  - id: Table 25
    like: Table 21
    title: Expected adverse events, by compliance
    analysis: side_effects_by_compliance
    formats: {missing: always, booleans: levels}
    outcomes: &side_effects
      - any_side_effect
      - {section: Airway, rows: [vomiting, aspiration, airway]}
      - {section: Respiratory, rows: [desaturation, ventilation]}
      - {section: Cardiovascular, rows: [arrhythmia, hypotension, hypertension]}
      - {section: Neurologic, rows: [sedation, movements, behaviour]}
      - {section: Other, rows: [allergy, nausea]}
  - id: Table 26
    like: Table 21
    title: Ambulance resource use, by compliance
    outcomes: &ambulance_use
      [{outcome: job_cycle, statistics: median_iqr_n}, total_dose, clinicians, paramedics, technicians, doctors, others]
  - id: Table 27
    like: Table 21
    title: Hospital stay and procedures, by compliance
    outcomes: &hospital_use
      [{outcome: ed_stay, statistics: median_iqr_n}, admitted, critical_care, level_2_days, level_3_days, level_unknown_days,
       hospital_stay, tarn, had_ct, ct_scans]
  - id: Table 28
    like: Table 21
    title: Longer-term outcomes, by compliance
    analysis: later_pain_by_compliance
    outcomes: [{label: Pain severity, rows: [later_pain]}, interference]

  # Secondary outcomes (5.1, 5.4)
  - id: Table 29
    kind: summary
    title: "Secondary outcomes and tertiary variables: summary statistics"
    rows:
      - totpar
      - {variable: perceptible_in, note: &not_reached Missing includes those who did not reach it.,
         rows: [{count: not perceptible, label: Not reached, missing: never}]}
      - {variable: meaningful_in, note: *not_reached, rows: [{count: not meaningful, label: Not reached, missing: never}]}
      - {variable: peak_in, note: *not_reached, rows: [{count: not peaked, label: Not reached, missing: never}]}
      - {variable: duration, note: *censored}
      - {variable: to_noticeable, note: &from_randomisation From randomisation.}
      - {variable: to_adequate, note: *from_randomisation}
      - {variable: to_hospital, note: *from_randomisation}
      - {variable: impression, levels: *best_first}
  - id: Table 30
    kind: effects
    title: Secondary outcomes
    formats: *brief
    estimates: &with_differences
      - *unadjusted
      - *adjusted
      - {heading: Unadjusted difference (95% CI), methods: risks, statistic: risk_difference, p_value: false}
      - {heading: Adjusted difference (95% CI), methods: adjusted_risks, statistic: risk_difference, p_value: false}
    outcomes:
      - totpar
      - *times_to_analgesia
      - rescue
      - adjunctive
      - mild_pain
      - *impression
      - {outcome: improved, analysis: dichotomised, label: Much or very much improved}
  - id: Table 31
    kind: summary
    title: Rescue analgesia and other treatments
    rows:
      - rescue
      - adjunctive
      - {label: Type of analgesia, ticks: adjuncts}
      - midazolam
      - {variable: midazolam_dose, where: midazolam}
      - naloxone
      - {variable: naloxone_dose, where: naloxone}
      - mild_pain
      - overdose
      - underdose
  - id: Table 32
    kind: summary
    title: Vital signs in the ambulance
    table: obs
    rows: [obs.sbp, obs.dbp, obs.pulse, obs.breaths, obs.oxygen, obs.eye, obs.motor, obs.verbal, obs.gcs_total]
    notes: N counts observations, of which each participant has several.
  - {id: Table 33, kind: effects, title: Vital signs in the ambulance as outcomes, estimates: *both, outcomes: *vital_signs,
     notes: Appendix 1 has each model in full.}
  - {id: Table 34, kind: summary, title: Expected adverse events, rows: *side_effects}
  - {id: Table 35, like: Table 30, title: Incidence of side effects and adverse events, outcomes: *side_effects}
  - id: Table 36
    kind: summary
    title: Ambulance resource use
    rows:
      - job_cycle
      - total_dose
      - {statistics: [sum, mean_sd, median_iqr], rows: [paramedics, clinicians, technicians, doctors, others]}
  - {id: Table 37, kind: effects, title: Ambulance resource use as outcomes, formats: *brief, estimates: *both,
     outcomes: *ambulance_use}
  - id: Table 38
    kind: summary
    title: Hospital stay and procedures
    rows: [ed_stay, admitted, hospital_stay, critical_care, level_2_days, level_3_days, level_unknown_days, destination, tarn,
           had_ct, ct_scans]
    notes: Missing includes those who died before arrival. Days are 0 for those who did not have that care.
  - {id: Table 39, like: Table 30, title: Hospital resource use as outcomes, outcomes: *hospital_use}
  - id: Table 40
    kind: summary
    title: "Longer-term outcomes at 3 months: summary statistics"
    rows:
      - at: 3
        rows: &inventory
          - {label: Pain severity, rows: [visits.severity, visits.pain]}
          - visits.interference
    notes: Missing includes those who had died.
  - id: Table 41
    like: Table 37
    title: Longer-term outcomes at 3 months
    formats: {missing: any, suffixes: false}
    notes: The arms show mean (SD) [n].
    outcomes: [{at: 3, rows: &later_pain [{label: Pain severity, rows: [later_pain]}, interference]}]
  - {id: Table 42, like: Table 40, title: "Longer-term outcomes at 6 months: summary statistics", rows: [{at: 6, rows: *inventory}]}
  - {id: Table 43, like: Table 41, title: Longer-term outcomes at 6 months, outcomes: [{at: 6, rows: *later_pain}]}

  # Baseline (5.3)
  - {id: Table 44, kind: summary, title: Baseline characteristics, rows: [age, gender, ethnicity, weight, prior_paracetamol]}
  - {id: Table 45, kind: summary, title: Injuries, rows: *injuries}
  - id: Table 46
    kind: summary
    title: Initial vital signs
    total: false
    rows: [first_sbp, first_dbp, first_pulse, first_breaths, first_oxygen, first_eye, first_motor, first_verbal, first_gcs]

  # The estimand, sensitivity analyses and subgroups (4.1, 4.3, 5.5, 5.6)
  - id: Table 47
    kind: parts
    title: Estimates of the treatment difference in the primary outcome
    orientation: portrait
    formats: *brief
    parts:
      - kind: effects
        formats: {suffixes: false}
        notes: The arms show mean (SD) [n], or n/N (%).
        estimates: *both
        outcomes:
          - section: Sum of pain intensity difference
          - {outcome: spid, label: ITT model}
          - {outcome: spid, analysis: cace, label: CACE model}
          - {outcome: death_then_spid, analysis: win_ratio, label: Win ratio of death and SPID}
          - {outcome: spid, analysis: trapezium, label: ITT model by the trapezium rule}
          - section: Death by 6 months
          - {outcome: death, analysis: cace, label: CACE model}
      - {kind: estimand, title: The estimand, outcome: spid}
      - kind: effects
        title: Bayesian analysis
        analysis: bayesian
        outcomes: [spid]
        estimates:
          - {statistic: mean_difference}
          - {above: Probability of a difference, heading: above 0, statistic: probability_above, term: 0}
          - {above: Probability of a difference, heading: above 1, statistic: probability_above, term: 1}
        notes: The priors are on the difference, and are illustrative.
      - {kind: coefficients, title: Posterior means, analysis: bayesian, outcome: spid, show: [estimate], details: false}
  - id: Table 48
    kind: subgroups
    title: Subgroup analyses of the sum of pain intensity difference
    outcome: spid
    formats: {missing: never}
    estimates:
      - {methods: adjusted_primary, heading: Effect estimate (95% CI), p_value: false}
      - {methods: adjusted_primary, statistic: interaction_difference, heading: "Interaction effect\n(95% CI); p-value",
         cell: "{estimate};\n{p}"}

  # Economics (8)
  - id: Table 49
    kind: parts
    title: Completeness of health economic data
    orientation: portrait
    parts:
      - kind: summary
        formats: {missing: never}
        rows:
          - show: known
            cell: "{n} ({percent}, {N})"
            rows:
              - section: Health status
              - {variable: baseline_utility, label: EQ-5D at baseline (derived)}
              - {variable: visits.utility, label: EQ-5D, note: "The index score, which is known to be 0 after death."}
              - {variable: qalys, label: EQ-5D at all visits}
              - section: Resource use among those alive
              - table: visits
                where: visits.alive
                rows:
                  - {variable: visits.nights, label: Inpatient}
                  - {variable: visits.outpatient, label: Outpatient}
                  - {variable: visits.community_cost, label: Community}
                  - {variable: visits.social_cost, label: Personal social services}
                  - {variable: visits.wider_cost, label: Wider costs}
        notes: Cells show the number with data (percentage, out of).
      - kind: grid
        title: Adequacy of the imputations
        result: {outcome: value, analysis: imputed}
        columns:
          - {heading: Fraction of missing information, statistic: missing_information}
          - {heading: Monte Carlo error, statistic: monte_carlo_error}
        rows: [{label: Incremental cost (£), term: incremental_cost}, {label: Incremental QALYs, term: incremental_effect}]
      - {kind: imputed_values, title: Observed and imputed values, analysis: imputed}
  - id: Table 50
    kind: parts
    title: Health status, resource use and cost
    parts:
      - kind: summary
        population: complete
        formats: {missing: never, statistics: mean_sd, suffixes: false}
        rows:
          - {section: Health status, rows: [baseline_utility, visits.utility, qalys]}
          - section: Resource use after discharge (all visits)
            rows:
              - nights
              - outpatient
              - emergency
              - label: Community
                rows: [gp_surgery, gp_home, gp_phone, gp_online, nurse, social_worker, physiotherapy, occupational, counsellor,
                       psychologist, home_help, other_community]
              - prescriptions
              - equipment
              - {variable: wider_cost, missing: any, note: Lost work and own expenses. They are not in the total.}
          - {section: Cost, rows: [{variable: drug_cost, label: "A: study procedures (£)"}, nhs_cost, social_cost,
                                   {variable: cost, label: "Total, A + B + C (£)"}]}
        notes:
          - Cells show mean (SD). The baseline utility is an illustrative value, the same for everyone.
          - Those who died are over-represented, as their costs and utilities after death are known to be 0.
      - {kind: listing, title: Unit costs, columns: [prices.item, {variable: prices.cost, digits: 2}, prices.source]}
      - {kind: summary, title: Value set, table: value_set, formats: {missing: any, count: "{n} states", size: ""},
         rows: [value_set.source]}
  - id: Table 51
    kind: parts
    title: Cost-effectiveness
    parts:
      - kind: grid
        heading: Analysis
        result: {outcome: value, analysis: imputed}
        columns:
          - {heading: "Incremental cost, £ (95% CI)", statistic: incremental_cost}
          - {heading: Incremental QALYs (95% CI), statistic: incremental_effect}
          - {heading: "ICER, £ (95% CI)", statistic: icer}
          - {above: Probability cost-effective, heading: "£20,000", statistic: probability_cost_effective, term: 20000}
          - {above: Probability cost-effective, heading: "£30,000", statistic: probability_cost_effective, term: 30000}
          - {above: "Net monetary benefit, £", heading: "£20,000", statistic: net_benefit, term: 20000, cell: "{value}"}
          - {above: "Net monetary benefit, £", heading: "£30,000", statistic: net_benefit, term: 30000, cell: "{value}"}
        rows:
          - section: Base case
          - {label: Imputed if over 5% are missing}
          - section: Sensitivity analyses
          - {label: 1. Societal costs, analysis: societal}
          - {label: 2. Complete cases, analysis: main}
          - {label: 3. Age under 60, subgroup: age, level: Under 60}
          - {label: 3. Age 60 or over, subgroup: age, level: 60 or over}
          - {label: 3. Male, subgroup: gender, level: Male}
          - {label: 3. Female, subgroup: gender, level: Female}
          - {label: 3. Prior paracetamol, subgroup: paracetamol, level: "Yes"}
          - {label: 3. No prior paracetamol, subgroup: paracetamol, level: "No"}
          - {label: 4. Baseline utility by TARN, analysis: baseline_by_severity}
          - {label: 5. Cost per SPID point, outcome: value_in_pain, note: The effect is SPID in place of QALYs.}
        notes: The baseline utilities are illustrative. Table 50 gives the sources of the unit costs and the value set.
      - kind: grid
        title: P-values for interaction
        result: {outcome: value, analysis: imputed, statistic: interaction}
        columns:
          - Cost and QALYs
          - {above: Net monetary benefit, heading: "£20,000", term: 20000}
          - {above: Net monetary benefit, heading: "£30,000", term: 30000}
        rows: [{label: Age, subgroup: age}, {label: Gender, subgroup: gender}, {label: Prior paracetamol, subgroup: paracetamol}]
      - kind: grid
        title: Expected value of perfect information
        result: {outcome: value, analysis: imputed}
        columns: [{heading: "£20,000 per QALY", term: 20000}, {heading: "£30,000 per QALY", term: 30000}]
        rows:
          - {label: Per person (£), statistic: evpi}
          - {label: Population (£), statistic: population_evpi,
             note: "An illustrative 50,000 people a year for 10 years, discounted at 3.5% after the first."}
      - {kind: effects, title: Costs and QALYs each on their own, analysis: imputed, formats: *brief, outcomes: [totals]}

  - id: Listing 1
    kind: listing
    title: Reasons for withdrawal
    population: randomised
    where: *withdrew
    by: treatment
    columns:
      - *tno
      - randomised_on
      - {expr: stopped == "Withdrawn", heading: From treatment}
      - {expr: 'date(left_at) if left_how == "Withdrew" else none', heading: Left the study}
      - left_why
  - id: Listing 2
    kind: listing
    title: Serious adverse events, by treatment arm
    where: events.serious
    by: treatment
    columns: [*tno, events.term, events.onset, events.causality, events.resolved]
  - id: Listing 3
    kind: listing
    title: Adverse events, by treatment arm
    by: treatment
    columns: [*tno, events.term, events.onset, events.serious, events.causality, events.resolved]

  - id: Figure 1
    kind: consort
    title: CONSORT diagram
    screening: {table: screening, holds: not_randomised}
    enrolment:
      - {label: Screened}
      - {label: Eligible, left: Not eligible, reasons: screening.ineligible}
      - {label: Randomised, left: Missed, reasons: screening.missed}
    allocation: {label: Allocated to, details: {Received it: total_dose > 0}}
    follow_up:
      - {label: Intention to treat, population: itt, phase: Analysis, details: {With the primary outcome: not missing(spid)}}
      - label: Followed to 6 months
        phase: Follow-up
        left: Not followed
        exclude:
          Died: at_month_6 == "Deaths"
          Withdrew: left_by(month_6, "Withdrew")
          Did not consent: left_by(month_6, "Did not consent")
          Lost to follow-up: left_by(month_6, "Lost to follow-up")
    notes: Tables 5 to 7 also follow those who were excluded, so their counts can be higher.
  - id: Figure 2
    kind: consort
    title: Flow of patients from recruitment to hospital discharge
    follow_up:
      - label: Arrived at hospital
        left: Not followed
        exclude: {Died: at_arrival == "Deaths", Left the study: at_arrival != "Alive with data collection"}
        details: {Admitted: admitted, Critical care: critical_care}
      - label: Discharged
        phase: Discharge
        left: Not followed
        exclude: {Died: at_discharge == "Deaths", Left the study: at_discharge != "Alive with data collection"}
        details:
          Normal residence: destination == "Normal residence"
          Rehabilitation: destination == "Rehabilitation service"
          Another hospital: destination == "Another acute hospital"
  - {id: Figure 3, kind: bar_chart, title: "Participants recruited, by paramedic experience and ambulance service",
     population: randomised, variable: experience, by: service}
  - {id: Figure 4, kind: bar_chart, title: "Trial-trained paramedics, by experience and ambulance service",
     variable: staff.experience, where: staff.trained, by: staff.service, y_label: Paramedics}
  - {id: Figure 5, like: Figure 3, title: "Percentage of each service's participants, by paramedic experience", show: percent}
  - {id: Figure 6, kind: bar_chart, title: "Percentage of paramedics who are trial-trained, by experience and service",
     variable: staff.experience, by: staff.service, percent_with: staff.trained, y_label: Trial-trained (%)}
  - {id: Figure 7a, kind: bar_chart, title: "Experience of paramedics, by ambulance service", variable: staff.experience,
     by: staff.service, show: percent, y_label: Paramedics (%)}
  - {id: Figure 7b, like: Figure 7a, title: Experience of all paramedics, by: []}
  - {id: Figure 8, kind: bar_chart, title: "Adverse events, by paramedic experience", variable: experience,
     percent_with: any_event, y_label: Participants with an adverse event (%)}
  - {id: Figure 9, like: Figure 8, title: "Non-compliances, by paramedic experience", percent_with: any_breach,
     y_label: Participants with a non-compliance (%)}
  - id: Figure 10
    kind: event_plot
    title: Expected adverse events, with risk ratios
    population: side_effects_known
    table: side_effects
    terms: side_effects.term
    order: frequency
    methods: log_binomial
  - {id: Figure 11, kind: means, title: Pain over time, variable: [obs.pain, obs.pid], width: 10, x_range: [-4, 64]}
  - {id: Figure 12, kind: survival, title: Kaplan-Meier curves of the times to analgesia and its duration,
     outcome: [perceptible, meaningful, peak, duration], until: 60, every: 15, censored: false, x_label: Minutes since the first dose}
  - {id: Figure 13, kind: means, title: Dose-response, variable: spid, x: dose_per_kg, quantiles: 5,
     notes: "Doses were titrated to pain, so the curves do not show what a larger dose would have done."}
  - id: Figure 14
    kind: parts
    title: Cost-effectiveness acceptability curve
    analysis: imputed
    parts:
      - {kind: acceptability_curve, outcome: value, x_label: Willingness to pay for a QALY (£)}
      - {kind: cost_effectiveness_plane, title: Cost-effectiveness plane, outcome: value}

  - {id: Appendix 1a, kind: coefficients, title: Unadjusted model for respiration rate, outcome: breaths, methods: ar1,
     show: [estimate, se, wald, p]}
  - {id: Appendix 1b, like: Appendix 1a, title: Adjusted model for respiration rate, methods: adjusted_ar1}
  - {id: Appendix 1c, like: Appendix 1a, title: Unadjusted model for oxygen saturation, outcome: oxygen}
  - {id: Appendix 1d, like: Appendix 1b, title: Adjusted model for oxygen saturation, outcome: oxygen}
  - {id: Appendix 1e, like: Appendix 1a, title: Unadjusted model for heart rate, outcome: pulse}
  - {id: Appendix 1f, like: Appendix 1b, title: Adjusted model for heart rate, outcome: pulse}
  - {id: Appendix 1g, like: Appendix 1a, title: Unadjusted model for systolic blood pressure, outcome: sbp}
  - {id: Appendix 1h, like: Appendix 1b, title: Adjusted model for systolic blood pressure, outcome: sbp}
  - {id: Appendix 1i, like: Appendix 1a, title: Unadjusted model for diastolic blood pressure, outcome: dbp}
  - {id: Appendix 1j, like: Appendix 1b, title: Adjusted model for diastolic blood pressure, outcome: dbp}
  - {id: Appendix 1k, like: Appendix 1a, title: Unadjusted model for the Glasgow Coma Scale, outcome: gcs}
  - {id: Appendix 1l, like: Appendix 1b, title: Adjusted model for the Glasgow Coma Scale, outcome: gcs}

interpretations:
  - section: 2.1
    text: >-
      Flow, withdrawals and deaths are cumulative from randomisation. Table 7's repeated first row is given once. Violations
      include serious breaches. Table 14 compares Band 6 with newly qualified paramedics in each arm.
  - section: 2.2.4
    text: >-
      Overdose and underdose are derived from the doses and scores; the trial management group's review enters only as
      whether a reason was accepted. The first 10 minutes end before minute 10. A dose follows a score of 0 only if it is at
      a later minute. With no score on arrival, the last one after the first dose stands in. A complier had neither.
  - section: 3.1
    text: Tables of "all randomised participants" from Table 18 on leave out those excluded after randomisation.
  - section: 4.1
    text: >-
      The formula weights each difference by the time since the score before, while the text names the trapezium rule. We
      follow the formula, and give the trapezium as a sensitivity analysis. The first interval starts at the baseline score,
      which may share its minute with the first dose. Randomisation stands in for a first dose that was never given.
      The score on arrival is the last of the timed observations. The 95% interval is that of the difference (Table 19).
  - section: 4.2
    text: >-
      Weight is cut at the median. Table 47's footnote and Appendix 1 list fewer covariates than this section, whose five are
      used throughout. Where the SD exceeds the mean a gamma model is tried; it cannot take a SPID of 0 or less, and the
      linear model then stands.
  - section: 4.3
    text: >-
      Non-compliance is called both a principal-stratum and a composite strategy; its analysis is the CACE, by two-stage
      least squares. Treatment received is ketamine without overdose or underdose, so the estimate assumes that allocation
      makes no difference to those who would not comply with ketamine. With an active control that is a strong assumption.
      Mortality is death by 6 months. The win ratio runs above 5% of deaths before arrival, and has no adjusted form.
      Comparisons by compliance are all unadjusted, whatever the name of their method.
  - section: 5.1
    text: >-
      Pain relief scores 1, 2 or 3 for a fall of at least 1.8, 4.0 or 5.2 points, and otherwise 0. The peak is the first time
      of the lowest score, if that is below baseline. Analgesia lasts from the first dose to the first rise in the score, so a
      hazard ratio above 1 means that it ends sooner. These four times need a baseline and a later score, and are censored at
      arrival, death or withdrawal. Pain severity needs all four items. Vehicles have no shell, and are not counted.
  - section: 5.2
    text: The times to noticeable and adequate relief run from randomisation, as Table 29 says, not from the first dose.
  - section: 5.4.2
    text: >-
      The text's models are used where the shells differ: hazard ratios for perceptible analgesia, a mean difference for the
      GCS, and no hazard ratio for the job cycle or the stay in the ED. Differences in risk are standardised from the logistic
      model, and Firth's method stands in where that has no finite estimate. Normality and proportional odds are tested at 5%.
      A skewed amount takes a gamma model. A skewed count with zeros takes the Mann-Whitney test, and stays linear when
      adjusted. The impression of change is dichotomised at "much improved". The dose is compared in ml, as the drugs differ
      in strength. Vital signs include those before the first dose, in a REML model with AR(1) residuals by order of
      observation, no random intercept, no time term, and z tests.
  - section: 5.5
    text: Subgroup models keep the covariates of the primary analysis.
  - section: 5.6
    text: The SAP states no priors, so the three here are illustrative.
  - section: 7.1.1
    text: >-
      The value set is supplied with the data, and the baseline health states are illustrative. Utility falls in a straight
      line to 0 at death. A fixed baseline is the same for everyone, so adjusting for it matters only where it depends on TARN.
      There, someone whose TARN status is unknown keeps the typical baseline.
  - section: 7.2
    text: >-
      Unit costs are supplied with the data, one for each resource and not by HRG. Critical care of unknown level costs as level
      1 or 2. Nothing after discharge is costed in the quarter in which a participant dies, as no questionnaire covers it.
  - section: 8.2
    text: >-
      Section 6.7 imputes at 5% missing or more, and this one above 5%, which we follow. The auxiliary variables are the
      covariates, SPID, the cost of the trial drug and survival. SPID itself is not imputed (4.4).
      The analyses with societal costs and another baseline are imputed whatever the share missing.
  - section: 8.4
    text: The ambulance service is a fixed effect in both equations.
  - section: 8.5, 8.6
    text: >-
      The lifetime model is conditional and unspecified, so it is outside this plan. The value of information is from the
      trial's six months, for an illustrative population.
