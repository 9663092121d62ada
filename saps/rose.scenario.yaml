# Invented data for saps/rose.yaml. It has the design's mortality of 35% and 27%, which is not what the trial found.
scenario: 1
n: 1408
truth:
  - {outcome: primary, statistic: risk_difference, value: -0.08}

tables:
  daily:
    where: daily.day <= last_record_day
  bedside:
    where: bedside.day <= least(icu_exit_day, last_hospital_day)
  strength:
    where: strength.day <= last_hospital_day
  doses:
    rows:
      - {step: loading}
      - {step: infusion}
      - {step: resumed}
      - {step: bolus}
      - {step: other}
      - {step: late}
    where: doses.happens and doses.begins < end_hour
  holds:
    count: 1 if paused else 0
  events:
    count: poisson(0.25 + 0.2 * frailty + 0.08 * treated)
  deviations:
    count: poisson(0.1)
  survey:
    where: survey.month == 0 or (survey.due_day < least(dies_on_day, lost_day) and survey.replies)
  excluded:
    count: round(2.5 * n)
  value_set:
    each: {a: &levels [1, 2, 3, 4, 5], b: *levels, c: *levels, d: *levels, e: *levels}

rules:
  on_day: {parameters: [d], expr: "add_days(date(randomised_at), d)"}
  if_seen: {parameters: [d], expr: "on_day(d) if d <= least(lost_day, 365) else none"}
  if_ventilated: {parameters: [x], expr: x if bedside.ventilated else none}
  if_in_icu: {parameters: [x], expr: x if daily.place == "ICU" else none}
  if_pressors: {parameters: [x], expr: x if daily.vasopressors else none}
  from_patient: {parameters: [x], expr: x if survey.month > 0 and survey.respondent == "Patient" else none}
  one_to_five: {parameters: [x], expr: "least(5, greatest(1, round(x)))"}
  at_follow_up: {parameters: [x], expr: x if survey.month > 0 else none}

variables:
  # Baseline
  treated: treatment == "Intervention"
  frailty: uniform(0.001, 0.999)
  severity: logit(frailty) / 1.8
  hospital: 1 + floor(48 * uniform() ** 1.3)
  randomised_at: add_days(make_datetime(make_date(2016, 1, 4), 0, 0), uniform(0, 820))
  qualified_at: add_hours(randomised_at, -least(47, lognormal(2, 0.8)))
  admitted_on: add_days(date(qualified_at), -floor(exponential(3)))
  age: least(95, normal(56 + 7 * severity, 13))
  gender: choice(["Female", "Male"], [44, 56])
  race: choice(["White", "Black", "Other race"], [72, 17, 11])
  ethnicity: choice(["Hispanic or Latino", "Not Hispanic or Latino"], [12, 88])
  high_school: bernoulli(0.85)
  apache: greatest(25, normal(104 + 19 * severity, 22))
  fio2_0: choice([0.6, 0.7, 0.8, 0.9, 1], [3, 2, 2, 1, 3])
  pao2_0: fio2_0 * (60 + 90 * beta(2, 1.5))
  paco2_0: normal(44, 8)
  plateau_0: normal(25.5 + severity, 5)

  # The course: who dies before going home, and the day of each step. 999 is never
  dies_early: bernoulli((0.05 + 0.6 * frailty) * (27 / 35 if treated else 1))
  early_death_day: least(90, ceil(weibull(0.95, 13)))
  weaned_day: 999 if dies_early and bernoulli(0.7) else 1 + ceil(gamma(1.8, 3 + 2 * frailty))
  icu_exit_day: weaned_day + 1 + poisson(1.5)
  relapse_day: icu_exit_day + uniform_integer(2, 4) if bernoulli(0.08) else 999
  surgery_day: icu_exit_day + 1 if bernoulli(0.05) else 999
  ready_day: (relapse_day + 5 if relapse_day < 999 else icu_exit_day) + 1 + ceil(gamma(1.8, 3.5))
  homecoming_day: 999 if dies_early else ready_day + (ceil(gamma(1.5, 18)) if bernoulli(0.25 + 0.3 * frailty) else 0)
  dies_on_day: early_death_day if dies_early else homecoming_day + ceil(weibull(0.8, 6000 - 4500 * frailty))
  lost_day: uniform_integer(4, 40) if bernoulli(0.015) else homecoming_day + uniform_integer(30, 330) if bernoulli(0.08) else 999
  last_hospital_day: least(ready_day, dies_on_day, lost_day)
  last_record_day: least(homecoming_day, dies_on_day, lost_day)
  end_hour: hours(randomised_at, make_datetime(on_day(last_hospital_day), 23, 0))
  discharged_on: if_seen(ready_day) if ready_day < dies_on_day else none
  home_on: if_seen(homecoming_day)
  died_on: if_seen(dies_on_day)
  last_contact_on: on_day(least(last_record_day, 90)) if last_record_day < lost_day or bernoulli(0.5) else none
  seen_alive_on: on_day(least(lost_day, dies_on_day - 1, 365)) if lost_day > 90 and not dies_early else none

  # The termination and Brice forms
  pneumothorax_on: on_day(floor(uniform(0, least(last_hospital_day, 12)))) if bernoulli(0.04) else none
  pneumomediastinum_on: on_day(floor(uniform(0, least(last_hospital_day, 12)))) if bernoulli(0.01) else none
  dosing_form_on: on_day(least(last_hospital_day, 4))
  svt: bernoulli(0.06)
  new_af: bernoulli(0.08 + 0.1 * frailty)
  proned: bernoulli(0.15)
  inhaled_vasodilator: bernoulli(0.09)
  recruitment: bernoulli(0.06)
  ecmo: bernoulli(0.015)
  brice_on: on_day(icu_exit_day) if icu_exit_day < last_hospital_day and bernoulli(0.9) else none
  remembers: none if missing(brice_on) else bernoulli(0.25)
  remembers_paralysis: bernoulli(0.08) if remembers else none
  plasma.il6: lognormal(5.2 + 0.4 * severity - 0.5 * plasma.day, 1) if plasma.day <= last_hospital_day else none

  # Daily records
  daily.relapsed: relapse_day <= daily.day <= relapse_day + 4
  daily.place: '"ICU" if daily.day <= icu_exit_day or daily.relapsed else "Ward" if daily.day <= ready_day else "Other facility"'
  daily.assisted_hours:
    cases:
      daily.day < weaned_day or relapse_day <= daily.day < relapse_day + 3: 24
      daily.day == weaned_day or daily.day == relapse_day + 3: uniform_integer(6, 18)
      daily.day == surgery_day: uniform_integer(2, 8)
      else: 0
  daily.for_surgery: daily.day == surgery_day if daily.assisted_hours > 0 else none
  daily.illness: 0.6 * severity + (0.5 if weaned_day == 999 else -0.13 * daily.day)
  marrow, liver, kidney, circulation: normal()
  daily.platelets: if_in_icu(lognormal(5.15 - 0.25 * daily.illness + 0.45 * marrow, 0.15))
  daily.bilirubin: if_in_icu(lognormal(-0.1 + 0.3 * daily.illness + 0.7 * liver, 0.15))
  daily.creatinine: if_in_icu(lognormal(0.3 + 0.25 * daily.illness + 0.5 * kidney, 0.12))
  daily.urine: if_in_icu(lognormal(7.2 - 0.25 * daily.illness - 0.5 * kidney, 0.3))
  daily.map: if_in_icu(normal(68 - 4 * daily.illness, 8))
  daily.vasopressors: if_in_icu(circulation + daily.illness + normal(0.4 - 0.12 * least(daily.day, 6), 0.4) > 0)
  daily.norepinephrine: if_pressors(daily.dopamine == false or bernoulli(0.3))
  daily.dopamine, daily.epinephrine, daily.dobutamine: if_pressors(bernoulli(0.07))
  daily.norepinephrine_dose: lognormal(-2.2, 0.8) if daily.norepinephrine else none
  daily.epinephrine_dose: lognormal(-2.5, 0.7) if daily.epinephrine else none
  daily.dopamine_dose: lognormal(1.8, 0.6) if daily.dopamine else none

  # Reference measurements
  bedside.ventilated: bedside.day <= weaned_day
  bedside.paralysed: blocked and bedside.day <= 2
  bedside.mode: >-
    if_ventilated(choice(["Volume control", "Pressure control", "Pressure support", "Other"],
    [70, 14, 1 if bedside.paralysed else 6 * bedside.day, 4]))
  bedside.set_rate: none if bedside.mode == "Pressure support" else if_ventilated(normal(27 - bedside.day + bedside.paralysed, 5))
  bedside.actual_rate: if_ventilated(coalesce(bedside.set_rate, 20) + (0 if bedside.paralysed else poisson(2)))
  bedside.tidal_volume: if_ventilated(normal(385 + 6 * bedside.day, 70))
  bedside.minute_ventilation: bedside.actual_rate * bedside.tidal_volume / 1000
  bedside.fio2: if_ventilated(greatest(0.3, round(normal(0.55 - 0.02 * bedside.day + 0.03 * severity, 0.13), 1)))
  bedside.peep: if_ventilated(greatest(5, normal(13.5 - 0.7 * bedside.day - 0.8 * bedside.paralysed, 3.5)))
  bedside.ie_ratio: if_ventilated(lognormal(0.6, 0.3))
  bedside.plateau: bedside.peep + greatest(4, normal(12, 3.5))
  bedside.peak: bedside.plateau + gamma(4, 1.3)
  bedside.mean_airway: bedside.peep + (bedside.peak - bedside.peep) / (1 + bedside.ie_ratio)
  bedside.peak_flow: normal(62, 11) if bedside.mode == "Volume control" else none
  bedside.inspiratory_time: normal(0.85, 0.14) if bedside.mode == "Pressure control" else none
  bedside.no_gas: bernoulli(0.1 + 0.05 * bedside.day)
  bedside.pao2: lognormal(4.42, 0.22)
  bedside.paco2: normal(44 + bedside.paralysed, 9)
  bedside.ph: normal(7.33 + 0.012 * bedside.day - 0.004 * (bedside.paco2 - 44), 0.06)
  bedside.spo2: normal(95, 2.6)
  bedside.sodium: normal(139 + 0.4 * bedside.day, 5)
  bedside.potassium: normal(4.1, 0.55)
  bedside.chloride: normal(105, 6)
  bedside.bicarbonate: normal(23 + 0.6 * bedside.day, 4.5)
  bedside.glucose: lognormal(4.95, 0.3)
  bedside.sedatives: bernoulli(0.99 if bedside.paralysed else 0.8 if bedside.ventilated else 0.15)
  bedside.opioids: bernoulli(0.92 if bedside.paralysed else 0.78 if bedside.ventilated else 0.3)
  bedside.steroids: bernoulli(0.25)
  unit_scale: choice(["RASS", "Riker", "Ramsay"], [70, 18, 12], by=hospital)
  bedside.scale: unit_scale
  bedside.arousal: least(3, greatest(-5, normal(-4.6, 0.6) if bedside.paralysed else normal(-2.9 + 0.3 * bedside.day, 1.5)))
  bedside.score:
    cases:
      bedside.scale == "RASS": bedside.arousal
      bedside.scale == "Riker": 4 + 0.6 * bedside.arousal
      else: greatest(1, 2 - 0.8 * bedside.arousal)
  bedside.reason: >-
    choice(["Neuromuscular blockade", "Ventilator asynchrony", "Hypoxaemia", "Agitation", "Other"],
    [200 if bedside.paralysed else 1, 4, 3, 2, 1]) if bedside.depth == "Deep" and bedside.sedatives else none
  bedside.interrupted: bernoulli(0.04 if bedside.paralysed else 0.4) if bedside.sedatives else none
  bedside.intake: lognormal(8 - 0.06 * bedside.day, 0.4)
  bedside.output: lognormal(7.5 + 0.05 * bedside.day, 0.5)
  bedside.cvp: normal(13 - 0.3 * bedside.day, 4)

  # Mobility and strength
  vigour: normal(-0.4 * severity - 0.1 * blocked, 0.8)
  strength.mobility: normal(1 + 0.1 * strength.day + vigour + 2 * (strength.day > weaned_day), 1.8)
  strength.testable: bernoulli(0.8 if strength.day > weaned_day else 0.3)
  strength.left_*, strength.right_*: normal(4.2 + 0.8 * vigour, 0.5) if strength.testable else none

  # Neuromuscular blockers
  infused: bernoulli(0.97 if treated else 0.14)
  start_hour: uniform(0.5, 4) if treated else uniform(2, 44)
  infusion_length: (normal(48, 0.4) if bernoulli(0.85) else uniform(14, 46)) if treated else uniform(6, 70)
  pause_hour: start_hour + uniform(2, 8)
  pause_length: uniform(0.3, 3)
  paused: treated and infused and bernoulli(0.12) and pause_hour + pause_length < end_hour
  doses.happens:
    cases:
      doses.step == "loading": treated and infused
      doses.step == "infusion": infused
      doses.step == "resumed": paused
      doses.step == "bolus": infused and bernoulli(0.15)
      doses.step == "other": bernoulli(0.09 if treated else 0.2)
      else: weaned_day > 8 and bernoulli(0.2)
  doses.begins:
    cases:
      doses.step == "loading": start_hour - 0.1
      doses.step == "infusion": start_hour
      doses.step == "resumed": pause_hour + pause_length
      doses.step == "late": uniform(96, 190)
      else: uniform(5, 96)
  doses.kind:
    cases:
      doses.step == "loading": '"Loading dose"'
      doses.step in ["infusion", "resumed"]: '"Infusion"'
      doses.step == "bolus": '"Bolus"'
      else: '"Additional dose"'
  doses.drug: >-
    choice(["Atracurium", "Rocuronium", "Succinylcholine", "Vecuronium"], [1, 4, 1, 3])
    if doses.kind == "Additional dose" else "Cisatracurium"
  doses.started_at: add_hours(randomised_at, doses.begins)
  doses.ends: least(end_hour, pause_hour if paused and doses.step == "infusion" else start_hour + infusion_length)
  doses.stopped_at: add_hours(randomised_at, doses.ends) if doses.kind == "Infusion" else none
  doses.rate: (37.5 if treated else uniform_integer(8, 20)) if doses.kind == "Infusion" else none
  doses.amount:
    cases:
      doses.kind == "Infusion": none
      doses.kind == "Loading dose": 15
      doses.kind == "Bolus": 20
      doses.drug == "Vecuronium": choice([5, 10, 20])
      else: choice([40, 50, 80, 100])
  holds.started_at: add_hours(randomised_at, pause_hour)
  holds.ended_at: add_hours(randomised_at, pause_hour + pause_length)

  # Adverse events and deviations
  events.onset, deviations.date: on_day(floor(uniform(0, least(last_hospital_day, 10))))
  events.term: >-
    choice(["Atrial fibrillation", "Bradycardia", "Cardiac arrest", "Ileus", "Muscular weakness", "Awareness during paralysis",
    "Pneumomediastinum", "Pneumothorax", "Deep vein thrombosis", "Hypotension"], [4, 2 + 2 * treated, 2, 2, 3, 1.2, 1.5, 2, 3, 5])
  events.organ_class:
    cases:
      events.term in ["Atrial fibrillation", "Bradycardia", "Cardiac arrest"]: '"Cardiac disorders"'
      events.term == "Ileus": '"Gastrointestinal disorders"'
      events.term == "Muscular weakness": '"Musculoskeletal disorders"'
      events.term == "Awareness during paralysis": '"Nervous system disorders"'
      events.term in ["Pneumomediastinum", "Pneumothorax"]: '"Respiratory disorders"'
      else: '"Vascular disorders"'
  events.serious: events.term == "Cardiac arrest" or bernoulli(0.25)

  # Questionnaires
  burden: normal(0.4 * severity, 0.9)
  survey.replies: bernoulli(0.78)
  survey.respondent: '"Proxy" if bernoulli(0.85 if survey.month == 0 else expit(survey.burden - 1.6)) else "Patient"'
  survey.burden: normal(burden + (-0.6 if survey.month == 0 else 0.5 - 0.04 * survey.month), 0.5)
  survey.adl_*: bernoulli(expit(1.3 * survey.burden - 1.8))
  survey.nagi_*: at_follow_up(bernoulli(expit(1.3 * survey.burden - 0.5)))
  survey.eq_*: normal(1.8 + 0.7 * survey.burden, 0.8)
  survey.health: >-
    from_patient(level_at(one_to_five(normal(3 + 0.6 * survey.burden, 0.8)), ["Excellent", "Very good", "Good", "Fair", "Poor"]))
  survey.pain: >-
    from_patient(level_at(one_to_five(normal(2.4 + 0.6 * survey.burden, 1.1)),
    ["Not at all", "A little", "Moderately", "Quite a bit", "Extremely"]))
  survey.ptss_*: at_follow_up(normal(2.2 + 0.8 * survey.burden, 1.3))
  survey.ptss_a1, survey.ptss_a2, survey.ptss_a3, survey.ptss_a4: at_follow_up(bernoulli(expit(0.6 * survey.burden - 0.8)))
  survey.recall: expit(1.9 - 0.6 * survey.burden)
  survey.moca_attention, survey.moca_orientation: from_patient(binomial(6, survey.recall))
  survey.moca_language: from_patient(binomial(3, survey.recall))
  survey.moca_abstraction: from_patient(binomial(2, survey.recall))
  survey.moca_recall: from_patient(binomial(5, survey.recall))
  survey.ad8_*: at_follow_up(bernoulli(expit(survey.burden - 1.5))) if survey.respondent == "Proxy" else none
  worked: bernoulli(0.6 if age < 65 else 0.1)
  survey.work: at_follow_up("Did not work before" if not worked else "Returned" if survey.burden < 0 else "Not returned")
  survey.readmitted, survey.emergency: at_follow_up(bernoulli(expit(0.5 * survey.burden - 1.2)))
  survey.residence: >-
    at_follow_up("Home" if homecoming_day <= survey.due_day and bernoulli(0.93)
    else choice(["Rehabilitation or nursing facility", "Hospital"], [3, 1]))

  # The screening log, and an ILLUSTRATIVE value set: each step on a dimension costs a little more than the last
  excluded.hospital: uniform_integer(1, 48)
  excluded.reasons: 1 + poisson(0.4)
  excluded.prior_nmb: bernoulli(0.03 + 0.04 * mod(excluded.hospital, 7))
  value_set.state: 10000 * value_set.a + 1000 * value_set.b + 100 * value_set.c + 10 * value_set.d + value_set.e
  value_set.utility: >-
    1 - 0.05 * ((value_set.a - 1) ** 1.2 + (value_set.b - 1) ** 1.2 + (value_set.c - 1) ** 1.2 + (value_set.d - 1) ** 1.2
    + (value_set.e - 1) ** 1.2)

missing:
  race, ethnicity: 0.03
  high_school: 0.08
  plateau_0: 0.2
  remembers, remembers_paralysis: 0.03
  plasma.il6: 0.08
  daily.platelets, daily.creatinine, daily.urine, daily.map: 0.01 if daily.day == 0 else 0.08
  daily.bilirubin: 0.1 if daily.day == 0 else 0.5
  daily.vasopressors, daily.norepinephrine, daily.norepinephrine_dose: 0 if daily.day == 0 else 0.03
  bedside.pao2, bedside.paco2, bedside.ph: bedside.no_gas
  bedside.plateau: 0.2
  bedside.cvp: 0.7
  strength.left_*, strength.right_*: 0.02
  survey.adl_*, survey.eq_*, survey.ptss_*, survey.moca_*, survey.ad8_*: 0.004

digits:
  pao2_0, paco2_0, plateau_0, plasma.il6, daily.platelets, daily.urine, daily.map, bedside.*: 0
  daily.bilirubin, daily.creatinine, daily.dopamine_dose: 1
  bedside.minute_ventilation, bedside.ie_ratio, bedside.potassium: 1
  bedside.fio2, bedside.ph, bedside.inspiratory_time: 2
  value_set.utility: 3
