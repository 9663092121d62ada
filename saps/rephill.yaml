# RePHILL: blood products or saline before hospital, for traumatic haemorrhage.
# Our encoding of the trial's published Statistical Analysis Plan, version 1.0. The trial has not endorsed it.
# No participant data is public, so it runs on simulated data: `trialsap demo rephill`.
# Numbers in comments are the SAP's sections. The examples are model-worked from the SAP.
trialsap: 1
trial:
  name: RePHILL
  title: Pre-hospital blood products against standard care for traumatic haemorrhage
  registration: ISRCTN62326938
  sap_version: 1.0
  protocol_version: 3.0
  seed: 62326938

# One CSV. A participant has one row in which `form` is blank, and a further row for each repeat of a form.
data:
  id: participant
  arm: treatment
  control: Crystalloid
  timezone: Europe/London
  variables:
    # Randomisation (4.6)
    treatment: {type: category, label: Treatment, levels: [PHBP, Crystalloid]}
    site:
      type: category
      label: Intervention delivery site
      levels:
        1: Midlands Air Ambulance (MAA)
        2: MAGPAS
        3: The Air Ambulance Service (TAAS)
        4: East Anglian Air Ambulance (EAAA)
    randomised_at: {type: datetime, column: box_opened_at, label: Treatment box opening}   # 9.4

    # Pre-hospital form
    injured_at: {type: datetime, label: Injury}
    called_at: {type: datetime, label: 999 call}
    attended_at: {type: datetime, label: On-scene attendance}
    left_scene_at: {type: datetime, label: Left scene}
    arrived_at: {type: datetime, label: Arrival at ED}
    transport: {type: category, label: Mode of transport, levels: [Air, Ground]}
    gender: {type: category, label: Gender, levels: [Male, Female]}
    birth_month: {type: integer, range: [1, 12]}
    birth_year: {type: integer, range: [1910, 2010]}
    ethnicity:
      type: category
      label: Ethnic group
      levels: [White (British), White (Irish), White (Other), Black (Caribbean), Black (African), Asian, Mixed, Other]
    mechanism:
      type: boolean
      items: {by_low_fall: Fall from <2 m, by_high_fall: Fall from ≥2 m, by_inhalation: Inhalation, by_road: Road traffic accident,
              by_burn: Burn injury, by_head_injury: Head injury, by_gunshot: Gunshot wound, by_stabbing: Stabbing, by_other: Other}
    brain_injury: {type: boolean, label: Acute brain injury}
    haemorrhage: {type: category, label: Haemorrhage, levels: [Compressible, Non-compressible]}
    injury: {type: category, label: Category of injury, levels: [Blunt, Penetrating, Crush]}
    txa_bolus: {type: boolean, label: Given a bolus of tranexamic acid}
    suspected_alcohol: {type: boolean, label: Alcohol}
    suspected_drugs: {type: boolean, label: Other illicit substances}
    scene_sbp: {type: integer, label: On-scene systolic blood pressure, unit: mmHg, range: [0, 300]}
    scene_dbp: {type: integer, label: On-scene diastolic blood pressure, unit: mmHg, range: [0, 200]}
    scene_pulse: {type: integer, label: On-scene heart rate, unit: bpm, range: [0, 250]}
    scene_breaths: {type: integer, label: On-scene respiratory rate, unit: /min, range: [0, 80]}
    scene_spo2: {type: integer, label: On-scene oxygen saturation, unit: "%", range: [0, 100]}
    gcs: {type: integer, label: Glasgow Coma Scale, range: [3, 15]}
    lactate_0: {type: number, label: Capillary lactate concentration, unit: mmol/L, range: [0.1, 30]}
    lactate_0_too_high: {type: boolean, label: Lactate at randomisation too high to record}
    lactate_0_at: {type: datetime, label: Randomisation capillary lactate}
    review_failed: {type: boolean, label: Failure to clear lactate by blinded review}

    # Interventions (5.4), and other fluids before and after them
    prbc_units: {type: integer, label: Units of PRBC given, range: [0, 2], reveals_arm: true}
    lyoplas_units: {type: integer, label: Units of LyoPlas given, range: [0, 2], reveals_arm: true}
    saline_units: {type: integer, label: Units of saline given, range: [0, 4], reveals_arm: true}
    prbc_1_bled_on: {type: date, reveals_arm: true}
    prbc_2_bled_on: {type: date, reveals_arm: true}
    shortfall:
      type: category
      label: Reason that less than the minimum was given
      levels: [Not needed clinically, Reached ED first, Died first, Equipment failure, No vascular access, Error]
    fluids_before: {type: integer, unit: mL, range: [0, 5000], items: [before_saline, before_hartmanns, before_other]}
    fluids_after: {type: integer, unit: mL, range: [0, 5000], items: [after_saline, after_hartmanns, after_other]}

    # Medical history, and the trauma registry (TARN)
    tarn_eligible: {type: boolean}
    iss: {type: integer, label: Injury Severity Score, range: [1, 75]}
    niss: {type: integer, label: New Injury Severity Score, range: [1, 75]}
    comorbidities: {type: boolean, label: Comorbidities}
    anticoagulant: {type: category, label: Anticoagulant medication, levels: [Yes, No, Unknown]}
    antiplatelet: {type: category, label: Antiplatelet medication, levels: [Yes, No, Unknown]}

    # First blood sample in hospital; ROTEM and Multiplate at some hospitals only (4.4)
    haemoglobin: {type: integer, label: Haemoglobin concentration, unit: g/L, range: [20, 250]}
    extem:
      type: integer
      items:
        extem_a05: &a05 {label: A05, unit: mm, range: [0, 100]}
        extem_cft: &cft {label: CFT, unit: seconds, range: [0, 5000]}
        extem_mcf: &mcf {label: MCF, unit: mm, range: [0, 100]}
        extem_ct: &ct {label: CT, unit: seconds, range: [0, 5000]}
        extem_angle: &angle {label: α angle, unit: degrees, range: [0, 90]}
        extem_ly30: &ly30 {label: Ly30, unit: "%", range: [0, 100]}
        extem_ly60: &ly60 {label: Ly60, unit: "%", range: [0, 100]}
    fibtem:
      type: integer
      items: {fibtem_a05: *a05, fibtem_cft: *cft, fibtem_mcf: *mcf, fibtem_ct: *ct, fibtem_angle: *angle,
              fibtem_ly30: *ly30, fibtem_ly60: *ly60}
    multiplate: {type: integer, range: [0, 300], items: {multiplate_trap: TRAP, multiplate_adp: ADP, multiplate_aspi: ASPI}}

    # Complications (4.4, 9.8)
    ards_on: {type: date, label: Onset of ARDS}
    had_ards: {type: boolean, label: ARDS}
    had_reaction: {type: boolean, label: Transfusion-related complications}
    had_lung_injury: {type: boolean, label: Transfusion-related lung injury}
    clots:
      type: boolean
      items: {clot_dvt: Deep-vein thrombosis, clot_lung: Pulmonary embolism, clot_stroke: Stroke, clot_other: Other thromboembolism}
    infections:
      type: boolean
      items: {infection_abdomen: Intra-abdominal, infection_meninges: Meningitis, infection_chest: Respiratory,
              infection_urine: Urinary tract, infection_tissue: Soft tissue, infection_device: Indwelling device,
              infection_blood: Blood-borne, infection_other: Other infection}

    # Exit form (4.11)
    exit:
      type: category
      label: Reason for leaving the trial
      levels: [Discharged, Died, Withdrew, Lost to follow-up, Withdrew all data]
    exit_on: {type: date, label: Withdrawal or last contact}
    discharged_on: {type: date, label: Discharge from acute care}
    died_on_scene: {type: boolean}
    died_on: {type: date, column: death_date}
    died_at: {type: datetime, column: [death_date, death_time]}
    itu_admitted_on: {type: date}
    itu_left_on: {type: date}

  tables:
    samples:                          # the candidates for the 2-hour lactate (9.4)
      rows: {form: lactate}
      time: taken_at
      variables:
        taken_at: {type: datetime}
        source: {type: category, levels: [Capillary, Venous, Arterial]}
        lactate: {type: number, range: [0.1, 30]}
        too_high: {type: boolean}
    hospital:                         # by hours from arrival at ED (4.5); products and care are since the last form
      time: hour
      times: [0, 2, 6, 12, 24]
      variables:
        sbp: {type: integer, column: "sbp_{hour}h", label: Systolic blood pressure, unit: mmHg, range: [0, 300]}
        dbp: {type: integer, column: "dbp_{hour}h", label: Diastolic blood pressure, unit: mmHg, range: [0, 200]}
        pulse: {type: integer, column: "pulse_{hour}h", label: Heart rate, unit: bpm, range: [0, 250]}
        spo2: {type: integer, column: "spo2_{hour}h", label: Capillary oxygen saturation, unit: "%", range: [0, 100]}
        breaths: {type: integer, column: "breaths_{hour}h", label: Respiratory rate, unit: /min, range: [0, 80]}
        lactate: {type: number, column: {0: ed_lactate_0h, 2: ed_lactate_2h}, unit: mmol/L, range: [0.1, 30]}
        inr: {type: number, column: {0: inr_0h, 2: inr_2h, 6: inr_6h}, range: [0.5, 20]}
        pt: {type: number, column: {0: pt_0h, 2: pt_2h, 6: pt_6h}, unit: seconds, range: [5, 200]}
        control_pt: {type: number, column: {0: control_pt_0h, 2: control_pt_2h, 6: control_pt_6h}, range: [5, 20]}
        red_cells: {type: integer, column: "red_cells_{hour}h", range: [0, 100]}
        plasma: {type: integer, column: "plasma_{hour}h", range: [0, 100]}
        platelets: {type: integer, column: "platelets_{hour}h", range: [0, 100]}
        cryoprecipitate: {type: integer, column: "cryoprecipitate_{hour}h", range: [0, 100]}
        txa: {type: boolean, column: "txa_{hour}h", label: Use of tranexamic acid}
        surgery: {type: boolean, column: "surgery_{hour}h", label: Surgery}
    daily:                            # each day in acute care; a ward day has only its level of care (9.4)
      rows: {form: daily}
      time: day
      times: 1 to 30
      variables:
        day: {type: integer, range: [1, 30]}
        care: {type: category, levels: [Ward, Level 2, Level 3]}
        pao2: {type: number, unit: kPa, range: [2, 90]}
        fio2: {type: number, range: [0.21, 1]}
        on_ventilator: {type: boolean}
        gcs: {type: integer, column: daily_gcs, range: [3, 15]}
        map: {type: integer, unit: mmHg, range: [0, 200]}
        drugs: {type: number, unit: µg/kg/min, range: [0, 100], items: [dopamine, dobutamine, adrenaline, noradrenaline]}
        bilirubin: {type: integer, unit: µmol/L, range: [0, 1000]}
        platelet_count: {type: integer, unit: 10³/µL, range: [0, 2000]}
        creatinine: {type: integer, unit: µmol/L, range: [0, 2000]}
        urine: {type: integer, unit: mL/day, range: [0, 20000]}
    deviations:                       # 5.5
      rows: {form: deviation}
      variables:
        kind:
          type: category
          column: deviation
          label: Protocol deviation
          levels: [Eligibility error, Wrong intervention given, Data collected or measured wrongly,
                   Assessment outside its window, Assessment missed, Other]
    saes:                             # 9.8
      rows: {form: sae}
      variables:
        summary: {type: text, column: sae_summary, label: Summary of SAE}
        reason:
          type: category
          column: sae_reason
          label: Reason for reporting
          levels: [Death, Life-threatening, Longer stay in hospital, Lasting disability, Other medical reason]
        causality:
          type: ordinal
          column: sae_causality
          label: Causality
          levels: [Unrelated, Unlikely, Possibly related, Probably related, Definitely related]
        expected: {type: boolean, column: sae_expected}
        action: {type: text, column: sae_action, label: Action taken}
    screening:                        # eligible patients who were not recruited (6.1)
      rows: {form: screening}
      linked: false
      variables:
        reason:
          type: category
          column: not_recruited
          levels: [No treatment box available, No trained doctor on scene, Clinician's decision, Other]

design:
  calculations:                       # 4.7
    original:
      proportions: {control: 0.2, treated: 0.1, continuity: true}
      power: 0.8
      loss: 0.1
      stated: {per_arm: 219, total: 438, recruited: 490}
    revised:                          # after a pooled rate of 65% was seen in 2018
      proportions: {control: 0.717, treated: 0.583, continuity: true}
      recruited: 490
      loss: 0.1
      stated: {power: 0.8}
  monitoring: {boundary: haybittle_peto, interim_p: 0.001, adjust_final: false, outcome: primary}   # 4.9

populations:
  itt:                                # 5.3, 5.5
    label: Intention to treat
    exclude: {No consent to use any data: exit == "Withdrew all data"}
  per_protocol: {label: Per protocol, from: itt, where: "coalesce(adherent, false)"}   # 5.4
  randomised: {label: All randomised}

rules:
  zero_or_not:                        # Appendix D2
    parameters: [reading]
    levels: {Zero: reading == 0, Non-zero: reading > 0}
    examples: [{given: {reading: 0}, expect: Zero}, {given: {reading: 1}, expect: Non-zero}]
  ever_failed:                        # Appendix D7
    parameters: [score]
    cases:
      count(daily.care) > 0: any(daily.care != "Ward" and coalesce(score >= 3, false), where=not missing(daily.care))

derived:
  # 5.4 Adherence
  units:
    label: Total units given
    expr: prbc_units + lyoplas_units if treatment == "PHBP" else saline_units
  received: {label: Received any of the intervention, expr: units >= 1}
  units_band:
    label: Total units given, grouped
    levels: {All 4 units: units == 4, 1 to 3 units: units >= 1, No units: units == 0}
  minimum_given:
    expr: prbc_units >= 1 and lyoplas_units >= 1 if treatment == "PHBP" else saline_units >= 1
  adherent:
    expr: minimum_given or coalesce(shortfall in ["Not needed clinically", "Reached ED first", "Died first"], false)
    examples:
      - {given: {treatment: PHBP, prbc_units: 1, lyoplas_units: 1}, expect: true}
      - {given: {treatment: PHBP, prbc_units: 2, lyoplas_units: 0, shortfall: Equipment failure}, expect: false}
      - {given: {treatment: PHBP, prbc_units: 1, lyoplas_units: 0, shortfall: Reached ED first}, expect: true}
      - {given: {treatment: Crystalloid, saline_units: 1}, expect: true}
      - {given: {treatment: Crystalloid, saline_units: 0}, expect: false}

  # 9.4 Age and times
  age:
    label: Age
    unit: years
    expr: years(make_date(birth_year, birth_month, 15), date(randomised_at))
    examples:
      - {given: {birth_year: 1968, birth_month: 6, randomised_at: 2018-06-14 23:59}, expect: 49}
      - {given: {birth_year: 1968, birth_month: 6, randomised_at: 2018-06-15 00:00}, expect: 50}
  time_on_scene:
    label: Pre-hospital time
    unit: minutes
    expr: minutes(attended_at, arrived_at)
    examples:
      - {given: {attended_at: 2018-06-14 23:40, arrived_at: 2018-06-15 00:35}, expect: 55}
      - {given: {attended_at: 2018-03-25 00:40, arrived_at: 2018-03-25 02:35}, expect: 55}   # the clocks went forward
  call_to_ed: {label: Pre-hospital time, unit: minutes, expr: "minutes(called_at, arrived_at)"}
  box_to_ed: {label: Pre-hospital time, unit: minutes, expr: "minutes(randomised_at, arrived_at)"}

  # 9.4 Lactate clearance
  lactate_2h_at:
    expr: nearest(samples.taken_at, add_hours(randomised_at, 2))
    examples:
      - given: {randomised_at: 2018-06-01 10:00, samples: [{taken_at: 2018-06-01 11:49}, {taken_at: 2018-06-01 12:10}]}
        expect: 2018-06-01 12:10
      - given: {randomised_at: 2018-06-01 10:00, samples: [{taken_at: 2018-06-01 11:50}, {taken_at: 2018-06-01 12:10}]}
        expect: 2018-06-01 11:50
  lactate_2h:
    unit: mmol/L
    expr: first(samples.lactate, where=samples.taken_at == lactate_2h_at and not missing(samples.lactate))
  lactate_2h_too_high:                # a box left blank is not ticked
    expr: any(coalesce(samples.too_high, false), where=samples.taken_at == lactate_2h_at)
    examples: [{given: {randomised_at: 2018-06-01 10:00, samples: [{taken_at: 2018-06-01 12:00, lactate: 5}]}, expect: false}]
  clearance:
    label: Lactate clearance
    unit: "%/h"
    expr: 100 * (lactate_0 - lactate_2h) / (lactate_0 * hours(lactate_0_at, lactate_2h_at))
    examples:
      - {given: {lactate_0: 6, lactate_2h: 3.6, lactate_0_at: 2018-06-01 10:00, lactate_2h_at: 2018-06-01 12:00}, expect: 20}
      - {given: {lactate_0: 6, lactate_2h: 3.6, lactate_0_at: 2018-06-01 10:00, lactate_2h_at: 2018-06-01 12:30}, expect: 16}
  hours_to_death: hours(randomised_at, died_at)
  died_unsampled:
    expr: missing(lactate_2h_at) and coalesce(hours_to_death <= 2.5, died_on_scene, false)
    examples:
      - {given: {hours_to_death: 2.5}, expect: true}
      - {given: {hours_to_death: 2.51}, expect: false}
      - {given: {died_on_scene: true}, expect: true}
      - {given: {hours_to_death: 2.4, lactate_2h_at: 2018-06-01 12:00}, expect: false}
  failed_to_clear:
    label: Failure to clear lactate
    cases:
      died_unsampled: true
      coalesce(lactate_2h <= 2.2, false): false
      coalesce(lactate_0_too_high, false) and lactate_2h_too_high: true
      coalesce(lactate_0_too_high, false) or lactate_2h_too_high: review_failed
      else: clearance < 20 or (lactate_0 <= 2.2 and lactate_2h > 2.2)
    examples:
      - {given: {lactate_0: 6, lactate_2h: 3.6, clearance: 20}, expect: false}
      - {given: {lactate_0: 6, lactate_2h: 3.7, clearance: 19.2}, expect: true}
      - {given: {lactate_0: 2.3, lactate_2h: 2.2, clearance: 2.2}, expect: false}
      - {given: {lactate_0: 1.5, lactate_2h: 2.2, clearance: -23.3}, expect: false}
      - {given: {lactate_0: 2.2, lactate_2h: 2.3}, expect: true}
      - {given: {lactate_0: 6, hours_to_death: 2.5}, expect: true}
      - {given: {lactate_0: 6, hours_to_death: 2.51}, expect: none}
      - {given: {lactate_0_too_high: true, lactate_2h: 2.2}, expect: false}
      - {given: {lactate_0_too_high: true, lactate_2h_too_high: true}, expect: true}
      - {given: {lactate_0_too_high: true, lactate_2h: 9, review_failed: false}, expect: false}
      - {given: {lactate_0_too_high: true, lactate_2h: 9}, expect: none}

  # 9.4 Mortality and the primary outcome
  episode_death:
    label: Episode mortality
    cases:
      exit == "Died": not coalesce(died_on > discharged_on, false)
      exit == "Discharged": false
    examples:
      - {given: {exit: Died}, expect: true}
      - {given: {exit: Died, died_on: 2018-07-20, discharged_on: 2018-07-20}, expect: true}
      - {given: {exit: Died, died_on: 2018-07-21, discharged_on: 2018-07-20}, expect: false}
      - {given: {exit: Discharged}, expect: false}
      - {given: {exit: Withdrew}, expect: none}
  primary_event:
    label: Composite outcome
    expr: episode_death or failed_to_clear
    examples:
      - {given: {episode_death: false, failed_to_clear: false}, expect: false}
      - {given: {episode_death: true, failed_to_clear: none}, expect: true}
      - {given: {episode_death: none, failed_to_clear: true}, expect: true}
      - {given: {episode_death: false, failed_to_clear: none}, expect: none}
  qualifying_event:                   # Appendix D6a
    levels:
      Both episode mortality and failure to clear lactate: coalesce(episode_death and failed_to_clear, false)
      Episode mortality alone: coalesce(episode_death, false)
      Failure to clear lactate alone: coalesce(failed_to_clear, false)
      Neither: not primary_event
  death_3h:
    label: All-cause mortality
    cases:
      not missing(hours_to_death): hours_to_death <= 3
      coalesce(died_on_scene, false): true
      exit == "Discharged": false
      coalesce(died_on, exit_on) > date(add_hours(randomised_at, 3)): false
    examples:
      - {given: {hours_to_death: 3}, expect: true}
      - {given: {hours_to_death: 3.02}, expect: false}
      - {given: {died_on_scene: true}, expect: true}
      - {given: {exit: Discharged}, expect: false}
      - {given: {exit: Died, randomised_at: 2018-06-01 20:59, died_on: 2018-06-02}, expect: false}
      - {given: {exit: Died, randomised_at: 2018-06-01 21:00, died_on: 2018-06-02}, expect: none}
  death_3h_timed:                     # Appendix D7, note 9
    label: All-cause mortality
    expr: none if exit == "Died" and missing(died_at) else death_3h
    examples: [{given: {exit: Died, died_on_scene: true}, expect: none}, {given: {exit: Discharged}, expect: false}]
  death_30d:
    label: All-cause mortality
    cases:
      not missing(died_on): days(date(randomised_at), died_on) <= 30
      coalesce(died_on_scene, false): true
      exit == "Discharged": false
      days(date(randomised_at), exit_on) >= 30: false
    examples:
      - {given: {randomised_at: 2018-06-01 00:05, died_on: 2018-07-01}, expect: true}
      - {given: {randomised_at: 2018-06-01 23:55, died_on: 2018-07-02}, expect: false}
      - {given: {died_on_scene: true}, expect: true}
      - {given: {exit: Discharged}, expect: false}
      - {given: {exit: Withdrew, randomised_at: 2018-06-01 10:00, exit_on: 2018-06-30}, expect: none}

  # 9.4 Coagulopathy
  hospital.coagulopathy:
    label: Trauma-induced coagulopathy (INR >1.5)
    expr: coalesce(hospital.inr, hospital.pt / hospital.control_pt) > 1.5
    examples:
      - {given: {hospital.inr: 1.5, hospital.pt: 30, hospital.control_pt: 12}, expect: false}
      - {given: {hospital.inr: 1.51}, expect: true}
      - {given: {hospital.pt: 18, hospital.control_pt: 12}, expect: false}
      - {given: {hospital.pt: 18.1, hospital.control_pt: 12}, expect: true}
      - {given: {hospital.pt: 30}, expect: none}

  # 9.4 The SOFA components, tables (a) to (f)
  daily.oxygenation: daily.pao2 / daily.fio2
  daily.ventilated: coalesce(daily.care == "Level 3" and daily.on_ventilator, false)
  daily.respiratory:
    cases:
      daily.oxygenation < 13.3 and daily.ventilated: 4
      daily.oxygenation < 26.7 and daily.ventilated: 3
      daily.oxygenation < 40: 2
      daily.oxygenation < 53.3: 1
      else: 0
    examples:
      - {given: {daily.oxygenation: 53.3}, expect: 0}
      - {given: {daily.oxygenation: 40}, expect: 1}
      - {given: {daily.oxygenation: 26.7, daily.ventilated: true}, expect: 2}
      - {given: {daily.oxygenation: 13.3, daily.ventilated: true}, expect: 3}
      - {given: {daily.pao2: 13.2, daily.fio2: 1, daily.care: Level 3, daily.on_ventilator: true}, expect: 4}
      - {given: {daily.pao2: 13.2, daily.fio2: 1, daily.care: Level 2, daily.on_ventilator: true}, expect: 2}
  daily.neurological:
    cases: {daily.gcs < 6: 4, daily.gcs < 10: 3, daily.gcs < 13: 2, daily.gcs < 15: 1, else: 0}
    examples:
      - given: {daily: [{day: 1, gcs: 15}, {day: 2, gcs: 14}, {day: 3, gcs: 13}, {day: 4, gcs: 12}]}
        expect: [0, 1, 1, 2]
      - given: {daily: [{day: 1, gcs: 10}, {day: 2, gcs: 9}, {day: 3, gcs: 6}, {day: 4, gcs: 5}]}
        expect: [2, 3, 3, 4]
  daily.cardiovascular:
    cases:
      greatest(daily.dopamine, 0) > 15 or greatest(daily.adrenaline, daily.noradrenaline, 0) > 0.1: 4
      greatest(daily.dopamine, 0) > 5 or greatest(daily.adrenaline, daily.noradrenaline, 0) > 0: 3
      greatest(daily.dopamine, daily.dobutamine, 0) > 0: 2
      daily.map < 70: 1
      else: 0
    examples:
      - {given: {daily.map: 70}, expect: 0}
      - {given: {daily.map: 69}, expect: 1}
      - {given: {daily.dobutamine: 20}, expect: 2}
      - {given: {daily.dopamine: 5}, expect: 2}
      - {given: {daily.dopamine: 15}, expect: 3}
      - {given: {daily.noradrenaline: 0.1}, expect: 3}
      - {given: {daily.dopamine: 15.1}, expect: 4}
      - {given: {daily.adrenaline: 0.11}, expect: 4}
  daily.liver:
    cases: {daily.bilirubin > 204: 4, daily.bilirubin >= 102: 3, daily.bilirubin >= 33: 2, daily.bilirubin >= 20: 1, else: 0}
    examples:
      - given: {daily: [{day: 1, bilirubin: 19}, {day: 2, bilirubin: 20}, {day: 3, bilirubin: 32}, {day: 4, bilirubin: 33}]}
        expect: [0, 1, 1, 2]
      - given: {daily: [{day: 1, bilirubin: 101}, {day: 2, bilirubin: 102}, {day: 3, bilirubin: 204}, {day: 4, bilirubin: 205}]}
        expect: [2, 3, 3, 4]
  daily.coagulation:
    cases:
      daily.platelet_count < 20: 4
      daily.platelet_count < 50: 3
      daily.platelet_count < 100: 2
      daily.platelet_count < 150: 1
      else: 0
    examples:
      - {given: {daily.platelet_count: 150}, expect: 0}
      - {given: {daily.platelet_count: 100}, expect: 1}
      - {given: {daily.platelet_count: 50}, expect: 2}
      - {given: {daily.platelet_count: 20}, expect: 3}
      - {given: {daily.platelet_count: 19}, expect: 4}
  daily.renal:
    cases:
      coalesce(daily.creatinine > 440 or daily.urine < 200, false): 4
      coalesce(daily.creatinine >= 300 or daily.urine < 500, false): 3
      daily.creatinine >= 171: 2
      daily.creatinine >= 110: 1
      else: 0
    examples:
      - given: {daily: [{day: 1, creatinine: 109}, {day: 2, creatinine: 110}, {day: 3, creatinine: 170}]}
        expect: [0, 1, 1]
      - given: {daily: [{day: 1, creatinine: 171}, {day: 2, creatinine: 299}, {day: 3, creatinine: 300}]}
        expect: [2, 2, 3]
      - {given: {daily.creatinine: 440, daily.urine: 200}, expect: 3}
      - {given: {daily.creatinine: 441}, expect: 4}
      - {given: {daily.creatinine: 80, daily.urine: 500}, expect: 0}
      - {given: {daily.creatinine: 80, daily.urine: 499}, expect: 3}
      - {given: {daily.urine: 199}, expect: 4}

  # 9.4 Organ failure-free days
  daily.date: add_days(date(randomised_at), daily.day - 1)
  daily.worst_score: >-
    greatest(daily.respiratory, daily.neurological, daily.cardiovascular, daily.liver, daily.coagulation, daily.renal)
  daily.failure_free:
    cases:
      coalesce(daily.date >= died_on, died_on_scene, false): false
      coalesce(daily.date >= discharged_on, false): true
      coalesce(daily.care == "Ward", false): true
      else: daily.worst_score < 3
    examples:
      - {given: {daily.care: Level 3, daily.gcs: 10}, expect: true}
      - {given: {daily.care: Level 3, daily.gcs: 9}, expect: false}
      - {given: {daily.care: Ward, daily.gcs: 9}, expect: true}
      - {given: {daily.care: Level 3}, expect: none}
      - {given: {daily.care: Ward, daily.date: 2018-06-03, died_on: 2018-06-03}, expect: false}
      - {given: {daily.date: 2018-06-03, discharged_on: 2018-06-03}, expect: true}
  failure_free_days:
    label: Organ failure-free days
    expr: sum(daily.failure_free, complete=true)
    examples:
      - {given: {randomised_at: 2018-06-01 10:00, discharged_on: 2018-06-02, daily: [{day: 1, gcs: 9}]}, expect: 29}
      - {given: {randomised_at: 2018-06-01 10:00, died_on: 2018-06-02, daily: [{day: 1, care: Ward}]}, expect: 1}
      - {given: {randomised_at: 2018-06-01 10:00, discharged_on: 2018-06-03, daily: [{day: 1, gcs: 9}]}, expect: none}
      - {given: {died_on_scene: true}, expect: 0}

  # 9.4 Age of blood products, and cardiac arrest
  oldest_unit: days(least(prbc_1_bled_on, prbc_2_bled_on), date(randomised_at))
  blood_age:
    label: Age of blood products
    levels: {<8 days: oldest_unit < 8, ≥8 days: oldest_unit >= 8}
    examples:
      - {given: {randomised_at: 2018-06-09 10:00, prbc_1_bled_on: 2018-06-02}, expect: <8 days}
      - {given: {randomised_at: 2018-06-09 10:00, prbc_1_bled_on: 2018-06-02, prbc_2_bled_on: 2018-06-01}, expect: ≥8 days}
  cardiac_arrest:
    label: Cardiac arrest
    expr: scene_pulse == 0 and (scene_sbp == 0 or scene_dbp == 0)
    examples:
      - {given: {scene_pulse: 0, scene_sbp: 0}, expect: true}
      - {given: {scene_pulse: 0, scene_sbp: 40, scene_dbp: 0}, expect: true}
      - {given: {scene_pulse: 0, scene_sbp: 40, scene_dbp: 20}, expect: false}
      - {given: {scene_pulse: 1, scene_sbp: 0, scene_dbp: 0}, expect: false}

  # Appendix D2: a vital sign of zero is counted apart
  sbp_zero: {label: Systolic blood pressure (mmHg), expr: zero_or_not(scene_sbp)}
  dbp_zero: {label: Diastolic blood pressure (mmHg), expr: zero_or_not(scene_dbp)}
  pulse_zero: {label: Heart rate (bpm), expr: zero_or_not(scene_pulse)}
  breaths_zero: {label: Respiratory rate (/min), expr: zero_or_not(scene_breaths)}

  # 4.4 and Appendix D7: other outcomes
  fluid_before: {label: Total volume of fluids, unit: mL, expr: "sum_of(fluids_before, complete=true)"}
  fluid_after: {label: Total volume of fluids, unit: mL, expr: "sum_of(fluids_after, complete=true)"}
  hospital.products:
    label: Cumulative blood products
    unit: units
    expr: running_sum(hospital.red_cells + hospital.plasma + hospital.platelets + hospital.cryoprecipitate, complete=true)
  ards:
    label: ARDS
    expr: had_ards and days(date(arrived_at), ards_on) <= 7
    examples:
      - {given: {had_ards: true, arrived_at: 2018-06-01 10:00, ards_on: 2018-06-08}, expect: true}
      - {given: {had_ards: true, arrived_at: 2018-06-01 10:00, ards_on: 2018-06-09}, expect: false}
      - {given: {had_ards: false}, expect: false}
  itu_stay: {label: ITU length of stay, unit: days, expr: "days(itu_admitted_on, itu_left_on)"}
  hospital_stay: {label: Hospital length of stay, unit: days, expr: "days(date(arrived_at), least(discharged_on, died_on))"}
  respiratory_failure: {label: Respiratory, expr: ever_failed(daily.respiratory)}
  neurological_failure:
    label: Neurological
    expr: ever_failed(daily.neurological)
    examples:
      - {given: {daily: [{day: 1, care: Level 3, gcs: 9}, {day: 2, care: Ward}]}, expect: true}
      - {given: {daily: [{day: 1, care: Level 3, gcs: 10}, {day: 2, care: Ward, gcs: 9}]}, expect: false}
      - {given: {daily: []}, expect: none}
  cardiovascular_failure: {label: Cardiovascular, expr: ever_failed(daily.cardiovascular)}
  liver_failure: {label: Liver, expr: ever_failed(daily.liver)}
  coagulation_failure: {label: Coagulation, expr: ever_failed(daily.coagulation)}
  renal_failure: {label: Renal, expr: ever_failed(daily.renal)}

  # 9.8 Safety
  any_clot: {label: Any thromboembolism, expr: any_of(clots)}
  any_infection:
    label: Infection, suspected or clinically evident
    expr: any_of(infections)
  any_event: {label: Any of these adverse events, expr: had_lung_injury or any_clot or any_infection}
  saes.susar:
    expr: saes.causality >= "Possibly related" and not saes.expected
    examples:
      - {given: {saes.causality: Possibly related, saes.expected: false}, expect: true}
      - {given: {saes.causality: Unlikely, saes.expected: false}, expect: false}
      - {given: {saes.causality: Definitely related, saes.expected: true}, expect: false}
  any_sae: {label: Participants with an SAE, expr: count(saes) > 0}
  any_susar: {label: Participants with a SUSAR, expr: any(saes.susar)}

  # 9.9 Subgroups
  initial_lactate:
    label: Initial lactate concentration
    levels:
      ≤2.2 mmol/L: coalesce(lactate_0 <= 2.2, false)
      ">2.2 mmol/L": lactate_0 > 2.2 or lactate_0_too_high
    examples:
      - {given: {lactate_0: 2.2}, expect: ≤2.2 mmol/L}
      - {given: {lactate_0: 2.3}, expect: ">2.2 mmol/L"}
      - {given: {lactate_0_too_high: true}, expect: ">2.2 mmol/L"}
  time_to_ed:
    label: Time to ED from injury
    levels:
      ≤1 hour: hours(injured_at, arrived_at) <= 1
      ">1 hour": else
    examples:
      - {given: {injured_at: 2018-06-01 10:00, arrived_at: 2018-06-01 11:00}, expect: ≤1 hour}
      - {given: {injured_at: 2018-06-01 10:00, arrived_at: 2018-06-01 11:01}, expect: ">1 hour"}
  volume_given:
    label: Volume of pre-hospital fluid given
    levels: {4 units: units == 4, <4 units: units < 4}
    examples: [{given: {units: 4}, expect: 4 units}, {given: {units: 3}, expect: <4 units}]
  age_band:
    label: Age
    levels: {<50 years: age < 50, 50 to 70 years: age <= 70, ">70 years": age > 70}
    examples:
      - {given: {age: 49}, expect: <50 years}
      - {given: {age: 50}, expect: 50 to 70 years}
      - {given: {age: 70}, expect: 50 to 70 years}
      - {given: {age: 71}, expect: ">70 years"}
  head_injury: {label: Head injury, levels: {Positive: by_head_injury, Negative: else}}
  drug_history:
    label: Pre-morbid drug history
    levels:
      Anticoagulant or antiplatelet: anticoagulant == "Yes" or antiplatelet == "Yes"
      Neither: anticoagulant == "No" and antiplatelet == "No"
    examples:
      - {given: {anticoagulant: Unknown, antiplatelet: Yes}, expect: Anticoagulant or antiplatelet}
      - {given: {anticoagulant: Unknown, antiplatelet: No}, expect: none}

  # 9.10 Sensitivity analyses
  first_on_time:
    expr: minutes(lactate_0_at, randomised_at) <= 15
    examples:
      - {given: {lactate_0_at: 2018-06-01 09:45, randomised_at: 2018-06-01 10:00}, expect: true}
      - {given: {lactate_0_at: 2018-06-01 09:44, randomised_at: 2018-06-01 10:00}, expect: false}
  second_on_time:
    expr: 90 <= minutes(randomised_at, lactate_2h_at) <= 150
    examples:
      - {given: {randomised_at: 2018-06-01 10:00, lactate_2h_at: 2018-06-01 11:29}, expect: false}
      - {given: {randomised_at: 2018-06-01 10:00, lactate_2h_at: 2018-06-01 11:30}, expect: true}
      - {given: {randomised_at: 2018-06-01 10:00, lactate_2h_at: 2018-06-01 12:30}, expect: true}
      - {given: {randomised_at: 2018-06-01 10:00, lactate_2h_at: 2018-06-01 12:31}, expect: false}
  follow_up:
    levels:
      Lost or withdrawn: exit in ["Withdrew", "Lost to follow-up"]
      Followed up: else
  primary_known:
    levels: {Outcome known: not missing(primary_event), Outcome missing: else}

checks:
  Everyone has a time of randomisation and an exit form: not missing(randomised_at) and not missing(exit)
  Times before hospital are in order: injured_at <= called_at <= attended_at <= randomised_at <= arrived_at
  The scene is left between attendance and arrival: attended_at <= left_scene_at <= arrived_at
  The 2-hour lactate follows the first: samples.taken_at > lactate_0_at
  A lactate sample has a value or is too high: missing(samples.lactate) == coalesce(samples.too_high, false)
  The first lactate is not both recorded and too high: missing(lactate_0) or not lactate_0_too_high
  Nobody dies or is discharged before randomisation: least(died_on, discharged_on) >= date(randomised_at)
  A death is on the exit form: exit == "Died" or (missing(died_on) and not died_on_scene)
  No lactate is taken after death: samples.taken_at <= died_at
  No daily form follows death: missing(daily.care) or daily.date <= died_on
  Blood is bled before it is given: greatest(prbc_1_bled_on, prbc_2_bled_on) <= date(randomised_at)
  Each unit of PRBC has the date that it was bled:   # or else old blood could pass for fresh
    {require: "count_of(prbc_1_bled_on, prbc_2_bled_on) == prbc_units", severity: warning}
  Participants are adults: {require: age >= 16, severity: warning}

covariates:                           # 9.1
  stratification: [site]
  prognostic: [site, age, lactate_0, cardiac_arrest, gcs]

methods:
  relative_risk:                      # 9.1, 9.5
    use: log_binomial
    adjust: stratification
    fallback:
      - {use: poisson_robust}
      - {use: log_binomial, adjust: []}
  risk_difference:
    use: identity_binomial
    adjust: stratification
    fallback:
      - {use: linear_robust}
      - {use: identity_binomial, adjust: []}
  mean_difference: {use: linear, adjust: stratification}   # 9.6
  bayes_ratio:                        # 9.7
    use: bayes_log_binomial
    adjust: stratification
    below: [1, 0.8, 0.7]
    prior_below: [0.82, 0.7]
    prior_above: [1.54]
    priors: &priors
      Non-informative: {Crystalloid: {beta: [1, 1]}, PHBP: {beta: [1, 1]}}
      Sceptical: {Crystalloid: {beta: [50, 25]}, PHBP: {beta: [50, 25]}}
      Informative: {Crystalloid: {beta: [7, 3]}, PHBP: {beta: [3, 2]}}
  bayes_difference: {use: bayes_identity_binomial, adjust: stratification, below: [0, -0.1, -0.2], priors: *priors}

outcomes:
  # 4.3, 9.5, 9.7
  primary: {variable: primary_event, methods: [relative_risk, risk_difference, bayes_ratio, bayes_difference]}
  components: {like: primary, variables: [episode_death, failed_to_clear]}

  # 4.4, 9.6: binary
  binary: {variables: [death_3h, death_3h_timed, death_30d, ards, had_reaction], methods: [relative_risk, risk_difference]}
  coagulopathy: {like: binary, variable: hospital.coagulopathy, at: [0, 2, 6]}

  # 4.4, 9.6: continuous. What was also measured on scene is adjusted for that value (9.1)
  continuous:
    methods: [mean_difference]
    variables: [call_to_ed, box_to_ed, time_on_scene, fluid_before, fluid_after, scene_sbp, scene_dbp, scene_pulse, scene_spo2,
                scene_breaths, haemoglobin, failure_free_days]
  against_scene:
    like: continuous
    variables:
      hospital.sbp: {baseline: scene_sbp}
      hospital.dbp: {baseline: scene_dbp}
      hospital.pulse: {baseline: scene_pulse}
      hospital.spo2: {baseline: scene_spo2}
      hospital.breaths: {baseline: scene_breaths}
      lactate_2h: {baseline: lactate_0, label: Lactate concentration}
      hospital.lactate: {baseline: lactate_0, label: Lactate concentration, at: [0, 2]}
  products: {like: continuous, variable: hospital.products, at: [6, 12, 24]}
  extem: {like: continuous, variables: extem}
  fibtem: {like: continuous, variables: fibtem}
  multiplate: {like: continuous, variables: multiplate}

  # Appendix D7: exploratory
  stays: {like: continuous, variables: [itu_stay, hospital_stay]}
  failures:
    methods: [relative_risk]
    variables: [respiratory_failure, neurological_failure, cardiovascular_failure, liver_failure, coagulation_failure, renal_failure]
  care: {like: failures, variables: [hospital.txa, hospital.surgery], at: [2, 6, 12, 24]}

  # 9.8
  safety: {variables: [any_event, had_lung_injury, any_clot, any_infection, any_sae, any_susar], methods: [chi_square]}
  clots: {like: safety, variables: clots}
  infections: {like: safety, variables: infections}

subgroups:                            # 9.9, in the order of Appendix D9
  site: {by: site, outcomes: [primary], methods: [relative_risk]}
  transport: {like: site, by: transport}
  initial_lactate: {like: site, by: initial_lactate}
  cardiac_arrest: {like: site, by: cardiac_arrest}
  time_to_ed: {like: site, by: time_to_ed}
  injury: {like: site, by: injury, label: Mode of injury}
  volume_given: {like: site, by: volume_given}
  age: {like: site, by: age_band}
  head_injury: {like: site, by: head_injury}
  haemorrhage: {like: site, by: haemorrhage, label: Type of haemorrhage}
  drug_history: {like: site, by: drug_history}
  blood_age: {like: site, by: blood_age, shared_control: true}   # only the PHBP arm is given blood

sensitivity:                          # 9.10; its last two analyses are tables, under `report`
  adjusted:
    label: Adjusted for prognostic variables
    outcomes: [primary, components]   # 9.1 adds the components
    methods: &frequentist [relative_risk, risk_difference]
    adjust: prognostic
  per_protocol: {outcomes: [primary], methods: *frequentist, population: per_protocol}
  timed_lactates:
    label: Lactates within their windows
    outcomes: [primary]
    methods: *frequentist
    redefine:
      failed_to_clear: failed_to_clear if died_unsampled or (second_on_time and (first_on_time or lactate_2h <= 2.2)) else none
  imputed:
    label: Multiple imputation
    outcomes: [primary]
    methods: *frequentist
    population: randomised            # 5.5
    impute:
      method: mcmc
      variables: [episode_death, failed_to_clear]
      predictors: [prognostic, haemorrhage, injury, scene_pulse, scene_sbp, iss]
      m: 50

formats:
  statistics: mean_sd
  headings: {Risk ratio: Relative risk, Risk difference: Absolute risk difference}
  times:
    hospital: {0: ED arrival, 2: 2 h after ED arrival, 6: 6 h after ED arrival, 12: 12 h after ED arrival,
               24: 24 h after ED arrival}

report:
  - {id: Appendix A, kind: departures, title: Deviations from the SAP}

  - id: Appendix D1
    kind: consort
    title: CONSORT flow diagram
    screening: {table: screening, holds: not_randomised}
    enrolment:
      - {label: Eligible}
      - {label: Randomised, left: Not recruited, reasons: screening.reason}
    allocation:
      label: Allocated to
      details:
        Received intervention: coalesce(received, false)
        Did not receive it: coalesce(not received, false)
        Not known: missing(received)
    follow_up:
      - label: Intention to treat
        phase: Follow-up
        left: Withdrawn
        population: itt
        details: {Withdrew later: exit == "Withdrew", Lost to follow-up: exit == "Lost to follow-up"}
      - label: Primary outcome available
        left: Not available
        percent: true
        exclude:
          Missing both components: missing(episode_death) and missing(failed_to_clear)
          Missing episode mortality only: missing(primary_event) and not missing(failed_to_clear)
          Missing lactate clearance only: missing(primary_event) and not missing(episode_death)

  - id: Appendix D2
    kind: summary
    title: Baseline characteristics
    formats: {missing: always, booleans: levels}
    rows:
      - section: Stratification variable
      - {variable: site, missing: any}
      - section: Demographic and other baseline variables
      - gender
      - age
      - ethnicity
      - {variable: lactate_0, note: Missing includes values that were too high to record.}
      - {label: Mechanism of injury, ticks: mechanism}
      - brain_injury
      - transport
      - haemorrhage
      - injury
      - section: Tranexamic acid
      - txa_bolus
      - section: On-scene vital signs
      - {variable: sbp_zero, under: {Non-zero: [{variable: scene_sbp, label: "", missing: never}]}}
      - {variable: dbp_zero, under: {Non-zero: [{variable: scene_dbp, label: "", missing: never}]}}
      - {variable: pulse_zero, under: {Non-zero: [{variable: scene_pulse, label: "", missing: never}]}}
      - {variable: breaths_zero, under: {Non-zero: [{variable: scene_breaths, label: "", missing: never}]}}
      - {variable: cardiac_arrest, note: Heart rate and blood pressure both zero.}
      - {variable: scene_spo2, label: Capillary oxygen saturation (%)}
      - {variable: gcs, statistics: median_iqr}
      - {label: Suspected at time of injury, ticks: [suspected_alcohol, suspected_drugs]}
      - section: Medical history
      - {label: Eligible for the TARN registry, where: tarn_eligible, statistics: median_iqr, rows: [iss, niss]}
      - comorbidities
      - anticoagulant
      - antiplatelet

  - id: Appendix D2a
    kind: intervals
    title: Pre-hospital timeline by group
    times: [called_at, attended_at, lactate_0_at, randomised_at, left_scene_at, arrived_at]
    unit: minutes
    notes: The forms asked when the scene was left only from 29 August 2019. Those who died on the way have no arrival at ED.

  - {id: Appendix D2b, kind: summary, title: Mode of transport by site, by: site, total: false,
     rows: [{variable: transport, missing: always}]}

  - id: Appendix D4
    kind: summary
    title: Adherence to allocated intervention
    formats: {missing: always, booleans: levels, headings: {Overall: Total}}
    rows:
      - {variable: received, note: At least one unit.}
      - {variable: prbc_units, only: PHBP, show: levels, levels: [0, 1, 2]}
      - {variable: lyoplas_units, only: PHBP, show: levels, levels: [0, 1, 2]}
      - {variable: saline_units, only: Crystalloid, show: levels, levels: [0, 1, 2, 3, 4]}
      - {variable: units, show: levels, levels: [0, 1, 2, 3, 4]}
      - units_band
      - count: in_per_protocol
        label: In the per-protocol population
        show: levels
        missing: never
        note: Given a bolus of saline, or a unit each of PRBC and LyoPlas, or less for a clinical reason.
      - {variable: shortfall, where: "not coalesce(minimum_given, true)"}

  - id: Appendix D5
    kind: events
    title: Protocol deviations
    table: deviations
    terms: deviations.kind
    label: Any deviation
    formats: {headings: {Events: Deviations}}

  - id: Appendix D6
    kind: parts
    title: Primary outcome results
    notes: The composite outcome is episode mortality or failure to clear lactate.
    parts:
      - {kind: effects, outcomes: &composite [{outcome: primary, show: levels, missing: always}], estimates: [relative_risk]}
      - {kind: effects, outcomes: *composite, estimates: [risk_difference]}

  - id: Appendix D6a
    kind: summary
    title: Qualifying event for the primary outcome
    formats: {denominator: all, missing: always, headings: {Overall: Total, Missing: Missing or not available}}
    rows:
      - {variable: qualifying_event, note: '"Alone" includes those whose other component is unknown.'}

  - id: Appendix D7
    kind: effects
    title: Secondary outcomes results
    formats: {suffixes: false, headings: {Estimate: Adjusted effect, Risk difference: Risk difference}}
    notes: The arms show n/N (%), or mean (SD) [n]. A number in square brackets after an effect is the number in its model.
    outcomes:
      - estimates: [relative_risk, {methods: risk_difference, p_value: false}, mean_difference]
        rows:
          - {outcome: episode_death, time_point: Up to discharge from acute care}
          - {outcome: failed_to_clear, time_point: 2 h after randomisation}
          - {outcome: death_3h, time_point: Within 3 h of randomisation}
          - {outcome: death_3h_timed, time_point: Within 3 h of randomisation, note: Leaves out deaths with no exact time.}
          - {outcome: death_30d, time_point: Within 30 days of randomisation}
          - {outcome: call_to_ed, time_point: 999 call to ED arrival}
          - {outcome: box_to_ed, time_point: Randomisation to ED arrival}
          - {outcome: time_on_scene, time_point: Attendance to ED arrival}
          - section: Pre-hospital fluid type and volume
          - outcome: fluid_before
            time_point: Before the intervention
            rows:
              - {count: before_saline > 0, label: Any saline}
              - {count: before_hartmanns > 0, label: Any Hartmann's solution}
              - {count: before_other > 0, label: Any other fluid}
          - outcome: fluid_after
            time_point: After it, up to ED arrival
            rows:
              - {count: after_saline > 0, label: Any saline}
              - {count: after_hartmanns > 0, label: Any Hartmann's solution}
              - {count: after_other > 0, label: Any other fluid}
          - section: Vital signs
          - {outcome: scene_sbp, label: Systolic blood pressure (mmHg), time_point: On scene}
          - {outcome: sbp, estimates: &with_n [{cell: "{estimate} [{n}]", p_value: true}]}
          - {outcome: scene_dbp, label: Diastolic blood pressure (mmHg), time_point: On scene}
          - {outcome: dbp, estimates: *with_n}
          - {outcome: scene_pulse, label: Heart rate (bpm), time_point: On scene}
          - {outcome: pulse, estimates: *with_n}
          - {outcome: scene_spo2, label: Capillary oxygen saturation (%), time_point: On scene}
          - {outcome: spo2, estimates: *with_n}
          - {outcome: scene_breaths, label: Respiratory rate (/min), time_point: On scene}
          - {outcome: breaths, estimates: *with_n}
          - section: Other
          - {outcome: lactate_2h, time_point: 2 h after randomisation, estimates: *with_n}
          - {outcome: lactate, estimates: *with_n}
          - coagulopathy
          - {outcome: haemoglobin, time_point: ED arrival}
          - products
          - {outcome: ards, time_point: Within 7 days of ED arrival}
          - {outcome: had_reaction, time_point: Within 24 h of ED arrival}
          - {outcome: failure_free_days, time_point: Up to day 30}
          - section: ROTEM
            time_point: &first_sample First sample in hospital
            rows:
              - {label: EXTEM, rows: [extem]}
              - {label: FIBTEM, rows: [fibtem]}
          - section: Multiplate (area under the curve)
            time_point: *first_sample
            rows: [multiplate]
      - section: Exploratory
        estimates: [{methods: [relative_risk, mean_difference], p_value: false}]
        rows:
          - {outcome: itu_stay, time_point: Up to discharge from ITU}
          - {outcome: hospital_stay, time_point: Up to discharge from hospital}
          - label: Any organ failure (SOFA ≥3), by system
            time_point: In hospital, up to day 30
            rows: [failures]
          - care

  - id: Appendix D8
    kind: parts
    title: Safety
    parts:
      - kind: effects
        title: Adverse events
        heading: Event
        outcomes:
          - any_event
          - had_lung_injury
          - {outcome: any_clot, rows: [clots]}
          - {outcome: any_infection, rows: [infections]}
      - kind: effects
        title: Serious adverse events
        heading: Event
        outcomes:
          - {count: true, table: saes, label: Total number of SAEs, cell: "{n}"}
          - any_sae
          - {count: saes.susar, table: saes, label: Total number of SUSARs, cell: "{n}"}
          - any_susar
      - kind: listing
        title: Listing of serious adverse events
        by: treatment
        numbered: true
        columns: [saes.summary, saes.reason, saes.causality, saes.action]

  - id: Appendix D9
    kind: parts
    title: Subgroup analysis for the primary outcome
    parts:
      - {kind: subgroups, outcome: primary}
      - {kind: forest, outcome: primary, better: lower}

  - id: Appendix D10
    kind: parts
    title: Exploratory Bayesian analysis for the primary outcome
    orientation: portrait
    formats: {events: "{n}/{N}", headings: {Outcome: Outcome and prior}}
    parts:
      - kind: effects
        outcomes: [primary]
        estimates: &posterior_ratio
          - {methods: bayes_ratio, heading: Median relative risk, cell: "{value}"}
          - {methods: bayes_ratio, heading: 95% HDI, cell: "{lower} to {upper}"}
          - {methods: bayes_ratio, statistic: probability_below, term: 1, heading: < 1.0, above: &pr Probability that it is}
          - {methods: bayes_ratio, statistic: probability_below, term: 0.8, heading: < 0.8, above: *pr}
          - {methods: bayes_ratio, statistic: probability_below, term: 0.7, heading: < 0.7, above: *pr}
      - kind: effects
        outcomes: [primary]
        estimates: &posterior_difference
          - {methods: bayes_difference, heading: Median risk difference, cell: "{value}"}
          - {methods: bayes_difference, heading: 95% HDI, cell: "{lower} to {upper}"}
          - {methods: bayes_difference, statistic: probability_below, term: 0, heading: < 0%, above: *pr}
          - {methods: bayes_difference, statistic: probability_below, term: -0.1, heading: < −10%, above: *pr}
          - {methods: bayes_difference, statistic: probability_below, term: -0.2, heading: < −20%, above: *pr}
  - id: Appendix D10a
    like: Appendix D10
    title: Exploratory Bayesian analysis for episode mortality
    parts:
      - {kind: effects, outcomes: [episode_death], estimates: *posterior_ratio}
      - {kind: effects, outcomes: [episode_death], estimates: *posterior_difference}
  - id: Appendix D10b
    like: Appendix D10
    title: Exploratory Bayesian analysis for lactate clearance
    parts:
      - {kind: effects, outcomes: [failed_to_clear], estimates: *posterior_ratio}
      - {kind: effects, outcomes: [failed_to_clear], estimates: *posterior_difference}

  - id: Section 9.10a
    kind: effects
    title: "Sensitivity analysis: adjusted for prognostic variables"
    outcomes: [primary, components]
    sensitivity: adjusted
    orientation: landscape
    estimates: *frequentist
  - {id: Section 9.10b, like: Section 9.10a, title: "Sensitivity analysis: per protocol",
     outcomes: [primary], sensitivity: per_protocol, subtitle: "Populations: intention to treat, and per protocol"}
  - {id: Section 9.10c, like: Section 9.10a, title: "Sensitivity analysis: lactate timings",
     outcomes: [primary], sensitivity: timed_lactates}
  - {id: Section 9.10d, like: Section 9.10a, title: "Sensitivity analysis: missing responses",
     outcomes: [primary], sensitivity: imputed, subtitle: "Populations: intention to treat, and all randomised"}
  - {id: Section 9.10e, like: Appendix D2, title: "Sensitivity analysis: baseline characteristics by loss to follow-up",
     by: follow_up}
  - {id: Section 9.10f, like: Appendix D2, title: "Sensitivity analysis: baseline characteristics by primary outcome data",
     by: primary_known}

  - {id: Section 9.7, kind: priors, title: Prior distributions, method: bayes_ratio}

interpretations:
  - section: 5.4
    text: >-
      In either arm, someone given less than the minimum is still adherent if no more was needed, or if they reached ED
      or died first. Someone whose units are not recorded is outside the per-protocol population.
  - section: 5.5
    text: Those who withdrew consent to use any data appear only in the flow diagram and in the multiple imputation.
  - section: 9.1
    text: >-
      The fallback is written for the relative risk. For a risk difference it is least squares with robust standard
      errors, and then the unadjusted model. A lactate that was too high to record is missing as a covariate, and
      as a concentration.
  - section: 9.4, age and times
    text: >-
      Age is in completed years from the 15th of the month of birth, although INTCK by default counts calendar
      boundaries. Time on scene runs to arrival at ED, as defined; Appendix D7 has a row for it. Times allow for clock changes.
  - section: 9.4, lactate clearance
    text: >-
      The formula is illegible in our copy. We take 100 × (L0 − L2) / (L0 × hours between the samples), where L2 is the
      sample of any kind nearest to 2 hours after randomisation, or the earlier of two as near. A rise from 2.2 mmol/L or
      less to above 2.2 is a failure to clear. An L2 of 2.2 or less is clearance even with no L0. A death on scene with no
      recorded time counts as within 2.5 hours.
  - section: 9.4, lactates too high to record
    text: >-
      Lactate has cleared if L2 is 2.2 or less, and has not if both values are too high. Otherwise the blinded review
      decides, and without a verdict the component is missing.
  - section: 9.4, primary outcome
    text: Either component makes an event, even if the other is missing. Appendix D6a adds a row for those with neither.
  - section: 9.4, mortality
    text: >-
      A dated death within 30 days counts as 30-day mortality even after discharge. Someone whose date of death,
      withdrawal or last contact shows that they outlived a period is a survivor of it.
  - section: 9.4, coagulopathy
    text: With no INR, the ratio of the prothrombin time to its control stands in. The control is taken as already standardised.
  - section: 9.4, organ failure
    text: >-
      Failure is a component score of 3 or more. Day 1 is the date of randomisation. The day of death is not free, earlier
      free days still count, and the day of discharge is free. A day in critical care is judged on the components that
      were measured, and a blank dose is none. If any day cannot be judged, the total is missing. Failure by system is
      among those with a daily form, and death alone does not count.
  - section: 9.6
    text: >-
      Every binary secondary outcome has a risk difference, though the shell leaves some out. Each time has its own model.
      ARDS is counted to 7 days from arrival at ED, as in the shell; section 4.4 counts from injury. Lengths of stay end at
      discharge or death, and ITU stay is among those admitted. Tranexamic acid and surgery are since the previous assessment.
      Like the vital signs, they and the cumulative blood products are among those assessed, so they leave out earlier deaths.
  - section: 9.7
    text: >-
      Each beta prior is on an arm's risk at the average site, with weak priors on the site effects. The thresholds of
      10% and 20% are reductions, as in the shells. Prior probabilities are calculated, where the SAP simulated them.
  - section: 9.8
    text: A SUSAR is an unexpected SAE that is at least possibly related. The chi-squared test has no continuity correction.
  - section: 9.9
    text: >-
      Blood is old if any unit of PRBC was bled 8 or more days before. Only the PHBP arm has such an age, so each level is
      compared with the whole crystalloid arm. Head injury is the mechanism of that name. An unknown drug history is in
      neither level. The age of blood, the volume given and the time to ED are known only after randomisation, so their
      comparisons are not randomised.
  - section: 9.10
    text: >-
      A lactate outside its window counts as not measured; a death before sampling is still a failure to clear. The SAP
      gives no number of imputations: we take 50, with the arm in the model.
  - section: Appendices D2, D4 and D5
    text: >-
      The shells stop at four ethnic groups and two units of saline, and list no deviations. The further levels, and the
      lists of reasons, are ours.
