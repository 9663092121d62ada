# Made-up data for packman.yaml. Nothing here comes from the trial's results.
# Far more die before hospital than the trial expects, so that the conditional win ratio runs.
scenario: 1
n: 446
truth:                                       # half a point less pain with ketamine, over a mean of 0.96 hours
  - {outcome: spid, statistic: mean_difference, value: 0.48}

tables:
  obs:
    each: {order: [0, 1, 2, 3, 4, 5, 6, 7, 8]}   # the last is on arrival
    where: obs.order == 0 or (not excluded and not unscored and (obs.at < ends_at if obs.order < 8 else not dies_early))
  doses:
    each: {order: [0, 1, 2, 3, 4]}
    where: not excluded and doses.order < boluses and doses.at <= ends_at
  side_effects:
    each: {kind: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13]}
    where: side_effects_asked and not excluded and bernoulli(lookup(side_effect_risk, side_effects.kind, treatment))
  events: {count: 0 if excluded or died_on_the_way else poisson(0.11)}
  breaches: {count: poisson(0.075)}
  unblinding: {count: 1 if unblinded else 0}
  visits:
    where: visits.alive and not excluded and coalesce(days(randomised_at, left_at) > 30.5 * visits.month, true) and bernoulli(replies)
  screening: {count: 2 * n}
  staff: {count: 1200}
  value_set:
    each: {a: &five [1, 2, 3, 4, 5], b: *five, c: *five, d: *five, e: *five}
  prices:
    rows:
      - {item: Ketamine ampoule, cost: 7}
      - {item: Morphine ampoule, cost: 1.5}
      - {item: Rescue analgesia, cost: 3}
      - {item: Entonox, cost: 5}
      - {item: Paracetamol, cost: 1.5}
      - {item: Ibuprofen, cost: 0.1}
      - {item: Other analgesia, cost: 2}
      - {item: Midazolam, cost: 1}
      - {item: Naloxone, cost: 4}
      - {item: Emergency attendance, cost: 250}
      - {item: CT scan, cost: 120}
      - {item: Ward day, cost: 400}
      - {item: Level 1 or 2 day, cost: 1200}
      - {item: Level 3 day, cost: 2000}
      - {item: Outpatient visit, cost: 160}
      - {item: GP surgery visit, cost: 40}
      - {item: GP home visit, cost: 110}
      - {item: GP telephone contact, cost: 15}
      - {item: GP online contact, cost: 20}
      - {item: District nurse, cost: 50}
      - {item: Physiotherapist, cost: 60}
      - {item: Occupational therapist, cost: 80}
      - {item: Counsellor, cost: 55}
      - {item: Psychologist, cost: 100}
      - {item: Other community contact, cost: 45}
      - {item: Prescription, cost: 9}
      - {item: Social worker, cost: 50}
      - {item: Home help, cost: 25}
      - {item: Item of equipment, cost: 60}
      - {item: Day off work, cost: 120}

lookups:
  side_effect_risk:                          # in the order of the plan's levels
    values:
      1: {Morphine: 0.08, Ketamine: 0.04}
      2: {Morphine: 0.015, Ketamine: 0.015}
      3: {Morphine: 0.015, Ketamine: 0.015}
      4: {Morphine: 0.14, Ketamine: 0.07}
      5: {Morphine: 0.025, Ketamine: 0.02}
      6: {Morphine: 0.025, Ketamine: 0.03}
      7: {Morphine: 0.09, Ketamine: 0.03}
      8: {Morphine: 0.04, Ketamine: 0.08}
      9: {Morphine: 0.06, Ketamine: 0.12}
      10: {Morphine: 0.015, Ketamine: 0.04}
      11: {Morphine: 0.02, Ketamine: 0.09}
      12: {Morphine: 0.015, Ketamine: 0.015}
      13: {Morphine: 0.15, Ketamine: 0.09}
  breach_details:
    values:
      Dosing: A dose was given sooner than advised
      Consent: The consent form was not dated
      Drug pack: The pack was not signed out
      Data: A pain score was not timed

variables:
  # Baseline
  ketamine: treatment == "Ketamine"
  severe: normal()
  frail: normal() + (age - 60) / 40
  service: choice(["West Midlands", "Yorkshire"], [55, 45])
  paramedic: uniform_integer(1, 330) if service == "West Midlands" else uniform_integer(331, 600)
  on_scene_at: add_days(make_datetime(make_date(2021, 11, 10), 0, 0), uniform(0 if service == "West Midlands" else 60, 550))
  randomised_at: add_minutes(on_scene_at, 8 + gamma(4, 4))
  exclusion: >-
    choice(["Opioid given before the pack was opened", "Vascular access was lost", "Found to be pregnant"])
    if random_share(0.014) else none
  age: 16 + 84 * beta(2.2, 1.8)
  gender: choice(["Male", "Female", "Transgender", "Other", "Not disclosed"], [45, 51, 1.2, 1.2, 1.6])
  ethnicity: choice(["White", "Black", "Mixed", "Any other ethnic group", "Asian", "Ethnicity not given"], [78, 3, 2, 1, 6, 10])
  weight: normal(84 if gender == "Male" else 71, 14)
  eligibility_pain: choice([7, 8, 9, 10], [15, 27, 20, 38])
  prior_paracetamol: bernoulli(0.25)
  mechanism: choice(["Blunt trauma", "Penetrating trauma", "Burn"], [93, 4, 3])
  fracture: bernoulli(0.8)
  soft_tissue: bernoulli(0.3)
  wound: bernoulli(0.15)
  head, neck, abdomen: bernoulli(0.07)
  chest, pelvis: bernoulli(0.16)
  upper_limbs: bernoulli(0.3)
  lower_limbs: bernoulli(0.62)

  # The journey
  journey: 22 + gamma(5, 7)
  dies_early: random_share(0.06, where=not excluded)
  ends_at: add_minutes(randomised_at, floor(journey * (0.7 if dies_early else 1)))
  arrived_at: none if dies_early else ends_at
  unscored: bernoulli(0.4 if dies_early else 0.015)
  response: least(normal(4.2 - 0.3 * severe + 0.4 * (age >= 60), 1.8), eligibility_pain - 2)
  pace: uniform(7, 15)
  obs.at:
    cases:
      obs.order == 0: add_minutes(randomised_at, -uniform(0, 4))
      obs.order == 8: ends_at
      else: add_minutes(randomised_at, 2 + pace * obs.order + uniform(-2.5, 2.5))
  obs.pain: eligibility_pain - (0 if obs.order == 0 else response * (1 - exp(-obs.minute / 11)) + 0.5 * ketamine + normal(0, 0.8))
  usual_sbp: normal(122 + 0.3 * age, 18)
  usual_pulse: normal(82 + 3 * severe, 12)
  usual_breaths: normal(18.5, 2.5)
  usual_oxygen: normal(99 - 0.04 * age, 1.4)
  obs.sbp: usual_sbp + 5 * (ketamine and obs.order > 0) + normal(0, 11)
  obs.dbp: 22 + 0.42 * obs.sbp + normal(0, 7)
  obs.pulse: usual_pulse + normal(0, 7)
  obs.breaths: usual_breaths + normal(0, 1.6)
  obs.oxygen: usual_oxygen + normal(0, 1.5)
  obs.eye: choice(["3", "4"], [1 + 2 * sedated, 30])
  obs.verbal: choice(["3", "4", "5"], [0.2, 1 + 8 * sedated, 30])
  obs.motor: choice(["5", "6"], [1, 150])
  sedated: coalesce(sedation, false)
  boluses: choice([2, 3, 4, 5], [2 + greatest(response, 0), 6, 9 - least(response, 8), 0.5])
  dose_gap: choice([4, 6, 8, 22], [1, 10, 5, 0.5])
  doses.at: add_minutes(randomised_at, 1 + doses.order * dose_gap)
  doses.ml: 4 if weight < 50 else 5
  noticeable_at: add_minutes(randomised_at, 2 + gamma(2, 2.5)) if response > 1 and not excluded else none
  adequate_at: least(add_minutes(noticeable_at, gamma(2, 5)), ends_at) if response > 3 and not excluded else none
  felt: round(least(greatest(3.1 + 0.55 * (response + 0.5 * ketamine) + normal(0, 0.9), 1), 7))
  impression: >-
    none if dies_early or excluded else level_at(felt, ["Very much worse", "Much worse", "Minimally worse", "No change",
    "Minimally improved", "Much improved", "Very much improved"])
  stopped: choice(["Not stopped", "Withdrawn", "Adverse event"], [96, 1.5 * (not excluded), 2.5 * coalesce(any_side_effect, false)])
  dosing_justified: bernoulli(0.3)
  rescue: bernoulli(expit(-0.3 - 0.4 * response))
  entonox: bernoulli(0.22)
  paracetamol: bernoulli(0.04 if prior_paracetamol else 0.3)
  ibuprofen, other_analgesia: bernoulli(0.03)
  midazolam: bernoulli(0.04 if ketamine else 0.02)
  naloxone: bernoulli(0.02 if ketamine else 0.04)
  midazolam_dose: choice([1, 2, 2.5]) if midazolam else none
  naloxone_dose: choice([200, 400, 800]) if naloxone else none
  side_effects_asked: bernoulli(0.985)
  side_effects.term: >-
    level_at(side_effects.kind, ["Vomiting", "Aspiration", "Advanced airway management", "Desaturation",
    "Need for ventilatory support", "Arrhythmia", "Hypotension", "Hypertension", "Sedation", "Excitatory movements",
    "Adverse behavioural reactions", "Allergic reaction", "Nausea"])
  paramedics: 1 + poisson(0.6)
  technicians: poisson(0.9)
  doctors: poisson(0.08)
  others: poisson(0.25)
  guess: (treatment if bernoulli(0.3) else choice(["Morphine", "Ketamine"])) if random_share(0.072, by=service) else none

  # Hospital
  left_ed_at: add_hours(arrived_at, lognormal(1.9, 0.5))
  admitted: none if dies_early else bernoulli(expit(0.9 + 0.8 * severe + 0.5 * frail))
  critical_care: none if dies_early else admitted and bernoulli(expit(-1.9 + 0.8 * severe))
  level_2_days: 1 + poisson(1.2) if critical_care else 0
  level_3_days: poisson(1) if critical_care else 0
  level_unknown_days: poisson(0.4) if critical_care else 0
  discharged_at: >-
    add_days(left_ed_at, level_2_days + level_3_days + level_unknown_days
    + least(gamma(2.5, exp(1 + 0.2 * frail + 0.2 * ketamine)), 60))
    if admitted else none
  dies_in_hospital: coalesce(admitted, false) and bernoulli(expit(-3.9 + 0.7 * frail))
  destination:
    cases:
      dies_early: none
      dies_in_hospital: '"Death in hospital"'
      admitted: choice(["Normal residence", "Rehabilitation service", "Another acute hospital"], [75, 17, 8])
      else: '"Normal residence"'
  tarn: none if dies_early else admitted and bernoulli(expit(-0.6 + severe))
  ct_scans: none if dies_early else poisson(exp(-0.8 + 0.4 * severe))

  # Leaving, and safety
  died_at:
    cases:
      dies_early: ends_at
      dies_in_hospital: discharged_at
      bernoulli(expit(-3.7 + 0.7 * frail)): add_days(coalesce(discharged_at, left_ed_at), uniform(31, 110))
  left_how: choice(["Withdrew", "Did not consent", "Lost to follow-up"], [3, 4, 3]) if missing(died_at) and bernoulli(0.1) else none
  left_at:
    cases:
      missing(left_how): none
      left_how == "Did not consent": add_hours(arrived_at, uniform(1, 3))
      else: add_days(coalesce(discharged_at, left_ed_at), uniform(31, 110))
  left_why:
    cases:
      coalesce(left_how == "Withdrew", false): choice(["Too unwell", "Too many questionnaires", "No reason given"])
      stopped == "Withdrawn": choice(["Disliked the sensation", "Asked for usual care"])
  events.term: choice(["Chest infection", "Delirium", "Fall", "Pulmonary embolism", "Urinary retention", "Wound infection"])
  events.onset: date(least(add_days(randomised_at, uniform(0, 30)), died_at, left_at))
  events.serious: bernoulli(0.45)
  events.causality: choice(["Unrelated", "Unlikely", "Possible"], [6, 3, 1])
  events.resolved: bernoulli(0.85)
  events.notes: '"Reviewed by the chief investigator" if events.serious and bernoulli(0.3) else none'
  breaches.capa: rank(days(make_date(2021, 1, 1), breaches.aware_on) + uniform())
  breaches.issue: choice(["Dosing", "Consent", "Drug pack", "Data"])
  breaches.details: lookup(breach_details, breaches.issue)
  breaches.grade: choice(["File note", "Deviation", "Violation"], [2, 5, 2])
  breaches.aware_on: add_days(randomised_on, uniform(1, 20))
  breaches.resolved_on: add_days(breaches.aware_on, uniform(3, 40))
  breaches.notes: '"Retrained" if bernoulli(0.3) else none'
  unblinded: random_share(0.007, where=not excluded and not dies_early)
  unblinding.requested_on: date(arrived_at)
  unblinding.details: choice(["Asked for by the anaesthetist", "Asked for by the emergency doctor"])

  # Questionnaires
  replies: expit(2.2 - 0.3 * severe)
  lasting: normal() + 0.3 * severe + 0.3 * frail
  visits.ill: lasting - 0.12 * visits.month + normal(0.5, 0.5)
  visits.average: 3.4 + 1.6 * visits.ill + normal(0, 0.7)
  visits.worst: visits.average + poisson(1.6)
  visits.least: visits.average - poisson(1.5)
  visits.now: uniform_integer(visits.least, visits.worst)
  visits.bpi_*: 3.6 + 1.8 * visits.ill + normal(0, 1.4)
  visits.eq_*: 2.2 + 0.7 * visits.ill + normal(0, 0.6)
  visits.nights: poisson(5) if bernoulli(expit(-2.6 + 0.5 * visits.ill)) else 0
  visits.outpatient, visits.physiotherapy, visits.prescriptions: poisson(exp(0.5 + 0.4 * visits.ill))
  visits.gp_surgery, visits.gp_phone, visits.nurse, visits.equipment: poisson(exp(-0.5 + 0.4 * visits.ill))
  visits.emergency, visits.gp_home, visits.gp_online, visits.occupational: poisson(exp(-1.9 + 0.4 * visits.ill))
  visits.counsellor, visits.psychologist, visits.other_community, visits.social_worker: poisson(0.08)
  visits.home_help: poisson(25) if bernoulli(expit(-2.3 + 0.7 * frail)) else 0
  visits.days_off: poisson(exp(2.4 + 0.4 * visits.ill)) if age < 66 else 0
  visits.expenses: gamma(0.8, 90)

  # Screening and staff
  screening.service: choice(["West Midlands", "Yorkshire"], [55, 45])
  screening.missed: >-
    choice(["Trained paramedic not carrying a pack", "Pack already used on that shift", "Other reason"], [7, 1, 2])
    if bernoulli(0.35) else none
  screening.ineligible: >-
    choice(["Under 16 years of age", "Pain score below 7", "No intravenous or intraosseous access",
    "IV morphine or equivalent not required", "Known or suspected pregnancy", "Unable to articulate pain severity",
    "Lack of capacity for a reason other than pain", "Ketamine or opioid before randomisation",
    "Contraindication to ketamine or morphine", "Declined participation", "Known prisoner", "Other"],
    [5, 22, 14, 12, 1, 6, 12, 8, 9, 7, 1, 3]) if missing(screening.missed) else none
  staff.number: staff.row
  staff.trained: staff.row <= 600
  staff.service: '"West Midlands" if staff.row <= 330 or staff.row > 850 else "Yorkshire"'
  staff.grade: choice(["Band 6", "NQP1", "NQP2", "No longer in service"], [62 if staff.trained else 52, 15, 16, 7])

  # An illustrative value set: each level above the first takes off a share, and more at each step
  value_set.state: 10000 * value_set.a + 1000 * value_set.b + 100 * value_set.c + 10 * value_set.d + value_set.e
  value_set.utility: >-
    1 - 0.04 * (value_set.a - 1) ** 1.4 - 0.03 * (value_set.b - 1) ** 1.4 - 0.03 * (value_set.c - 1) ** 1.4
    - 0.05 * (value_set.d - 1) ** 1.4 - 0.04 * (value_set.e - 1) ** 1.4
  value_set.source, prices.source: '"Illustrative: made up for the demo"'

  no_hospital_form: coalesce(left_how == "Did not consent", false)

missing:
  weight, ethnicity, mechanism: 0.015
  impression: 0.06
  obs.pain: 0.03 if obs.order > 0 else 0.005
  obs.sbp, obs.dbp, obs.pulse, obs.breaths, obs.oxygen: 0.04
  obs.eye, obs.motor, obs.verbal: 0.01
  left_ed_at, admitted, discharged_at, critical_care, level_*, destination, tarn, ct_scans: no_hospital_form
  visits.bpi_*: 0.04
  visits.worst, visits.least, visits.average, visits.now, visits.expenses: 0.01
  visits.eq_*, visits.nights, visits.outpatient, visits.gp_*, visits.home_help: 0.004

digits:
  weight: 0
  value_set.utility: 3
