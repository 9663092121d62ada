# Simulated data for cryostat2.yaml. Every figure here is made up, except the design's 26% against 19%.
# It is set so that the conditional analyses run, and so that one score is withheld for missing data.
scenario: 1
seed: 2
n: 1600
truth:
  - {outcome: primary, statistic: risk_ratio, value: 0.73}

tables:
  screening: {count: 4 * n}
  deviations: {count: bernoulli(0.03)}
  events: {count: poisson(0.012 * seen_hours / 24)}

rules:
  # A row's number settles its centre, so that the first n rows of the screening log are the participants.
  centre_of:
    parameters: [number]
    expr: >-
      level_at(centre_number(mod(number * 0.6180339887, 1)), [
      "Royal London Hospital", "John Radcliffe Hospital", "University Hospital Southampton", "St George's Hospital",
      "St Mary's Hospital, London", "King's College Hospital, London", "Derriford Hospital, Plymouth",
      "Addenbrooke's Hospital, Cambridge", "Southmead Hospital, Bristol", "James Cook University Hospital, Middlesbrough",
      "Leeds General Infirmary, Leeds", "Queen's Medical Centre, Nottingham", "Royal Victoria Infirmary, Newcastle",
      "Hull Royal Infirmary, Hull", "Northern General Hospital, Sheffield", "Queen Elizabeth Hospital, Birmingham",
      "Royal Preston Hospital, Preston", "Royal Sussex County Hospital, Brighton", "University Hospital, Coventry",
      "Royal Stoke University Hospital", "Manchester Royal Infirmary", "Salford Royal Hospital",
      "Aintree University Hospital, Liverpool", "University Hospital of Wales, Cardiff",
      "Royal Victoria Hospital, Belfast", "Houston"])
  centre_number:
    parameters: [share]
    cases:
      share < 0.13: 1
      share < 0.92: 2 + floor(24 * ((share - 0.13) / 0.79) ** 1.3)
      else: 26
  grade:
    parameters: [x]
    expr: least(greatest(round(x), 1), 5)

variables:
  # Who, where and when
  centre: centre_of(row)
  treatment: '"Early cryo" if random_share(0.5, by=centre) else "Std MHP"'
  admitted_at: add_days(make_datetime(2017-08-01), floor(1550 * (row - 0.5) / n) + uniform(0, 0.98))
  severity: normal()
  travel: 15 + gamma(6, 8)
  true_injury_at: add_minutes(admitted_at, -least(travel, 135) - (120 if bernoulli(0.004) else 0))
  injured_at: true_injury_at
  called_at: add_minutes(true_injury_at, uniform(0, 4))
  wait: uniform(3, 25)
  randomised_at: add_minutes(admitted_at, wait)
  adult, bleeding, mhp_activated, blood_started: bernoulli(0.998)
  transferred, unsurvivable, coenrolled_unapproved: bernoulli(0.002)

  # Baseline
  sex: choice(["Male", "Female"], [79, 21])
  injury: choice(["Blunt", "Penetrating"], [64, 36])
  age: 15 if not adult else least(16 + gamma(2.2, 14.5 if injury == "Blunt" else 8), 96)
  race: choice(["White", "Black", "Other race"], [5, 3, 2]) if country == "Non-UK" else none
  ethnicity: >-
    choice(["Hispanic ethnicity", "Not Hispanic ethnicity", "Unknown ethnicity"], [3, 6, 1]) if country == "Non-UK" else none
  iss: normal(29 + 8 * severity, 10)
  head_ais: uniform_integer(4, 5) if bernoulli(expit(severity - (0.7 if injury == "Blunt" else 2.5))) else uniform_integer(0, 3)
  sbp: normal(103 - 10 * severity, 27)
  heart_rate: normal(108 + 5 * severity, 25)
  cardiac_arrest: bernoulli(expit(severity - 4))
  gcs: normal(11.5 - 3 * severity - 3 * (head_ais >= 4), 3.5)
  pre_rbc: poisson(1.6) if bernoulli(0.5) else 0
  pre_ffp: binomial(pre_rbc, 0.6)
  pre_crystalloids: 250 * poisson(0.9)
  pre_colloids: 500 * bernoulli(0.02)
  pre_txa: bernoulli(expit(normal(1.4, 0.6, by=centre)))
  ed_txa: bernoulli(0.2 if pre_txa else 0.7)
  later_txa: bernoulli(0.45)

  # The course, in hours from admission. Dropping out does not depend on the outcome.
  risk: >-
    expit(-1.15 + normal(0, 0.45, by=centre) + 0.022 * (age - 43) - 0.14 * (gcs - 10) + 0.025 * (iss - 29) - 0.004 * (sbp - 103))
  dies: bernoulli(risk * (0.73 if early_arm else 1))
  true_cause: >-
    choice(["Multi-organ failure", "Multiple injury", "Myocardial infarction", "Pulmonary embolism", "Sepsis", "Stroke",
    "Traumatic brain injury", "Uncontrolled bleeding", "Other"], [14, 14, 1, 1, 3, 2, 60 if head_ais >= 4 else 8, 26, 6])
  dying_hours: least(0.5 + (lognormal(1, 1) if true_cause == "Uncontrolled bleeding" else lognormal(4, 1.5)), uniform(400, 660))
  drops_out: bernoulli(0.07)
  withdraws: drops_out and bernoulli(0.7)
  traced: country == "UK" and bernoulli(0.15 if drops_out else 0.65)
  dies_at_home: dies and traced and dying_hours > 300 and bernoulli(0.3)
  dies_inside: dies and not dies_at_home
  whole_stay: dying_hours * (0.6 if dies_at_home else 1) if dies else 30 + lognormal(6 + 0.3 * severity, 0.75)
  seen_hours: 0.45 + uniform(0.2, 0.9) * (least(whole_stay, 240) - 0.45) if withdraws else 0 if drops_out else least(whole_stay, 672)
  left_at: add_hours(admitted_at, whole_stay)
  still_in: not dies and day_of(left_at) > 28
  withdrawn_at: add_hours(admitted_at, seen_hours) if withdraws else none
  why_withdrawn: choice(["Participant declined", "Consultee declined", "Other"], [5, 4, 1]) if withdraws else none
  died_at: left_at if dies_inside and not drops_out else none
  reported_cause: true_cause if dies and not drops_out else none
  adjudicated_cause: '"Multiple injury" if not missing(reported_cause) and bernoulli(0.04) else none'
  discharged_on: none if drops_out or dies_inside or still_in else date(left_at)
  destination: >-
    none if missing(discharged_on)
    else choice(["Home", "Nursing home/rehab facility", "Another hospital", "Other"], [66, 8, 22, 4])
  reported_alive_on: >-
    add_days(date(admitted_at), least(uniform_integer(24, 32), day_of(left_at))) if still_in and not drops_out else none
  ons_traced_on: add_days(date(admitted_at), uniform(45, 180)) if traced else none
  ons_died_on: date(add_hours(admitted_at, dying_hours)) if traced and dies else none

  # Cryoprecipitate. Its early use in the standard arm creeps up.
  pace: normal(0, 0.15, by=centre)
  start: >-
    wait + 8 + (lognormal(3.85 + pace, 0.5) if early_arm else least(lognormal(4.95 - 0.08 * year_number + pace, 0.65), 560))
  dies_first: dies and dying_hours * 60 < start + 2
  cryo_given: not dies_first and bernoulli(0.88 if early_arm else expit(-0.6 + 0.6 * severity))
  cryo_started_at: add_minutes(admitted_at, start) if cryo_given else none
  early_pools: (choice([1, 2, 3], [2, 4, 94]) if cryo_given else 0) if early_arm else none
  why_none: >-
    none if not no_cryo else "Patient died" if dies_first
    else choice(["No active bleeding identified", "Haemostasis achieved", "Not available in time", "Other"], [5, 3, 1, 1])
  why_late: >-
    choice(["Delay in thawing or delivery", "In imaging or theatre", "Randomised late", "No venous access", "Other"],
    [10, 5, 2, 1, 2]) if late_cryo else none
  why_fewer: >-
    none if not few_pools else "Patient died" if dies and dying_hours < 4
    else choice(["Bleeding stopped", "Too few pools issued", "Other"], [5, 3, 1])

  # The first 24 hours
  need: gamma(2, 0.5) * exp(0.3 * severity + normal(0, 0.15, by=centre)) * (1.6 if dies and true_cause == "Uncontrolled bleeding" else 1)
  hospital_rbc: poisson(5 * need)
  hospital_platelets: poisson(0.7 * need)
  hospital_ffp: poisson(4 * need)
  hospital_cryo: coalesce(early_pools, 2) + poisson(0.4 * need) if cryo_given else 0
  hospital_crystalloids: 50 * round(gamma(2.2, lognormal(3.1, 0.15, by=centre)) * sqrt(least(whole_stay, 24) / 24))
  hospital_colloids: 250 * poisson(2) if bernoulli(0.12) else 0

  # The stay
  days_in: least(day_of(left_at), 28)
  ventilated: dies_inside or bernoulli(expit(1.3 + severity))
  dies_on_unit: dies_inside and (days_in < 4 or bernoulli(0.8))
  ventilator_days: days_in if dies_on_unit else least(ceil(beta(1, 3) * day_of(left_at)), days_in) if ventilated else 0
  ventilation_end:
    levels: {Died: dies_on_unit, Never ventilated: not ventilated, Ongoing: ventilator_days == 28, Extubated: else}
  first_critical_days: least(ventilator_days + poisson(2), days_in) if ventilated else 0
  first_critical_end:
    levels: {Died: dies_on_unit, Never admitted: not ventilated, Ongoing: first_critical_days == 28, Stepped down: else}
  critical_days: least(first_critical_days + poisson(3) * bernoulli(0.08), days_in)
  thromboprophylaxis: bernoulli(0.95 if whole_stay > 48 else 0.15)
  anticoagulant: bernoulli(0.8 if whole_stay > 48 else 0.05)
  antidote: bernoulli(0.02) if anticoagulant else none

  # At discharge or on day 28
  unwell: 0.4 * severity + normal(0, 0.7)
  mobility, self_care, activities, pain: none if dies_inside else grade(normal(2.8 + unwell, 0.8))
  anxiety: none if dies_inside else grade(normal(2 + unwell, 0.8))
  health_today: none if dies_inside else 5 * round(normal(55 - 14 * unwell, 15) / 5)
  impairment: unwell + normal(0, 0.6)
  gos_form:
    levels:
      Low disability: not dies_inside and impairment < -0.2
      Moderate disability: not dies_inside and impairment < 0.4
      Severe disability: not dies_inside and impairment < 2
      Persistent vegetative state: not dies_inside
  no_questionnaire: bernoulli(0.18)
  no_form_5: drops_out and bernoulli(0.6)

  # Tables
  events.onset: date(add_hours(admitted_at, uniform(0.1, 1) * least(seen_hours, 570)))
  events.reported: >-
    choice(["Pulmonary embolus", "DVT", "Myocardial infarction", "Stroke", "Other arterial occlusion",
    "Transfusion reaction", "Other"], [32, 22, 4, 8, 5, 2, 27])
  events.adjudicated: '"Other" if bernoulli(0.03) else none'
  deviations.type: choice(["Envelope opened out of order", "Fibrinogen concentrate given", "Other"], [4, 2, 4])
  deviations.description: >-
    choice(["Consent was sought late", "The 24 hour assessment was outside its window",
    "Enrolled by staff not on the delegation log", "The wrong randomisation number was recorded"]) if deviations.type == "Other" else none
  deviations.significant: deviations.type == "Fibrinogen concentrate given" or bernoulli(0.1)
  screening.randomised: screening.row <= count(screening) / 4
  screening.eligible: screening.randomised or bernoulli(0.2)
  screening.centre: centre_of(screening.row if screening.randomised else uniform(0, 1000))
  screening.date: add_days(2017-08-01, floor(1550 * mod(4 * (screening.row - 0.5) / count(screening), 1)))

missing:
  injured_at: 0.15
  age, injury: 0.004
  iss, head_ais: 0.07
  sbp, gcs: 0.08
  heart_rate: 0.04
  race: 0.04
  cardiac_arrest, pre_*: 0.01
  cryo_started_at, why_none, why_late, why_fewer, reported_cause, destination: 0.02
  hospital_*, later_txa: no_form_5
  ventilat*, *critical_*, thromboprophylaxis, anticoagulant, antidote: drops_out
  mobility, self_care, activities, pain, anxiety: drops_out or no_questionnaire
  health_today: drops_out or no_questionnaire or bernoulli(0.14)
  gos_form: drops_out or bernoulli(0.07)
