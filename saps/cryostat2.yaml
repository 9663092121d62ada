# CRYOSTAT-2: early high-dose cryoprecipitate for major trauma haemorrhage.
# Our encoding of the trial's published Statistical Analysis Plan, version 2.0. The trial has not endorsed it.
# No participant data is public, so it runs on simulated data: `trialsap demo cryostat2`.
# Numbers in comments are the SAP's sections. The examples are model-worked from the SAP.
trialsap: 1
trial:
  name: CRYOSTAT-2
  title: Early high-dose cryoprecipitate in adults with major trauma haemorrhage
  sap_version: 2.0
  sap_date: 20 May 2022
  protocol_version: 4.0
  seed: 20220520

# The forms of 2.1. Centres lie in two time zones, so times are exported in UTC.
data:
  id: participant
  arm: treatment
  control: Std MHP
  variables:
    # Form 1: eligibility (1.2)
    adult: {type: boolean}
    bleeding: {type: boolean}
    mhp_activated: {type: boolean, label: MHP activated}
    blood_started: {type: boolean}
    transferred: {type: boolean}
    unsurvivable: {type: boolean}
    coenrolled_unapproved: {type: boolean}

    # Form 2: before hospital
    injured_at: {type: datetime}
    called_at: {type: datetime}
    pre_rbc: {type: integer, label: RBC, unit: units, range: [0, 12]}
    pre_ffp: {type: integer, label: FFP, unit: units, range: [0, 12]}
    pre_crystalloids: {type: integer, label: Crystalloids, unit: ml, range: [0, 6000]}
    pre_colloids: {type: integer, label: Colloids, unit: ml, range: [0, 3000]}
    pre_txa: {type: boolean, label: TXA administered}

    # Form 3: randomisation (1.4), and the state on admission
    treatment: {type: category, label: Treatment arm, levels: [Std MHP, Early cryo]}
    centre:
      type: category
      label: Centre
      levels: &centres
        1: Royal London Hospital
        2: John Radcliffe Hospital
        3: University Hospital Southampton
        4: St George's Hospital
        5: St Mary's Hospital, London
        6: King's College Hospital, London
        7: Derriford Hospital, Plymouth
        8: Addenbrooke's Hospital, Cambridge
        9: Southmead Hospital, Bristol
        10: James Cook University Hospital, Middlesbrough
        11: Leeds General Infirmary, Leeds
        12: Queen's Medical Centre, Nottingham
        13: Royal Victoria Infirmary, Newcastle
        14: Hull Royal Infirmary, Hull
        15: Northern General Hospital, Sheffield
        16: Queen Elizabeth Hospital, Birmingham
        17: Royal Preston Hospital, Preston
        18: Royal Sussex County Hospital, Brighton
        19: University Hospital, Coventry
        20: Royal Stoke University Hospital
        21: Manchester Royal Infirmary
        22: Salford Royal Hospital
        23: Aintree University Hospital, Liverpool
        24: University Hospital of Wales, Cardiff
        25: Royal Victoria Hospital, Belfast
        26: Houston
    admitted_at: {type: datetime}
    randomised_at: {type: datetime}
    sex: {type: category, label: Sex, levels: [Male, Female]}
    age: {type: integer, label: Age, unit: years, range: [10, 110]}
    race: {type: category, label: Race, levels: [White, Black, Other race]}
    ethnicity: {type: category, label: Ethnicity, levels: [Hispanic ethnicity, Not Hispanic ethnicity, Unknown ethnicity]}
    injury: {type: category, label: Injury type, levels: [Blunt, Penetrating]}
    iss: {type: integer, label: Injury Severity Score, range: [1, 75]}
    head_ais: {type: integer, label: Head AIS, range: [0, 6]}
    sbp: {type: integer, label: Systolic blood pressure, unit: mm Hg, range: [0, 260]}
    heart_rate: {type: integer, label: Heart rate, unit: per min, range: [0, 240]}
    cardiac_arrest: {type: boolean, label: In cardiac arrest}
    gcs: {type: integer, label: Glasgow Coma Score, range: [3, 15]}
    ed_txa: {type: boolean, label: TXA in the emergency department}

    # Form 4: cryoprecipitate
    cryo_given: {type: boolean, label: Received cryoprecipitate, reveals_arm: true}
    cryo_started_at: {type: datetime, reveals_arm: true}
    early_pools: {type: integer, range: [0, 6], reveals_arm: true}
    why_none:
      type: category
      levels: [No active bleeding identified, Patient died, Haemostasis achieved, Not available in time, Other]
      reveals_arm: true
    why_late:
      type: category
      levels: [Delay in thawing or delivery, In imaging or theatre, Randomised late, No venous access, Other]
      reveals_arm: true
    why_fewer: {type: category, levels: [Patient died, Bleeding stopped, Too few pools issued, Other], reveals_arm: true}

    # Form 5: given in hospital, up to 24 hours from admission
    hospital_units: {type: integer, range: [0, 150], items: [hospital_rbc, hospital_platelets, hospital_ffp]}
    hospital_cryo: {type: integer, range: [0, 50], reveals_arm: true}
    hospital_fluids: {type: integer, range: [0, 30000], items: [hospital_crystalloids, hospital_colloids]}
    later_txa: {type: boolean, label: Later TXA}

    # Forms 6 and 7: completion and hospital stay. A reviewer may change the cause of a death (2.3).
    died_at: {type: datetime}
    reported_cause: &cause
      type: category
      levels: [Multi-organ failure, Multiple injury, Myocardial infarction, Pulmonary embolism, Sepsis, Stroke,
               Traumatic brain injury, Uncontrolled bleeding, Other]
    adjudicated_cause: *cause
    reported_alive_on: {type: date}
    discharged_on: {type: date}
    destination: {type: category, label: Destination, levels: [Home, Nursing home/rehab facility, Another hospital, Other]}
    ventilator_days: {type: integer, label: Ventilator days, range: [0, 28]}
    ventilation_end: {type: category, levels: [Never ventilated, Extubated, Died, Ongoing]}
    first_critical_days: {type: integer, label: First critical care stay, unit: days, range: [0, 28]}
    first_critical_end: {type: category, levels: [Never admitted, Stepped down, Died, Ongoing]}
    critical_days: {type: integer, range: [0, 28]}
    thromboprophylaxis: {type: boolean, label: Thromboprophylaxis measures used}
    anticoagulant: {type: boolean, label: Anticoagulants given}
    antidote: {type: boolean, label: Antidotes administered for those on anticoagulants}

    # Forms 8 to 10: at discharge or on day 28
    eq5d: {type: integer, range: [1, 5], items: [mobility, self_care, activities, pain, anxiety]}
    health_today: {type: integer, label: Self-evaluated health score, range: [0, 100]}
    gos_form: {type: ordinal, levels: [Low disability, Moderate disability, Severe disability, Persistent vegetative state]}

    # Form 15, and the trace by the Office for National Statistics (2.2)
    withdrawn_at: {type: datetime}
    why_withdrawn: {type: category, label: Reason for withdrawal, levels: [Participant declined, Consultee declined, Other]}
    ons_traced_on: {type: date, label: Date of the ONS trace}
    ons_died_on: {type: date, label: Date of death from the ONS}

  tables:
    screening:
      file: screening.csv
      linked: false
      time: date
      variables:
        date: {type: date}
        centre: {type: category, levels: *centres}
        eligible: {type: boolean}
        randomised: {type: boolean}
    deviations:   # other than in the giving of cryoprecipitate; the chief investigators judge which are significant (3.2)
      file: deviations.csv
      variables:
        type: {type: category, levels: [Envelope opened out of order, Fibrinogen concentrate given, Other]}
        description: {type: text, label: Description of protocol deviation}
        significant: {type: boolean, label: "Clinically significant?"}
    events:       # Forms 11 to 14
      file: events.csv
      time: onset
      variables:
        onset: {type: date}
        reported: &term
          type: category
          levels: [Pulmonary embolus, DVT, Myocardial infarction, Stroke, Other arterial occlusion, Transfusion reaction, Other]
        adjudicated: *term

lookups:
  # Illustrative. The SAP names no value set: put yours here.
  decrement:
    values:
      mobility: {1: 0, 2: 0.05, 3: 0.08, 4: 0.2, 5: 0.28}
      self_care: {1: 0, 2: 0.05, 3: 0.08, 4: 0.16, 5: 0.2}
      activities: {1: 0, 2: 0.05, 3: 0.07, 4: 0.16, 5: 0.18}
      pain: {1: 0, 2: 0.06, 3: 0.09, 4: 0.27, 5: 0.33}
      anxiety: {1: 0, 2: 0.07, 3: 0.1, 4: 0.27, 5: 0.29}

rules:
  day_of:         # the day of admission is day 0
    parameters: [when]
    expr: days(date(admitted_at), date(when))
  died_within:
    parameters: [limit]
    cases:
      not missing(died_at): death_hours <= limit
      hours_known_alive >= limit or (missing(death_day) and not missing(discharged_on)): false
  or_not_reported:
    parameters: [reason]
    expr: coalesce(reason, "Not reported")
  free_days:
    parameters: [used]
    expr: 0 if died_28 else 28 - used
    examples:
      - {given: {used: 5, died_28: false}, expect: 23}
      - {given: {used: 5, died_28: true}, expect: 0}

derived:
  # 3.2 Randomised in error, and protocol deviations
  injury_at: coalesce(injured_at, called_at)
  error:
    label: Description of error
    levels:
      Not an adult: not adult
      No active haemorrhage: not bleeding
      Major haemorrhage protocol not activated: not mhp_activated
      No blood component started: not blood_started
      Transferred from another hospital: transferred
      Injuries incompatible with life: unsurvivable
      More than 3 hours from injury: coalesce(minutes(injury_at, randomised_at) > 180, false)
      Co-enrolled without approval: coenrolled_unapproved
    examples:
      - {given: {injured_at: 2019-01-01 10:00, randomised_at: 2019-01-01 13:00}, expect: none}
      - {given: {called_at: 2019-01-01 10:00, randomised_at: 2019-01-01 13:01}, expect: More than 3 hours from injury}
  early_arm: treatment == "Early cryo"
  cryo_minutes:
    label: Time from admission to first cryoprecipitate
    unit: mins
    expr: minutes(admitted_at, cryo_started_at)
  no_cryo: early_arm and not cryo_given
  few_pools:
    expr: early_arm and cryo_given and early_pools < 3
    examples:
      - {given: {treatment: Early cryo, cryo_given: true, early_pools: 2}, expect: true}
      - {given: {treatment: Early cryo, cryo_given: true, early_pools: 3}, expect: false}
  late_cryo: early_arm and cryo_given and cryo_minutes > 90
  late_from_injury: early_arm and cryo_given and minutes(injury_at, cryo_started_at) > 180
  any_deviation: no_cryo or few_pools or late_cryo or late_from_injury or count(deviations) > 0

  # 3.2 Vital status at 28 days, from the first source that settles it
  death_day: day_of(coalesce(date(died_at), ons_died_on))
  form_day: day_of(reported_alive_on)
  discharge_day: day_of(discharged_on)
  traced_day: day_of(ons_traced_on) - 14 if missing(death_day) else none
  status_source:
    label: Source of vital status at 28 days
    levels:
      Date of death: not missing(death_day)
      Seen on or after day 28: greatest(form_day, discharge_day, day_of(withdrawn_at), 0) >= 28
      ONS trace: coalesce(traced_day >= 28, false)
      Reported alive on days 24 to 27: coalesce(form_day >= 24, false)
      Inferred from discharge: not missing(discharged_on)
      Unknown: else
    examples:
      - {given: {form_day: 28}, expect: Seen on or after day 28}
      - {given: {form_day: 24}, expect: Reported alive on days 24 to 27}
      - {given: {form_day: 23}, expect: Unknown}
      - {given: {admitted_at: 2019-01-01 23:00, ons_traced_on: 2019-02-12, form_day: 25}, expect: ONS trace}
      - {given: {admitted_at: 2019-01-01 23:00, ons_traced_on: 2019-02-11, discharged_on: 2019-01-09},
         expect: Inferred from discharge}
  died_28:
    label: Death by day 28
    cases:
      status_source == "Date of death": death_day <= 28
      status_source != "Unknown": false
    examples:
      - {given: {admitted_at: 2019-01-01 01:00, died_at: 2019-01-29 23:00}, expect: true}
      - {given: {admitted_at: 2019-01-01 23:00, ons_died_on: 2019-01-30}, expect: false}
      - {given: {admitted_at: 2019-01-01 12:00, discharged_on: 2019-01-05, ons_died_on: 2019-01-20}, expect: true}
      - {given: {admitted_at: 2019-01-01 12:00, discharged_on: 2019-01-05}, expect: false}
      - {given: {admitted_at: 2019-01-01 12:00, withdrawn_at: 2019-01-05 12:00}, expect: none}
  only_days_24_to_27: status_source == "Reported alive on days 24 to 27"
  death_hours: {label: Time to death, unit: hours, expr: "hours(admitted_at, died_at)"}
  hours_known_alive: greatest(hours(admitted_at, withdrawn_at), 24 * (greatest(form_day, traced_day, death_day) - 1), 0)
  survival_days:
    label: Time from admission
    unit: days
    cases:
      missing(died_28): hours_known_alive / 24
      died_28: least(coalesce(death_hours / 24, death_day), 28)
      else: 28
  seen_to_die: coalesce(died_28, false)

  # 3.3 Groups within the early cryoprecipitate arm, and the causes of death
  timing:
    label: Timing of first cryoprecipitate
    levels:
      Std MHP: not early_arm
      Early cryo, ≤45 mins: cryo_minutes <= 45
      Early cryo, 46–60 mins: cryo_minutes <= 60
      Early cryo, 61–90 mins: cryo_minutes <= 90
      Early cryo, >90 mins: cryo_minutes > 90
    examples:
      - {given: {treatment: Early cryo, cryo_minutes: 45}, expect: "Early cryo, ≤45 mins"}
      - {given: {treatment: Early cryo, cryo_minutes: 46}, expect: "Early cryo, 46–60 mins"}
      - {given: {treatment: Early cryo, cryo_minutes: 61}, expect: "Early cryo, 61–90 mins"}
      - {given: {treatment: Early cryo, cryo_minutes: 90}, expect: "Early cryo, 61–90 mins"}
      - {given: {treatment: Early cryo, cryo_minutes: none}, expect: none}
      - {given: {treatment: Std MHP, cryo_minutes: 30}, expect: Std MHP}
  receipt:
    label: Cryoprecipitate group
    levels:
      Std MHP: not early_arm
      Early cryo, none received: not cryo_given
      Early cryo, some received: cryo_given
  early_txa: {label: Early bolus of TXA, expr: pre_txa or ed_txa}
  cause: coalesce(adjudicated_cause, reported_cause)
  cause_shown: or_not_reported(cause)

  # 3.4 Early deaths
  died_6h:
    label: Mortality at 6 hours from admission
    expr: died_within(6)
    examples:
      - {given: {admitted_at: 2019-01-01 12:00, died_at: 2019-01-01 18:00}, expect: true}
      - {given: {admitted_at: 2019-01-01 12:00, died_at: 2019-01-01 18:01}, expect: false}
      - {given: {admitted_at: 2019-01-01 12:00, withdrawn_at: 2019-01-01 19:00}, expect: false}
      - {given: {admitted_at: 2019-01-01 12:00, withdrawn_at: 2019-01-01 17:00}, expect: none}
  died_24h: {label: Mortality at 24 hours from admission, expr: died_within(24)}
  bled_to_death: cause == "Uncontrolled bleeding"
  bled_6h: {label: Death from bleeding at 6 hours from admission, expr: died_6h and bled_to_death}
  bled_24h: {label: Death from bleeding at 24 hours from admission, expr: died_24h and bled_to_death}

  # 3.4 and 3.5 Products, from injury to 24 hours after admission
  rbc: {label: RBC, unit: units, expr: pre_rbc + hospital_rbc}
  platelets: {label: Platelets, unit: units, expr: hospital_platelets}
  ffp: {label: FFP, unit: units, expr: pre_ffp + hospital_ffp}
  cryo: {label: Cryoprecipitate, unit: units, expr: hospital_cryo}
  products: {label: Total blood products, unit: units, expr: rbc + platelets + ffp + cryo}
  crystalloids: {label: Crystalloids, unit: ml, expr: pre_crystalloids + hospital_crystalloids}
  colloids: {label: Colloids, unit: ml, expr: pre_colloids + hospital_colloids}
  injury_minutes:
    label: Time from injury to admission to emergency department
    unit: mins
    expr: minutes(injury_at, admitted_at)
  hours_at_risk:
    expr: injury_minutes / 60 + (death_hours if died_24h else 24)
    examples:
      - {given: {injury_minutes: 90, died_24h: true, death_hours: 2}, expect: 3.5}
      - {given: {injury_minutes: 90, died_24h: false}, expect: 25.5}
  rbc_hourly: {label: RBC, unit: units, expr: rbc / hours_at_risk}
  platelets_hourly: {label: Platelets, unit: units, expr: platelets / hours_at_risk}
  ffp_hourly: {label: FFP, unit: units, expr: ffp / hours_at_risk}
  cryo_hourly: {label: Cryoprecipitate, unit: units, expr: cryo / hours_at_risk}
  products_hourly: {label: Total blood products, unit: units, expr: products / hours_at_risk}
  crystalloids_hourly: {label: Crystalloids, unit: ml, expr: crystalloids / hours_at_risk}
  colloids_hourly: {label: Colloids, unit: ml, expr: colloids / hours_at_risk}
  within_90:
    label: First infusion within 90 minutes of admission
    expr: cryo_given and cryo_minutes <= 90
    examples:
      - {given: {cryo_given: true, cryo_minutes: 90}, expect: true}
      - {given: {cryo_given: true, cryo_minutes: 91}, expect: false}
      - {given: {cryo_given: false}, expect: false}
  none_reason: or_not_reported(why_none)
  late_reason: or_not_reported(why_late)
  fewer_reason: or_not_reported(why_fewer)
  standard_within_90: none if early_arm else within_90
  year_number:
    label: Study year
    expr: years(2017-07-01, date(admitted_at)) + 1
    examples:
      - {given: {admitted_at: 2018-06-30 23:59}, expect: 1}
      - {given: {admitted_at: 2018-07-01 00:00}, expect: 2}
  study_year:
    levels:
      Study year 1 (Jul 17–18): year_number == 1
      Study year 2 (Jul 18–19): year_number == 2
      Study year 3 (Jul 19–20): year_number == 3
      Study year 4 (Jul 20–21): year_number == 4
      Study year 5 (Jul–Nov 21): year_number == 5
  any_txa: {label: Tranexamic acid up to 24 hours, expr: early_txa or later_txa}

  # 3.4 Quality of life
  died_in_hospital:
    expr: none if missing(stay) else not missing(died_at) and died_28 and missing(discharged_on)
    examples:
      - {given: {admitted_at: 2019-01-01 12:00, died_at: 2019-01-20 12:00}, expect: true}
      - {given: {admitted_at: 2019-01-01 12:00, discharged_on: 2019-01-05, ons_died_on: 2019-01-20}, expect: false}
      - {given: {admitted_at: 2019-01-01 12:00, withdrawn_at: 2019-01-05 12:00, ons_died_on: 2019-01-20}, expect: none}
  eq5d_index:
    label: EQ-5D-5L index value
    expr: >-
      1 - lookup(decrement, "mobility", mobility) - lookup(decrement, "self_care", self_care)
      - lookup(decrement, "activities", activities) - lookup(decrement, "pain", pain) - lookup(decrement, "anxiety", anxiety)
    examples:
      - {given: {mobility: 1, self_care: 1, activities: 1, pain: 1, anxiety: 1}, expect: 1}
      - {given: {mobility: 1, self_care: 1, activities: 1, pain: 1}, expect: none}
  gos:
    label: Glasgow Outcome Scale
    type: ordinal
    levels: [Low disability, Moderate disability, Severe disability, Persistent vegetative state, Death]
    expr: '"Death" if died_in_hospital else gos_form'

  # 3.4 Hospital resource use, to discharge or day 28
  extubated: ventilation_end in ["Never ventilated", "Extubated"]
  died_ventilated: {label: Death before extubation, expr: ventilation_end == "Died"}
  ventilator_free_days: {label: Ventilator free days, expr: free_days(ventilator_days)}
  stepped_down: first_critical_end in ["Never admitted", "Stepped down"]
  died_in_critical_care: {label: Death in critical care, expr: first_critical_end == "Died"}
  critical_free_days: {label: Critical care free days, expr: free_days(critical_days)}
  stay:
    label: Hospital stay
    unit: days
    cases:
      not missing(discharged_on): least(discharge_day, 28)
      not missing(died_at): least(death_day, 28)
      not missing(form_day): least(form_day, 28)
    examples:
      - {given: {admitted_at: 2019-01-01 12:00, discharged_on: 2019-01-09}, expect: 8}
      - {given: {form_day: 31}, expect: 28}
      - {given: {admitted_at: 2019-01-01 12:00}, expect: none}
  discharged: {label: Discharged from hospital, expr: "none if missing(stay) else coalesce(discharge_day <= 28, false)"}
  # 3.2 Those who withdrew count for as long as they were followed.
  last_day: greatest(coalesce(stay, day_of(withdrawn_at)), max(events.day, where=events.counts))
  days_followed:
    label: Time followed in hospital
    unit: days
    expr: none if missing(last_day) else least(last_day, 28)
    examples:
      - {given: {admitted_at: 2019-01-01 12:00, withdrawn_at: 2019-01-05 09:00}, expect: 4}
      - {given: {admitted_at: 2019-01-01 12:00, form_day: 24, events: [{onset: 2019-01-27, reported: DVT}]}, expect: 26}
      - {given: {admitted_at: 2019-01-01 12:00}, expect: none}
  seen_to_leave: coalesce(discharged, false)
  seen_to_die_inside: {label: Death in hospital, expr: "coalesce(died_in_hospital, false)"}

  # 3.5 Thrombotic events, to day 28, death or discharge
  events.term: coalesce(events.adjudicated, events.reported)
  events.day: day_of(events.onset)
  events.counts: events.day <= least(discharge_day, 28)
  events.venous: events.counts and events.term in ["Pulmonary embolus", "DVT"]
  events.arterial: events.counts and events.term in ["Myocardial infarction", "Stroke", "Other arterial occlusion"]
  venous_events: none if missing(days_followed) else sum(events.venous)
  arterial_events: none if missing(days_followed) else sum(events.arterial)
  weeks_at_risk: none if missing(days_followed) else greatest(days_followed, 1) / 7
  thrombosis: venous_events + arterial_events > 0
  thrombosis_day:
    label: Time to the first thrombotic event
    unit: days
    cases:
      thrombosis: min(events.day, where=events.venous or events.arterial)
      else: days_followed
    examples:
      - {given: {admitted_at: 2019-01-01 12:00, stay: 9, events: [{onset: 2019-01-04, reported: DVT}]}, expect: 3}
      - {given: {admitted_at: 2019-01-01 12:00, stay: 9, events: [{onset: 2019-01-04, reported: DVT, adjudicated: Other}]},
         expect: 9}
      - {given: {admitted_at: 2019-01-01 12:00, withdrawn_at: 2019-01-08 12:00, events: [{onset: 2019-01-04, reported: DVT}]},
         expect: 3}
  died_without_thrombosis: {label: Death without a thrombotic event, expr: seen_to_die_inside and not thrombosis}
  transfusion_event:
    label: Serious transfusion related adverse events
    expr: none if missing(days_followed) else any(events.counts and events.term == "Transfusion reaction")

  # 3.6 Subgroups
  country:
    label: Country
    levels: {UK: centre != "Houston", Non-UK: else}
    reveals_arm: false
  head_injury:
    label: Head injury
    levels: {Head AIS <4: head_ais < 4, Head AIS ≥4: head_ais >= 4}
    examples: [{given: {head_ais: 4}, expect: Head AIS ≥4}]
  age_band:
    label: Age
    levels: {<70 years: age < 70, ≥70 years: age >= 70}
    examples: [{given: {age: 70}, expect: ≥70 years}]

checks:
  Admission is not before injury: admitted_at >= injury_at
  Randomisation is not before admission: randomised_at >= admitted_at
  Cryoprecipitate starts between admission and death: admitted_at <= cryo_started_at and cryo_started_at <= died_at
  A start time means that cryoprecipitate was given: cryo_given or missing(cryo_started_at)
  Early pools are among those of the first 24 hours: early_pools <= hospital_cryo
  Death is not before admission: died_at >= admitted_at and death_day >= 0
  Nobody is discharged or reported alive after death: greatest(discharge_day, form_day) <= death_day
  The first critical care stay is part of the whole: first_critical_days <= critical_days
  Events fall between admission and death: 0 <= events.day <= death_day
  The Day 28 form is completed on days 24 to 32: {require: 24 <= form_day <= 32, severity: warning}
  The hospital and ONS agree on the date of death: {require: date(died_at) == ons_died_on, severity: warning}
  At a cut-off, 28 day mortality is available for at least 90%:      # 3.1
    severity: warning
    require: missing(cutoff()) or overall_mean(missing(died_28), where=in_itt) <= 0.1
  Each variable of the imputation model is at least 65% complete:    # 3.7
    severity: warning
    require: >-
      greatest(overall_mean(missing(age)), overall_mean(missing(injury)), overall_mean(missing(sbp)), overall_mean(missing(gcs)),
      overall_mean(missing(early_txa)), overall_mean(missing(iss)), overall_mean(missing(sex))) <= 0.35

populations:   # 3.2
  itt:
    label: Intention to treat
    where: missing(cutoff()) or days(date(admitted_at), cutoff()) >= 28   # 3.1: a look takes those followed to day 28
  per_protocol:
    label: Per protocol
    from: itt
    exclude:
      Randomised in error: not missing(error)
      Clinically significant protocol deviation: any(deviations.significant)
      Died within 90 minutes of arrival: died_within(1.5)
      No blood products after arrival: sum_of(hospital_units, hospital_cryo, complete=true) == 0
  randomised: {label: All randomised}
  timed: {label: Early cryo arm with a time of first cryoprecipitate, from: itt, where: early_arm and not missing(cryo_minutes)}
  alive: {label: Alive at discharge or day 28, from: itt, where: "not coalesce(died_in_hospital, true)"}
  firm_status: {label: Not only reported alive on days 24 to 27, from: itt, where: not only_days_24_to_27}
  uk: {label: UK participants, from: itt, where: country == "UK"}
  non_uk: {label: Non-UK participants, from: itt, where: country == "Non-UK"}

covariates:
  risk_factors: &risk_factors [age, injury, sbp, gcs, early_txa, iss, sex]   # 3.3

methods:
  # 3.2
  odds_ratio: {use: logistic, random: centre}
  relative_risk: {use: log_binomial, cluster: centre, fallback: [{use: poisson_robust}]}
  # 3.3
  risk_adjusted: {like: odds_ratio, select: {from: risk_factors, rule: forward, p: 0.1}}
  timing_spline: {like: risk_adjusted, trend: &spline {variable: cryo_minutes, knots: [35, 60, 85, 150], reference: 60}}
  timing_effect:
    like: risk_adjusted
    trend: {variable: cryo_minutes, per: 15, reference: 60}
    switch:
      - when: p_value(primary, analysis=timing_shape, statistic=linearity) < 0.05
        when_label: the spline departs from a straight line at the 5% level
        use: logistic
        trend: *spline
  # 3.4
  odds_ratio_or_exact:
    like: odds_ratio
    switch: [{when: this.fewest_events < 5, when_label: an arm has fewer than 5 events, use: exact_logistic, strata: [centre]}]
    fallback: [{use: exact_logistic, strata: [centre]}]
  units_per_hour: {use: negative_binomial, random: centre, test: likelihood_ratio, means: true}
  volume_per_hour: {use: linear, random: centre, test: likelihood_ratio, means: true}
  delivery_odds: {like: odds_ratio, means: true}
  yearly_trend: {like: odds_ratio, trend: year_number}
  ordinal: {use: proportional_odds, random: centre, test: likelihood_ratio}
  fine_gray_by_centre: {use: fine_gray, adjust: [centre]}
  # 3.5
  incidence: {use: cumulative_incidence, at: 28}
  # 3.6
  subgroup_odds: {like: odds_ratio, test: likelihood_ratio}
  trend_in_one_centre: {use: logistic, trend: year_number}
  relative_risk_mixed: {use: log_binomial, random: centre, fallback: [{use: poisson_robust, random: none}]}

outcomes:
  # 3.3
  primary:
    label: All-cause mortality at 28 days
    variable: died_28
    methods: [odds_ratio, relative_risk]
    <<: &mostly_known {when: this.missing_share <= 0.25, when_label: &at_most_25 at most 25% of its values are missing}   # 3.8
  by_timing: {like: primary, label: Mortality by timing, arm: timing}
  by_receipt: {like: primary, label: Mortality by receipt of cryoprecipitate, arm: receipt}
  survival: {label: Survival to day 28, time: survival_days, event: seen_to_die}

  # 3.4 Early deaths
  death_6h: {like: primary, variable: died_6h}
  death_24h: {like: primary, variable: died_24h}
  bleeding_6h: {like: primary, variable: bled_6h, methods: [odds_ratio_or_exact, relative_risk]}
  bleeding_24h: {like: bleeding_6h, variable: bled_24h}

  # 3.4 and 3.5 Transfusion
  units: {variables: [rbc, platelets, ffp, cryo, products], exposure: hours_at_risk, methods: [units_per_hour], <<: *mostly_known}
  crystalloids: {variable: crystalloids_hourly, methods: [volume_per_hour], <<: *mostly_known}
  colloids: {like: crystalloids, variable: colloids_hourly}
  time_to_cryo:
    variable: cryo_minutes
    methods: [mann_whitney]
    when: overall_mean(missing(cryo_minutes), where=cryo_given) <= 0.25
    when_label: *at_most_25
  prompt_cryo: {variable: within_90, methods: [delivery_odds], <<: *mostly_known}
  contamination: {label: Early cryoprecipitate in the standard arm, variable: standard_within_90, methods: [yearly_trend]}
  txa: {like: prompt_cryo, variable: any_txa, methods: [odds_ratio]}
  txa_by_country: {like: txa, label: Tranexamic acid by country, arm: country, control: UK}

  # 3.4 Quality of life
  index: {variable: eq5d_index, population: alive, methods: [mann_whitney, cohens_d], <<: *mostly_known}
  health: {like: index, variable: health_today}
  disability: {variable: gos, methods: [ordinal], <<: *mostly_known}

  # 3.4 Hospital resource use
  extubation:
    label: Time to extubation
    time: ventilator_days
    event: extubated
    competing: died_ventilated
    methods: [fine_gray, fine_gray_by_centre]
    <<: *mostly_known
  discharge: {like: extubation, label: Time to discharge, time: days_followed, event: seen_to_leave,
              competing: seen_to_die_inside}
  step_down:
    like: extubation
    label: Time to leaving critical care
    time: first_critical_days
    event: stepped_down
    competing: died_in_critical_care
  ventilator_free: {variable: ventilator_free_days, <<: *mostly_known}
  critical_free: {like: ventilator_free, variable: critical_free_days}

  # 3.5
  venous: {variable: venous_events, exposure: weeks_at_risk, <<: *mostly_known}
  arterial: {like: venous, variable: arterial_events}
  first_thrombosis:
    like: extubation
    label: Thrombotic events
    time: thrombosis_day
    event: thrombosis
    competing: died_without_thrombosis
    methods: [fine_gray, fine_gray_by_centre, incidence]
  transfusion_harm: {variable: transfusion_event, methods: [fisher], <<: *mostly_known}

subgroups:   # 3.6
  country: {by: country, outcomes: [primary], methods: [subgroup_odds, relative_risk_mixed]}
  head_injury: {by: head_injury, outcomes: [primary, death_6h, death_24h], methods: [subgroup_odds, relative_risk]}
  sex: {like: head_injury, by: sex, outcomes: [primary]}
  age: {like: sex, by: age_band}
  injury: {like: sex, by: injury}

sensitivity:
  # 3.2
  per_protocol:
    population: per_protocol
    outcomes: [primary, by_timing, by_receipt, death_6h, death_24h, bleeding_6h, bleeding_24h, units, crystalloids, colloids,
               time_to_cryo, prompt_cryo, contamination, txa, txa_by_country, extubation, discharge, step_down, ventilator_free,
               critical_free, venous, arterial, first_thrombosis, transfusion_harm]
  # 3.3
  adjusted:
    label: Adjusted for participant factors
    outcomes: [primary]
    methods: [risk_adjusted]
    impute: {variables: *risk_factors, predictors: [heart_rate], m: 10}
  adjusted_per_protocol: {like: adjusted, label: "Per protocol, adjusted", population: per_protocol, reuse_selection: adjusted}
  timing_shape: {like: adjusted, label: Timing as a spline, population: timed, methods: [timing_spline], reuse_selection: adjusted}
  timing: {like: timing_shape, label: Timing of first cryoprecipitate, methods: [timing_effect]}
  # 3.6
  in_uk: {outcomes: [time_to_cryo, prompt_cryo, contamination], population: uk}
  outside_uk: {outcomes: [time_to_cryo], population: non_uk}
  # One centre, so no centre effect
  prompt_outside_uk: {like: outside_uk, label: Delivery outside the UK, outcomes: [prompt_cryo], methods: [logistic]}
  trend_outside_uk: {like: outside_uk, label: Trend outside the UK, outcomes: [contamination], methods: [trend_in_one_centre]}
  # 3.7
  switched:
    label: 2% of inferred survivors taken as dead
    outcomes: [primary]
    methods: [odds_ratio]
    redefine:
      died_28: died_28 or random_share(0.02, where=in_itt and status_source == "Inferred from discharge")
  imputed:
    label: Multiple imputation of vital status
    outcomes: [primary]
    methods: [odds_ratio]
    when: this.missing_share > 0.05
    when_label: 28 day mortality is missing for more than 5% of participants
    impute: {variables: [died_28], predictors: [risk_factors, country], m: 40}
  without_days_24_to_27:
    label: Without those last seen on days 24 to 27
    outcomes: [primary]
    methods: [odds_ratio]
    population: firm_status
    when: overall_mean(only_days_24_to_27, where=in_itt and not missing(died_28)) > 0.02
    when_label: more than 2% of those analysed were only reported alive on days 24 to 27
  unadjusted: {label: Unadjusted for centre, outcomes: [primary], methods: [logistic]}
  fragility:
    outcomes: [primary]
    methods: [fragility_index]
    when: p_value(primary) < threshold()
    when_label: the primary result is statistically significant

design:
  calculations:   # 1.5 and 3.1
    original:
      label: Original design
      proportions: &risks {control: 0.26, treated: 0.19}
      power: 0.9
      sequential: true
      loss: 0.025
      stated: {total: 1530, recruited: 1568}
      reestimate: {variable: died_28}
    revised:
      label: With more drop-out (protocol 3.1)
      proportions: *risks
      power: 0.9
      sequential: true
      loss: 0.044
      stated: {total: 1530, recruited: 1600}
  # 3.1 and 3.2. After each look, record the number analysed under `observed`.
  monitoring: {boundary: obrien_fleming, looks: [500, 1000, 1530], outcome: primary, method: odds_ratio, stated: 0.0453}
  cutoff:
    entry: randomised_at
    dated:
      "*_cause": coalesce(date(died_at), ons_died_on)
      ons_died_on: ons_traced_on
      why_withdrawn: withdrawn_at
      destination: discharged_on
      deviations: randomised_at

formats:   # 3.2
  p_digits: 4
  arms: [Std MHP, Early cryo]
  count: "{n}/{N} ({percent})"
  statistics: [median_iqr]
  outcome_statistics: [median_iqr]
  headings: {Risk ratio: Relative risk}

report:
  # 4.1 Screening, recruitment and follow-up
  - id: Table 1
    kind: summary
    title: Recruitment by centre
    population: randomised
    by: centre
    transpose: true
    heading: Site
    rows:
      - table: screening
        by: screening.centre
        rows:
          - {count: true, label: Total number screened, cell: "{n}"}
          - {count: screening.eligible, label: "% eligible from screened", cell: "{percent}"}
          - {count: screening.randomised, where: screening.eligible, label: "% randomised from eligible", cell: "{percent}"}
      - {count: true, label: Total number randomised, cell: "{n}"}
      - {count: in_per_protocol, where: in_itt, label: "% in per protocol analysis", cell: "{percent}",
         note: Of those randomised and due for follow-up at day 28.}
    notes: "Internal pilot: {pilot} were randomised within 12 months of the first screening (target 300; stop below 200)."
    quotes: {pilot: {count: "months(overall_min(screening.date), date(randomised_at)) < 12"}}
  - id: Table 2
    kind: listing
    title: Participants withdrawn
    where: not missing(withdrawn_at)
    columns:
      - &id {expr: participant, heading: Participant ID}
      - treatment
      - why_withdrawn
      - {expr: day_of(withdrawn_at), heading: Timing of withdrawal (days from admission)}
      - &in_pp {expr: in_per_protocol and not missing(died_28), heading: "Included in PP primary outcome analysis?"}
  - id: Table 3
    kind: listing
    title: Participants randomised in error
    where: not missing(error)
    columns: [*id, treatment, error, *in_pp]
  - id: Table 4
    kind: summary
    title: Summary of protocol deviations – n/N (% of all randomised)
    heading: Protocol deviation
    formats: {denominator: all, missing: never}
    rows:
      - only: Early cryo
        rows:
          - {count: no_cryo, label: No cryoprecipitate given}
          - {count: few_pools, label: <3 pools of cryoprecipitate given}
          - {count: late_cryo, label: First cryoprecipitate given >90 mins after admission}
          - {count: late_from_injury, label: First cryoprecipitate given >3 hours after injury}
      - {count: any(deviations.type == "Envelope opened out of order"), label: Envelope opened out of order}
      - {count: any(deviations.type == "Fibrinogen concentrate given"), label: Fibrinogen concentrate given}
      - {count: any(deviations.type == "Other"), label: Other (see Table 5)}
      - count: any_deviation
        label: Total participants with one or more protocol deviations
        rows: [{count: any(deviations.significant), label: With a clinically significant deviation}]
    notes:
      - A participant can have more than one deviation.
      - &kept_in_itt A deviation takes nobody out of the intention to treat analysis. Table 30 has the per protocol exclusions.
  - id: Table 5
    kind: listing
    title: Other participant protocol deviations
    where: deviations.type == "Other"
    columns: [*id, treatment, deviations.description, deviations.significant]
    notes: *kept_in_itt

  # 4.2 Missing data
  - id: Table 6
    kind: summary
    title: Missing primary outcome data – n/N (%)
    heading: Missing data for
    rows:
      - show: missing
        rows:
          - {variable: died_28, label: 28 day vital status}
          - {variable: cryo_minutes, where: cryo_given, label: Cryoprecipitate timing (where given)}
          - {variable: cryo_given, label: Whether cryoprecipitate was administered}
          - {variable: race, where: &us country == "Non-UK", label: Race (US participants only)}
          - {variable: ethnicity, where: *us, label: Ethnicity (US participants only)}
          - {variable: cause, where: seen_to_die, label: Cause of death (for those who died within 28 days)}
  - id: Table 7
    kind: summary
    title: Missing secondary outcome data – n/N (%)
    heading: Missing data for
    rows:
      - {section: Death from any cause, show: missing, rows: [died_6h, died_24h]}
      - section: Death from bleeding
        show: missing
        rows:
          - bled_6h
          - bled_24h
          - {variable: death_hours, where: &bled "seen_to_die and coalesce(bled_to_death, false)",
             label: Time to death (for those who died from bleeding)}
      - section: Products from injury to 24 hours, for those who survived at least 24 hours
        show: missing
        where: not died_24h
        rows: &products [rbc, platelets, ffp, cryo, products, crystalloids, colloids]
      - section: Cryoprecipitate
        show: missing
        rows:
          - {variable: cryo_minutes, where: cryo_given, label: Time to first cryoprecipitate (for those who received it)}
          - {variable: within_90, split: study_year}
          - only: Early cryo
            rows:
              - {variable: why_none, where: no_cryo, label: Reason not given (where not given)}
              - {variable: why_late, where: late_cryo, label: Reason given after 90 minutes (where given >90 mins)}
              - {variable: why_fewer, where: few_pools, label: Reason 1–2 pools were given (where given 1–2 pools)}
      - section: At discharge or day 28
        show: missing
        rows:
          - {variable: destination, where: seen_to_leave, label: Destination (for those discharged)}
          - {variable: eq5d_index, where: in_alive, label: EQ-5D-5L index value (where alive)}
          - {variable: health_today, where: in_alive, label: EQ-5D-5L self-evaluated health score (where alive)}
          - {variable: gos, where: in_alive, label: Glasgow Outcome Scale (where alive)}
          - ventilator_days
          - stay
          - first_critical_days

  # 4.3 Baseline
  - id: Table 8
    kind: summary
    title: Baseline characteristics
    formats: {suffixes: false, missing: never, digits: {default: 0}}
    notes: Data are number/total number (%) for categorical variables, and median (IQR) for continuous variables.
    rows:
      - {section: Subjects, rows: [{variable: sex, levels: Male, label: Male}, age, injury_minutes]}
      - section: Injuries and physiology at admission to emergency department
        rows: [{variable: injury, levels: Blunt, label: Blunt injury}, iss, sbp, heart_rate, cardiac_arrest, gcs]
      - {section: Pre-hospital, rows: [pre_rbc, pre_ffp, pre_crystalloids, pre_colloids, pre_txa]}
      - {section: Race and ethnicity (US participants only), where: *us, rows: [race, ethnicity]}
      - section: Summary of missing data, n
        show: missing
        cell: "{n}"
        rows:
          - sex
          - age
          - injury_minutes
          - {label: At admission, rows: [injury, iss, sbp, heart_rate, cardiac_arrest, gcs]}
          - {label: Pre-hospital, rows: [pre_rbc, pre_ffp, pre_crystalloids, pre_colloids, pre_txa]}
          - {label: US participants, where: *us, rows: [race, ethnicity]}

  # 4.4 Primary outcome
  - id: Table 9
    kind: effects
    title: All-cause mortality at 28 days by arm
    layout: rows
    total: true
    outcomes:
      - outcome: primary
        label: &died Participants who died on or before day 28 from admission – n/N (%)
        estimates: &ratios [{methods: relative_risk, p_value: false}, odds_ratio]
      - outcome: primary
        analysis: adjusted
        label: ""
        cell: ""
        estimates: [{heading: Odds ratio also adjusted for participant factors (95% CI)}]
      - {count: missing(died_28), label: 28 day vital status not available from any source – n/N (%)}
    notes: &left_out Participants whose vital status at 28 days was not available are not in the analysis.
  - id: Table 10
    kind: summary
    title: All-cause mortality at 28 days by arm for different races and ethnicities (US participants only)
    where: *us
    heading: *died
    rows:
      - {variable: died_28, split: race, label: Race}
      - {variable: died_28, split: ethnicity, label: Ethnicity}
  - id: Table 11
    kind: effects
    title: All-cause mortality at 28 days in the standard arm and in the early cryoprecipitate arm by first cryoprecipitate timing
    layout: arms
    heading: Cryoprecipitate administered at
    outcomes: [{outcome: by_timing, label: ""}]
    estimates: *ratios
    formats: {headings: {Observed: "Mortality rate, n/N (%)"}}
    notes:
      - &not_randomised P-values are from the Wald test of each odds ratio. The groups within the early arm were not randomised.
      - Times are from admission. Those in the early arm who had no cryoprecipitate, or no recorded time, are left out.
  - id: Table 12
    like: Table 11
    title: All-cause mortality at 28 days in the standard arm and in the early cryoprecipitate arm by receipt of cryoprecipitate
    heading: Cryoprecipitate group
    outcomes: [{outcome: by_receipt, label: ""}]
    notes: *not_randomised
  - id: Table 13
    kind: coefficients
    title: Risk-adjusted model for all-cause mortality at 28 days
    outcome: primary
    analysis: adjusted
    heading: Risk factor
    details: false
    formats: {ratio_digits: 3}
    notes: >-
      The candidates were age, injury type, systolic blood pressure, Glasgow Coma Score, early TXA, Injury Severity Score and sex.
      The odds ratio of a measurement is for one unit more.
  - id: Table 14
    kind: summary
    title: Causes of death for all-cause mortality at 28 days
    formats: &reasons {denominator: all, missing: never, headings: {Total: All}}
    rows:
      - {count: died_28, label: Total deaths within 28 days – n/N (% of those randomised)}
      - {variable: cause_shown, where: seen_to_die, total: true, label: Cause of death – n/N (% of those who died)}

  # 4.5 Secondary outcomes
  - id: Table 15
    kind: effects
    title: Mortality data
    layout: rows
    total: true
    estimates: [{methods: relative_risk, p_value: false}, {methods: [odds_ratio, odds_ratio_or_exact]}]
    outcomes:
      - death_6h
      - death_24h
      - bleeding_6h
      - bleeding_24h
      - {variable: death_hours, where: *bled, label: Time to death from bleeding (hours), digits: 1, missing: never}
  - id: Table 16
    kind: effects
    title: Transfusion requirements
    layout: rows
    total: true
    formats: {suffixes: false, missing: never, digits: {least_squares_mean: 2, time_to_cryo: 0}}
    outcomes:
      - section: Median (IQR) products transfused per participant from injury to 24 hours
        statistics: median_iqr
        digits: 0
        estimates: []
        rows: [rbc, platelets, ffp, cryo, products, {outcome: crystalloids, variable: crystalloids},
               {outcome: colloids, variable: colloids}]
      - section: The same, for those who survived at least 24 hours
        where: not died_24h
        digits: 0
        rows: [{variable: rbc}, {variable: platelets}, {variable: ffp}, {variable: cryo}, {variable: products},
               {variable: crystalloids}, {variable: colloids}]
      - section: Mean products transfused per participant per hour over the first 24 hours
        note: Unadjusted means are of each participant's own rate, which is high in those who died early.
        statistics: mean
        digits: 2
        estimates: [&p {cell: "{p}"}, &adjusted {statistic: least_squares_mean, heading: Adjusted for centre, cell: "{value}"}]
        rows:
          - {outcome: rbc, variable: rbc_hourly}
          - {outcome: platelets, variable: platelets_hourly}
          - {outcome: ffp, variable: ffp_hourly}
          - {outcome: cryo, variable: cryo_hourly}
          - {outcome: products, variable: products_hourly}
          - crystalloids
          - colloids
      - section: Cryoprecipitate
      - &received {variable: cryo_given, label: Participants who received cryoprecipitate – n/N (%)}
      - outcome: time_to_cryo
        label: &time_to_cryo Time from admission to first cryoprecipitate, for those who received it (mins)
        statistics: [median, iqr, range]
      - outcome: prompt_cryo
        label: &prompt First infusion within 90 mins of admission – n/N (%)
        estimates: [*p, {<<: *adjusted, statistic: least_squares_risk}]
        rows:
          - &by_year {variable: within_90, split: study_year, label: ""}
          - {outcome: contamination, label: Change over time in the standard arm, cell: "", estimates: [*p]}
      - &early_pools {count: early_pools >= 3, only: Early cryo, label: 3 or more pools of early cryoprecipitate – n/N (%)}
      - &pools {count: cryo >= 3, label: 3 or more pools of cryoprecipitate in 24 hours – n/N (%)}
      - section: Tranexamic acid from injury up to 24 hours from admission – n/N (%)
      - {outcome: txa, label: Overall, estimates: [*p]}
      - {variable: any_txa, where: country == "UK", label: UK centres}
      - {variable: any_txa, where: *us, label: International centres}
      - label: Difference between countries
        p: "{txa_by_country.p}"
        note: Logistic regression of overall use on country, with a random intercept for centre.
  - id: Table 17
    kind: summary
    title: Reasons for participants in the early cryoprecipitate arm not being administered cryoprecipitate
    only: Early cryo
    total: false
    formats: *reasons
    rows:
      - {count: no_cryo, label: Total not administered cryoprecipitate – n/N (% of those randomised)}
      - {variable: none_reason, where: no_cryo, total: true, label: Reason – n/N (% of those not administered it)}
  - id: Table 18
    like: Table 17
    title: Reasons for participants in the early cryoprecipitate arm receiving first cryoprecipitate after 90 minutes from admission
    rows:
      - {count: late_cryo, label: Total with first cryoprecipitate after 90 minutes – n/N (% of those randomised)}
      - {variable: late_reason, where: late_cryo, total: true, label: Reason – n/N (% of those who received it after 90 minutes)}
  - id: Table 19
    like: Table 17
    title: Reasons for participants in the early cryoprecipitate arm receiving 1–2 pools of cryoprecipitate
    rows:
      - {count: few_pools, label: Total who received 1–2 pools – n/N (% of those randomised)}
      - {variable: fewer_reason, where: few_pools, total: true, label: Reason – n/N (% of those who received 1–2 pools)}
  - id: Table 20
    kind: effects
    title: Quality of life
    layout: rows
    total: true
    formats: {missing: never, digits: {index: 2}}
    outcomes:
      - section: EQ-5D-5L at discharge or day 28
      - {variable: eq5d_index, show: known, where: in_alive, label: "Index questions completed, of those alive – n/N (%)"}
      - {variable: health_today, show: known, where: in_alive, label: "Health today completed, of those alive – n/N (%)"}
      - statistics: [median_iqr, mean_sd]
        estimates: [mann_whitney, {methods: cohens_d, heading: Cohen's d (95% CI), p_value: false}]
        rows: [index, health]
      - section: Glasgow Outcome Scale at discharge or day 28
      - {variable: gos, show: known, where: in_alive, label: "Completed the questionnaire, of those alive – n/N (%)"}
      - {outcome: disability, label: GOS – n/N (%)}
    notes: The index value uses an illustrative value set. A higher level of the GOS is a worse outcome.
  - id: Table 21
    kind: effects
    title: Hospital stay
    total: true
    estimates:
      - {methods: fine_gray, heading: P-value, cell: "{p}"}
      - {methods: fine_gray_by_centre, heading: "P-value, with centre", cell: "{p}"}
    formats: {missing: never, suffixes: false, digits: {default: 0}}
    outcomes:
      - section: Median (IQR)
      - {outcome: extubation, variable: ventilator_days}
      - ventilator_free
      - {outcome: discharge, variable: stay}
      - {outcome: step_down, variable: first_critical_days}
      - critical_free
      - section: Discharge – n/N (%)
      - {variable: discharged, label: Discharged by day 28}
      - {variable: destination, where: seen_to_leave, label: "Destination, of those discharged", denominator: all, missing: always}
    notes: >-
      Medians and IQRs are crude, and do not allow for follow-up that death cut short. The p-values treat death as competing;
      for hospital stay, they censor those who withdrew.

  # 4.6 Other outcomes
  - id: Table 22
    kind: effects
    title: Other outcomes
    total: true
    layout: rows
    formats: {missing: never}
    outcomes:
      - section: Venous thromboembolism
      - table: events
        cell: "{n}"
        rows:
          - count: events.venous
            label: Events – N
            rows:
              - {count: events.venous and events.term == "Pulmonary embolus", label: Pulmonary embolus}
              - {count: events.venous and events.term == "DVT", label: DVT}
      - {count: venous_events > 0, label: Participants affected – n/N (%)}
      - {outcome: venous, cell: "{rate}", label: Mean number of events per participant per week}
      - section: Arterial thrombotic events
      - table: events
        cell: "{n}"
        rows:
          - count: events.arterial
            label: Events – N
            rows:
              - {count: events.arterial and events.term == "Myocardial infarction", label: Myocardial infarction}
              - {count: events.arterial and events.term == "Stroke", label: Stroke}
              - {count: events.arterial and events.term == "Other arterial occlusion", label: Occlusion of any other artery}
      - {count: arterial_events > 0, label: Participants affected – n/N (%)}
      - {outcome: arterial, cell: "{rate}", label: Mean number of events per participant per week}
      - section: Any thrombotic event
      - {count: events.venous or events.arterial, table: events, cell: "{n}", label: Events – N}
      - outcome: first_thrombosis
        label: Participants affected – n/N (%)
        estimates:
          - {methods: incidence, statistic: risk, heading: Cumulative incidence (95% CI)}
          - {methods: fine_gray, cell: "{p}", heading: Difference between arms}
          - {methods: fine_gray_by_centre, cell: "{p}", heading: "The same, with centre"}
      - section: Other – n/N (%)
      - transfusion_harm
      - {variable: thromboprophylaxis}
      - {variable: anticoagulant}
      - {variable: antidote, where: anticoagulant}
    notes: Events count up to day 28, discharge or withdrawal. The cumulative incidence takes death as a competing event.

  # 4.8 Subgroups
  - id: Table 23
    kind: subgroups
    title: All-cause mortality at 28 days by arm – UK participants vs non-UK participants
    outcome: primary
    subgroups: country
    layout: rows
    estimates: [{methods: relative_risk_mixed, p_value: false}, subgroup_odds]
    formats: {missing: always, headings: {Missing: Vital status not available from any source}}
    notes: *left_out
  - id: Table 24
    like: Table 23
    title: All-cause mortality at 28 days by arm – head AIS <4 vs head AIS ≥4
    subgroups: head_injury
    estimates: [{methods: relative_risk, p_value: false}, subgroup_odds]
  - id: Table 25
    like: Table 24
    title: All-cause mortality at 6 hours and 24 hours by arm – head AIS <4 vs head AIS ≥4
    outcome: [death_6h, death_24h]
    notes: Participants whose vital status at the time was not available are not in the analysis.
  - {id: Table 26, like: Table 24, subgroups: sex, title: All-cause mortality at 28 days by arm – participant sex}
  - {id: Table 27, like: Table 24, subgroups: age, title: All-cause mortality at 28 days by arm – age <70 vs ≥70 years}
  - {id: Table 28, like: Table 24, subgroups: injury, title: All-cause mortality at 28 days by arm – blunt vs penetrating injury}
  - id: Table 29
    kind: summary
    title: Delivery of intervention – UK participants vs non-UK participants
    by: [country, treatment]
    total: false
    heading: Outcome
    formats: {missing: never, digits: {default: 0}}
    rows:
      - *received
      - variable: cryo_minutes
        label: *time_to_cryo
        statistics: [median, iqr, range]
        rows: [{label: P-value, cells: ["{time_uk.p}", "{time_other.p}"], note: Mann-Whitney test.}]
      - variable: within_90
        label: *prompt
        rows:
          - label: P-value
            cells: ["{prompt_uk.p}", "{prompt_other.p}"]
            note: &mixed Logistic regression, with a random intercept for centre in the UK. Only one centre is outside it.
          - *by_year
          - {label: P-value for change over time in the standard arm, cells: ["{trend_uk.p}", "{trend_other.p}"], note: *mixed}
      - *early_pools
      - *pools
    quotes:
      time_uk: {outcome: time_to_cryo, analysis: in_uk}
      time_other: {outcome: time_to_cryo, analysis: outside_uk}
      prompt_uk: {outcome: prompt_cryo, analysis: in_uk}
      prompt_other: {outcome: prompt_cryo, analysis: prompt_outside_uk}
      trend_uk: {outcome: contamination, analysis: in_uk}
      trend_other: {outcome: contamination, analysis: trend_outside_uk}

  # 4.9 Per protocol
  - id: Table 30
    kind: summary
    title: Exclusions from the per protocol cohort, by arm – n/N (%)
    heading: Reason for exclusion
    rows: [{exclusions: per_protocol}]
    notes: Tables 4 and 5 show the deviations that were judged clinically significant.
  - {id: Table 31, like: Table 8, population: per_protocol, title: "Baseline characteristics, per protocol"}
  - {id: Table 32, like: Table 9, population: per_protocol, title: "All-cause mortality at 28 days by arm, per protocol"}
  - {id: Table 33, like: Table 10, population: per_protocol,
     title: "All-cause mortality at 28 days by arm for different races and ethnicities (US participants only), per protocol"}
  - {id: Table 34, like: Table 11, population: per_protocol,
     title: "All-cause mortality at 28 days by arm and first cryoprecipitate timing, per protocol"}
  - {id: Table 35, like: Table 12, population: per_protocol,
     title: "All-cause mortality at 28 days by arm and receipt of cryoprecipitate, per protocol"}
  - {id: Table 36, like: Table 14, population: per_protocol,
     title: "Causes of death for all-cause mortality at 28 days, per protocol"}
  - {id: Table 37, like: Table 15, population: per_protocol, title: "Mortality data, per protocol"}
  - {id: Table 38, like: Table 16, population: per_protocol, title: "Transfusion requirements, per protocol"}
  - {id: Table 39, like: Table 21, population: per_protocol, title: "Hospital stay, per protocol"}
  - {id: Table 40, like: Table 22, population: per_protocol, title: "Other outcomes, per protocol"}

  # 4.10 Missing data analysis
  - id: Table 41
    kind: effects
    title: Sensitivity analyses for the primary outcome
    total: true
    estimates: [{statistic: odds_ratio}]
    outcomes:
      - {outcome: primary, analysis: switched, label: "Died by day 28, switching 2% of outcomes inferred from discharge"}
      - outcome: primary
        analysis: imputed
        label: Died by day 28, with multiple imputation
        note: Run only if 28 day mortality is missing for more than 5% of participants.
      - {count: only_days_24_to_27, where: not missing(died_28), label: Only reported alive between day 24 and day 27}
      - outcome: primary
        analysis: without_days_24_to_27
        label: Died by day 28, excluding those participants
        note: Run only if more than 2% of those analysed were only reported alive on days 24 to 27.
      - {outcome: primary, analysis: unadjusted, label: "Died by day 28, unadjusted for centre"}
      - label: Fragility index
        cells: ["{fragility}"]
        note: Further deaths, in the arm with lower mortality, that would make Fisher's exact test non-significant at 5%.
    quotes: {fragility: {outcome: primary, analysis: fragility}}

  # 4.11 Figures
  - id: Figure 1
    kind: consort
    title: Participant flow chart
    screening: {table: screening}
    enrolment:
      - {label: Assessed for eligibility}
      - label: Randomised
        left: Excluded
        exclude: {Not meeting inclusion criteria: not screening.eligible, Other reasons: not screening.randomised}
    allocation:
      label: Allocated to
      details:
        Received the allocated intervention: not no_cryo
        "Not received: no active bleeding": no_cryo and none_reason == "No active bleeding identified"
        "Not received: died": no_cryo and none_reason == "Patient died"
        "Not received: other reasons": no_cryo and none_reason not in ["No active bleeding identified", "Patient died"]
    follow_up:
      - {label: Due for follow-up at day 28, population: itt, left: Not yet at day 28, phase: Follow-up}
      - label: Analysed for the primary outcome
        left: Vital status unknown
        exclude:
          Withdrew: missing(died_28) and not missing(withdrawn_at)
          Lost to follow-up: missing(died_28)
  - id: Figure 2
    kind: survival
    title: Kaplan-Meier survival to 28 days by treatment arm
    outcome: survival
    until: 28
    every: 7
    y_range: [50, 100]
    censored: false
  - {id: Figure 3, like: Figure 2, by: timing, title: Kaplan-Meier survival to 28 days by arm and time of first cryoprecipitate}
  - id: Figure 4
    kind: histogram
    title: Time from admission to first cryoprecipitate by arm
    variable: cryo_minutes
    where: cryo_given
    width: 15
  - id: Figure 5
    kind: fitted_curve
    title: Effect of the timing of first cryoprecipitate on 28 day mortality
    outcome: primary
    analysis: timing
    notes: "P-value for timing: {effect.p}. P-value for a departure from a straight line: {bend.p}."
    quotes:
      effect: {outcome: primary, statistic: test}
      bend: {outcome: primary, analysis: timing_shape, statistic: linearity}
  - {id: Figure 6, like: Figure 2, by: receipt, title: Kaplan-Meier survival to 28 days by arm and receipt of cryoprecipitate}
  - {id: Figure 7, kind: box_plot, variable: *products, title: Products given from injury to 24 hours after admission by arm}
  - {id: Figure 8, like: Figure 2, panels: country, title: Kaplan-Meier survival to 28 days by arm and country}
  - {id: Figure 9, like: Figure 2, panels: head_injury, y_range: [30, 100],
     title: Kaplan-Meier survival to 28 days by arm and head AIS}
  - {id: Figure 10, like: Figure 2, panels: sex, title: Kaplan-Meier survival to 28 days by arm and sex}
  - {id: Figure 11, like: Figure 9, panels: age_band, title: Kaplan-Meier survival to 28 days by arm and age}
  - {id: Figure 12, like: Figure 2, panels: injury, title: Kaplan-Meier survival to 28 days by arm and injury type}
  - {id: Figure 13, like: Figure 2, population: per_protocol,
     title: "Kaplan-Meier survival to 28 days by treatment arm, per protocol"}
  - {id: Figure 14, like: Figure 3, population: per_protocol,
     title: "Kaplan-Meier survival to 28 days by arm and time of first cryoprecipitate, per protocol"}
  - {id: Figure 15, like: Figure 4, population: per_protocol,
     title: "Time from admission to first cryoprecipitate by arm, per protocol"}
  - {id: Figure 16, like: Figure 6, population: per_protocol,
     title: "Kaplan-Meier survival to 28 days by arm and receipt of cryoprecipitate, per protocol"}
  - {id: Figure 17, like: Figure 7, population: per_protocol,
     title: "Products given from injury to 24 hours after admission by arm, per protocol"}
  - id: Figure 18
    kind: forest
    title: Odds ratios for 28 day mortality in the main, subgroup and sensitivity analyses
    outcome: primary
    subtitle: "Population: Intention to treat, unless stated"
    statistic: odds_ratio
    sensitivity: [adjusted, per_protocol, adjusted_per_protocol, switched, imputed, without_days_24_to_27, unadjusted]
    better: lower

interpretations:
  - section: 1.5
    text: The SAP does not give its formula for 1,530, so its figure stands beside ours. We divide by one minus the drop-out.
  - section: 3.1
    text: >-
      The boundaries are O'Brien and Fleming's classical ones, which reproduce the stated final threshold of 0.0453.
      Information is the number with a known outcome. A look takes those admitted at least 28 days before its cut-off.
  - section: 3.2
    text: >-
      The SAP asks both for a random centre effect and for marginal models. Odds ratios have a random intercept, and relative
      risks come from GEE; both have Wald tests. Other regressions with a likelihood, and interactions, have likelihood-ratio tests.
  - section: 3.2
    text: >-
      The day of admission is day 0. A recorded death overrides every inference. The time of injury is that of the emergency
      call where it is unknown, and the 3 hours of eligibility run to randomisation. In the flow chart, any cryoprecipitate
      counts as receiving the early intervention, and the whole standard arm as receiving its own.
  - section: 3.3
    text: >-
      Factors enter by forward selection, with each test pooled over 10 imputations; the SAP gives neither the order nor the
      number. Its imputation model leaves out the outcome, which weakens the factors' odds ratios. We follow it.
      The per protocol model takes the factors that were selected by intention to treat.
  - section: 3.3
    text: >-
      Looking at residuals is replaced by a test: timing is a restricted cubic spline, with knots at 35, 60, 85 and 150 minutes,
      if that fits better than a straight line at the 5% level. The model takes the factors that were selected for Table 13.
  - section: 3.3
    text: Kaplan-Meier curves take inferred survivors as alive to day 28, and censor those of unknown status when last known alive.
  - section: 3.4
    text: >-
      The number of deaths from bleeding is small if an arm has fewer than 5. The exact model is conditional on centre, and gives
      the odds ratio only.
  - section: 3.4
    text: >-
      A pool of cryoprecipitate counts as one unit. Hours run from injury to 24 hours after admission, or to death. A crude mean per
      hour averages each participant's own rate. An adjusted mean or proportion is the model's, at a typical centre.
      Study years start on 1 July.
  - section: 3.4
    text: >-
      The EQ-5D-5L value set is not named, and the one here is illustrative. Those who died in hospital by day 28 have Death on
      the Glasgow Outcome Scale.
  - section: 3.4
    text: >-
      Free days are 28 less the days used, and 0 for those who died by day 28. Those never ventilated, or never in critical care,
      have that event on day 0. Each Fine and Gray model is shown with and without centre as a fixed effect.
  - section: 3.5
    text: >-
      Events per participant per week are all events over all weeks followed in hospital, counting at least one day each.
      Discharge and withdrawal censor the time to a thrombotic event.
  - section: 3.6
    text: >-
      One centre is outside the UK, and a sandwich variance needs several. So the relative risks by country have a random
      intercept in place of GEE, and the models of that centre alone have no centre effect.
  - section: 3.7
    text: >-
      Those only reported alive on days 24 to 27 have no later contact and no ONS trace; discharge does not count as information.
      The fragility index follows a result that is significant at the final threshold.
  - section: 3.8
    text: >-
      The 25% limit applies to each outcome in its own population, which for the EQ-5D-5L is those alive. It does not apply to
      the rows that only describe a subset, such as the products of those who survived 24 hours.
