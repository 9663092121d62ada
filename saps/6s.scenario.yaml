# Invented data for saps/6s.yaml. HES raises the risk of any bleeding by a half, which is not a result of the trial.
scenario: 1
n: 800
truth:
  - {outcome: bled, statistic: risk, arm: HES, value: 0.225}
  - {outcome: bled, statistic: risk, arm: Ringer's acetate, value: 0.15}

tables:
  icu: {count: stay}
  blood: {where: blood.day <= stay}

rules:
  step:                               # one of three rising numbers of points, by how ill the patient is
    parameters: [z, low, middle, high]
    cases: {z < 0: low, z < 1: middle, else: high}
  at_site: {parameters: [name], expr: icu.bleeds and site == name}

variables:
  illness: normal()
  randomised_on: add_days(make_date(2010, 1, 4), uniform(0, 680))
  malignancy: bernoulli(0.09)
  shock: bernoulli(expit(1.7 + 0.5 * illness))
  university: bernoulli(0.48)
  surgery: bernoulli(0.35)
  starch: bernoulli(0.4)
  heart_disease: bernoulli(0.15)
  haemoglobin_0: normal(10.4 - 0.3 * illness - malignancy, 1.6)
  earlier_red_cells: bernoulli(expit(-1.4 - 0.3 * (haemoglobin_0 - 10)))
  platelets_0: lognormal(5.15 - 0.2 * illness - malignancy, 0.55)
  inr_0: 0.9 + lognormal(-0.9 + 0.25 * illness, 0.6)
  saps_age: choice([0, 7, 12, 15, 16, 18], [1, 5, 6, 3, 3, 3])
  saps_heart_rate: step(normal(0.6 * illness, 0.8), 0, 4, 7)
  saps_pressure: step(normal(0.6 * illness + shock, 0.8), 0, 5, 13)
  saps_temperature: 3 * bernoulli(0.25)
  saps_oxygenation: step(normal(0.6 * illness + 0.3, 0.8), 0, 9, 11)
  saps_urine: step(normal(0.6 * illness - 0.3, 0.8), 0, 4, 11)
  saps_urea: step(normal(0.6 * illness, 0.8), 0, 6, 10)
  saps_white_cells: step(normal(malignancy - 0.6, 0.8), 0, 3, 12)
  saps_potassium: 3 * bernoulli(0.2)
  saps_sodium: choice([0, 1, 5], [16, 3, 1])
  saps_bicarbonate: step(normal(0.6 * illness, 0.8), 0, 3, 6)
  saps_bilirubin: step(normal(0.6 * illness - 1.2, 0.8), 0, 4, 9)
  saps_coma: step(normal(0.6 * illness - 0.5, 0.8), 0, 7, 26)
  saps_chronic: 10 * malignancy
  saps_admission: 8 if surgery else 6
  no_bilirubin, no_coma_score: bernoulli(0.06)
  sofa_*: normal(1.2 + 0.6 * illness, 0.9)
  sofa_circulation: uniform_integer(3, 4) if shock else uniform_integer(0, 1)
  sofa_coagulation: (platelets_0 < 150) + (platelets_0 < 100) + (platelets_0 < 50) + (platelets_0 < 20)

  # The stay. Some die on its last day, and some afterwards
  stay: least(90, ceil(lognormal(1.9, 0.8)))
  dies_in_icu: bernoulli(expit(-1.2 + 0.8 * illness + 0.5 * malignancy + 0.1 * hes))
  died_on: >-
    add_days(randomised_on, stay - 1 + (0 if dies_in_icu else ceil(exponential(25)))) if dies_in_icu or bernoulli(0.2) else none

  # One bleed at most, over one or two days
  tendency: (rank(illness - 0.01 * platelets_0) - 0.5) / n
  bleeds: bernoulli((0.015 + 0.2 * tendency + 0.1 * surgery) * (1.5 if hes else 1))
  onset: ceil(stay * beta(1, 2))
  site: >-
    choice(["head", "upper", "lower", "urine", "trachea", "wound", "surgery"], [3, 22, 14, 10, 14, 14 + 14 * surgery, 10 + 20 * surgery])
  icu.day: icu.row
  icu.bleeds: bleeds and (icu.day == onset or (icu.day == onset + 1 and bernoulli(0.4)))
  icu.intracranial: at_site("head")
  icu.upper_gi: at_site("upper")
  icu.lower_gi: at_site("lower") or (at_site("upper") and bernoulli(0.15))
  icu.urinary: at_site("urine")
  icu.tracheal: at_site("trachea")
  icu.wound: at_site("wound") or (at_site("surgery") and bernoulli(0.2))
  icu.in_surgery: at_site("surgery")
  icu.red_cells: >-
    poisson(2) if icu.bleeds else
    uniform_integer(1, 2) * bernoulli(expit(-2.5 - 0.4 * (haemoglobin_0 - 10) + 0.3 * hes + 0.4 * (icu.day <= 2)))

  drift: normal()
  blood.inr: 0.9 + (coalesce(inr_0, 1.3) - 0.9) * lognormal(-0.12 * blood.day + 0.05 * drift * blood.day + 0.15 * hes, 0.25)
  blood.haemoglobin: normal(9.6 + (haemoglobin_0 - 9.6) * 0.7 ** blood.day - 0.6 * hes / blood.day + 0.4 * drift, 0.6)
  blood.platelets: platelets_0 * lognormal(-0.2 + 0.04 * (blood.day - 3) ** 2 - 0.05 * drift * blood.day, 0.15)

missing:
  saps_bilirubin, sofa_liver: no_bilirubin
  saps_coma, sofa_brain: no_coma_score
  saps_urea, saps_bicarbonate, saps_urine, saps_oxygenation: 0.025
  platelets_0, inr_0: 0.01
  blood.inr: 0.1
  blood.haemoglobin, blood.platelets: 0.04

digits:
  platelets_0, blood.platelets: 0
  inr_0, haemoglobin_0, blood.inr, blood.haemoglobin: 1
