# Invented data for rephill.yaml, with the effect for which the trial was powered (SAP 4.7). These are not its results.
scenario: 1
n: 490
seed: 1
truth:
  - {outcome: primary, statistic: risk_ratio, value: 0.82}

tables:
  samples:
    count: 1 + bernoulli(0.25)
    where: not no_sample and minutes(randomised_at, samples.taken_at) < 60 * survives
  daily:
    where: admitted and not erased and daily.day <= last_day
  deviations: {count: "0 if erased else poisson(0.2)"}
  saes: {count: "poisson(0.04) if admitted and not erased else 0"}
  screening: {count: round(0.3 * n)}

variables:
  # What really happens. The primary event has a risk of 72% with crystalloid and 59% with PHBP.
  severity: uniform()
  blood: treatment == "PHBP"
  arrested: bernoulli(0.16 * severity)
  event: bernoulli((0.92 if arrested else 0.52 + 0.36 * severity) * (0.82 if blood else 1))
  dies: event and bernoulli(0.92 if arrested else 0.4 + 0.4 * severity)
  fails: event and (not dies or bernoulli(0.75))
  survives:                           # hours from randomisation
    cases:
      not dies: 100000
      fails and bernoulli(0.7 if arrested else 0.25): uniform(0.1, 1.6)
      else: 2.8 + least(lognormal(3.3, 1.9), 2000)
  death: add_hours(randomised_at, survives) if dies else none
  stay: 2 + round(gamma(2, 5 + 10 * severity))
  erased: bernoulli(0.012)
  leaves: not dies and bernoulli(0.03)
  last_day: days(date(randomised_at), date(death)) + 1 if dies else floor(stay / 2) if leaves else stay

  # Before hospital
  site: choice(["Midlands Air Ambulance (MAA)", "MAGPAS", "The Air Ambulance Service (TAAS)",
    "East Anglian Air Ambulance (EAAA)"], [35, 15, 28, 22])
  randomised_at: add_days(make_datetime(make_date(2016, 12, 1)), uniform(0, 1490))
  attended_at: add_minutes(randomised_at, -3 - gamma(2, 8))
  called_at: add_minutes(attended_at, -3 - gamma(2, 9))
  injured_at: add_minutes(called_at, -exponential(2))
  on_scene: 3 + gamma(2, 7) + 2 * blood
  to_ed: on_scene + 4 + gamma(2, 7)
  admitted: 60 * survives > to_ed
  left_scene_at: add_minutes(randomised_at, on_scene) if not died_on_scene and date(randomised_at) >= 2019-08-29 else none
  arrived_at: add_minutes(randomised_at, to_ed) if admitted else none
  transport: choice(["Air", "Ground"], [2 if site == "MAGPAS" else 4, 6])
  gender: choice(["Male", "Female"], [82, 18])
  birth_year: year(randomised_at) - 18 - least(gamma(1.6, 14) + 4 * dies, 75)
  ethnicity: choice(["White (British)", "White (Irish)", "White (Other)", "Black (Caribbean)", "Black (African)", "Asian",
    "Mixed", "Other"], [76, 1, 7, 2, 2, 7, 2, 3])
  injury: choice(["Blunt", "Penetrating", "Crush"], [72, 21, 7])
  by_road: injury != "Penetrating" and bernoulli(0.75)
  by_high_fall: injury == "Blunt" and not by_road and bernoulli(0.6)
  by_low_fall: injury == "Blunt" and not (by_road or by_high_fall) and bernoulli(0.4)
  by_gunshot: injury == "Penetrating" and bernoulli(0.12)
  by_stabbing: injury == "Penetrating" and not by_gunshot
  by_other: not (by_road or by_high_fall or by_low_fall or by_gunshot or by_stabbing)
  by_inhalation, by_burn: bernoulli(0.012)
  by_head_injury: bernoulli(0.45 if injury == "Blunt" else 0.1)
  brain_injury: by_head_injury and bernoulli(0.8)
  haemorrhage: choice(["Compressible", "Non-compressible"], [22, 78])
  txa_bolus: bernoulli(0.9)
  suspected_alcohol: bernoulli(0.15)
  suspected_drugs: bernoulli(0.08)
  scene_sbp: 0 if arrested or bernoulli(0.04) else greatest(normal(82 - 16 * severity, 15), 35)
  scene_dbp: scene_sbp * uniform(0.5, 0.75)
  scene_pulse: 0 if arrested else greatest(normal(105 + 20 * severity, 24), 30)
  scene_breaths: 0 if arrested else greatest(normal(24, 8), 4)
  scene_spo2: 100 - gamma(1.3, 4 + 5 * severity)
  gcs: 3 if arrested else normal(13 - 6 * severity - 3 * brain_injury, 4)

  # Lactate falls by over 20% an hour, or else stays above 2.2 mmol/L. The meter reads up to 20.
  first_lactate: round(least(lognormal(1.4 + 0.8 * severity, 0.62), 25), 1)
  fall: uniform(-0.12, 0.17) if fails else uniform(0.23, 0.36)
  lactate_0_too_high: first_lactate > 20
  lactate_0: none if lactate_0_too_high else first_lactate
  lactate_0_at: greatest(attended_at, add_minutes(randomised_at, -exponential(5)))
  no_sample: erased or bernoulli(0.04)
  samples.taken_at: add_minutes(randomised_at, greatest(normal(100 + 22 * samples.row, 16), 60))
  samples.source: '"Capillary" if not coalesce(arrived_at < samples.taken_at, false) else choice(["Venous", "Arterial"], [3, 1])'
  samples.level: greatest(first_lactate * (1 - fall * hours(lactate_0_at, samples.taken_at)), 2.4 if fails else 0.6)
  samples.too_high: samples.level > 20
  samples.lactate: none if samples.too_high else samples.level
  review_failed: fails if lactate_0_too_high or lactate_2h_too_high else none

  # Interventions
  bags: choice([0, 1, 2, 3, 4], [4, 10, 26, 14, 46])
  prbc_units: ceil(bags / 2) if blood else 0
  lyoplas_units: floor(bags / 2) if blood else 0
  saline_units: 0 if blood else bags
  prbc_1_bled_on: add_days(date(randomised_at), -uniform_integer(3, 14)) if prbc_units >= 1 else none
  prbc_2_bled_on: add_days(prbc_1_bled_on, uniform_integer(-2, 2)) if prbc_units == 2 else none
  shortfall: >-
    none if minimum_given else "Died first" if not admitted else
    choice(["Not needed clinically", "Reached ED first", "Equipment failure", "No vascular access", "Error"], [2, 3, 2, 2, 1])
  before_saline: 250 * poisson(1.5)
  after_saline: 250 * poisson(0.4 if blood else 0.6)
  before_hartmanns, before_other, after_hartmanns, after_other: 250 * poisson(0.07)

  # Medical history
  tarn_eligible: admitted and bernoulli(0.9)
  iss: greatest(normal(22 + 20 * severity + 5 * dies, 12), 4) if tarn_eligible else none
  niss: iss + exponential(8)
  comorbidities: bernoulli(least(age / 120, 1))
  anticoagulant, antiplatelet: choice(["Yes", "No", "Unknown"], [age / 7, 80, 10])

  # The first day in hospital
  hospital.seen: admitted and not erased and 60 * survives > to_ed + 60 * hospital.hour
  hospital.sbp: normal(96 + 0.15 * scene_sbp + 2 * sqrt(hospital.hour), 26 - 0.4 * hospital.hour)
  hospital.dbp: hospital.sbp * uniform(0.48, 0.7)
  hospital.pulse: normal(90 + 0.15 * scene_pulse - 3 * sqrt(hospital.hour), 20)
  hospital.spo2: 100 - gamma(1.2, 2 + 2 * (hospital.hour == 0))
  hospital.breaths: greatest(normal(19, 4.5), 6)
  hospital.lactate: greatest(first_lactate * (1 - fall * (to_ed / 60 + hospital.hour)), 1) * lognormal(0, 0.15)
  hospital.ratio: 0.9 + lognormal(-1.5 + 0.8 * severity, 0.6)
  hospital.inr: hospital.ratio if bernoulli(0.75) else none
  hospital.control_pt: uniform(11, 13, by=site)
  hospital.pt: hospital.ratio * hospital.control_pt
  hospital.bleeding: 0 if hospital.hour == 0 else exponential(2 + 6 * severity) / hospital.hour
  hospital.red_cells, hospital.plasma: poisson(hospital.bleeding)
  hospital.platelets, hospital.cryoprecipitate: poisson(hospital.bleeding / 5)
  hospital.txa: bernoulli(0.6 / (1 + hospital.hour / 4))
  hospital.surgery: hospital.hour > 0 and bernoulli(0.5 / (1 + hospital.hour / 12))
  haemoglobin: normal(124 - 12 * severity + 7 * prbc_units, 20)
  tested: admitted and bernoulli(0.2)
  firmness: normal() - severity
  extem_a05: normal(38 + 6 * firmness, 5)
  extem_mcf: normal(58 + 6 * firmness, 4)
  extem_cft: lognormal(4.6 - 0.3 * firmness, 0.2)
  fibtem_a05: greatest(normal(9 + 2 * firmness, 2), 1)
  fibtem_mcf: fibtem_a05 + uniform(1, 4)
  fibtem_cft: lognormal(6 - 0.3 * firmness, 0.4)
  extem_ct, fibtem_ct: lognormal(4.2 - 0.15 * firmness, 0.25)
  extem_angle, fibtem_angle: normal(68 + 4 * firmness, 6)
  extem_ly30, fibtem_ly30: 100 - exponential(1.5)
  extem_ly60: extem_ly30 - exponential(4)
  fibtem_ly60: fibtem_ly30 - exponential(3)
  multiplate_trap: gamma(6, 15)
  multiplate_adp, multiplate_aspi: gamma(3, 17)

  # Critical care, and then the ward
  itu_days: round(gamma(1.5, 3 + 7 * severity)) if not dies else last_day
  itu_admitted_on: date(arrived_at) if itu_days > 0 and survives > 6 else none
  itu_left_on: >-
    none if missing(itu_admitted_on) or (leaves and itu_days > last_day) else
    date(death) if dies else add_days(date(randomised_at), least(itu_days, stay))
  daily.care: '"Ward" if daily.day > itu_days else "Level 3" if dies or daily.day <= 0.7 * itu_days else "Level 2"'
  daily.ill: none if daily.care == "Ward" else (0.5 + severity + 0.5 * dies) * (1 if daily.care == "Level 3" else 0.3)
  daily.on_ventilator: bernoulli(least(daily.ill, 0.9))
  daily.fio2: 0.21 + gamma(2, 0.08 * daily.ill)
  daily.pao2: normal(14 - daily.ill, 2)
  daily.gcs: 15 - exponential((3 + 4 * brain_injury) * daily.ill)
  daily.map: normal(82 - 8 * daily.ill, 9)
  daily.noradrenaline: 0.02 + exponential(0.15) if bernoulli(0.25 * daily.ill) else 0
  daily.adrenaline: 0.02 + exponential(0.08) if bernoulli(0.02 * daily.ill) else 0
  daily.dopamine, daily.dobutamine: uniform(2, 18) if bernoulli(0.01 * daily.ill) else 0
  daily.bilirubin: lognormal(2.5 + 0.5 * daily.ill, 0.7)
  daily.platelet_count: lognormal(5.4 - 0.45 * daily.ill, 0.45)
  daily.creatinine: lognormal(4.2 + 0.35 * daily.ill, 0.45)
  daily.urine: lognormal(7.6 - 0.25 * daily.ill, 0.45)

  # Complications
  had_ards: last_day > 2 and bernoulli(0.12)
  ards_on: add_days(date(arrived_at), uniform_integer(1, least(last_day - 2, 10))) if had_ards else none
  had_reaction: bernoulli(0.07)
  had_lung_injury: had_reaction and bernoulli(0.2)
  clot_*: last_day > 2 and bernoulli(0.035)
  infection_chest: last_day > 2 and bernoulli(0.35)
  infection_meninges: last_day > 2 and bernoulli(0.015)
  infection_*: last_day > 2 and bernoulli(0.07)
  deviations.kind: choice(["Eligibility error", "Wrong intervention given", "Data collected or measured wrongly",
    "Assessment outside its window", "Assessment missed", "Other"], [2, 1, 4, 8, 6, 2])
  saes.summary: choice(["Acute kidney injury", "Anaphylaxis", "Compartment syndrome", "Fluid overload", "Hyperkalaemia"])
  saes.reason: choice(["Life-threatening", "Longer stay in hospital", "Other medical reason"])
  saes.causality: choice(["Unrelated", "Unlikely", "Possibly related", "Probably related"], [4, 3, 3, 1])
  saes.expected: bernoulli(0.4)
  saes.action: choice(["Treated with drugs", "Moved to critical care", "Observed"])
  screening.reason: choice(["No treatment box available", "No trained doctor on scene", "Clinician's decision", "Other"],
    [5, 2, 3, 1])

  # Exit form
  exit:
    cases:
      erased: '"Withdrew all data"'
      dies: '"Died"'
      leaves: choice(["Withdrew", "Lost to follow-up"], [2, 1])
      else: '"Discharged"'
  exit_on: add_days(date(randomised_at), last_day) if leaves else none
  discharged_on: add_days(date(randomised_at), stay) if not (dies or leaves) else none
  died_on_scene: 60 * survives <= on_scene
  died_on: date(death) if not erased else none
  died_at: death if not (erased or bernoulli(0.3 if died_on_scene else 0.02)) else none

missing:
  ? injured_at, called_at, attended_at, left_scene_at, arrived_at, transport, gender, birth_*, ethnicity, by_*, brain_injury,
    haemorrhage, injury, txa_bolus, suspected_*, scene_*, gcs, lactate_0*, review_failed, prbc_*, lyoplas_units, saline_units,
    shortfall, before_*, after_*, tarn_eligible, iss, niss, comorbidities, anti*, exit_on, discharged_on, died_on_scene, itu_*
  : erased
  haemoglobin, had_*, ards_on, clot_*, infection_*: erased or not admitted
  extem_*, fibtem_*, multiplate_*: erased or not tested
  hospital.*: not hospital.seen
  hospital.sbp, hospital.dbp, hospital.pulse, hospital.spo2, hospital.breaths, hospital.lactate, hospital.pt: 0.05
  daily.bilirubin, daily.pao2, daily.urine: 0.08
  ethnicity, injured_at, comorbidities, iss, niss, haemoglobin: 0.06
  scene_sbp, scene_dbp, scene_breaths, gcs, lactate_0, brain_injury, haemorrhage, anti*: 0.02
  scene_spo2: 1 if arrested else 0.15

digits:
  lactate_0, samples.lactate, hospital.lactate, hospital.inr, hospital.pt, hospital.control_pt, daily.pao2: 1
