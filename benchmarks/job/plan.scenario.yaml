scenario: 1
n: 12000

variables:
  active: 1 if arm == "Exercise" else 0
  centre: normal(0, 0.3, by=site)
  age: normal(78, 7)
  frailty: normal() + (age - 78) / 10
  mobility_0: normal(50 - 6 * frailty, 8)
  mobility: normal(20 + 0.6 * mobility_0 - 3 * frailty + 2 * active, 9)
  fell: bernoulli(expit(-0.6 + 0.6 * frailty - 0.25 * active + centre))
  admitted: bernoulli(expit(-1.8 + 0.5 * frailty - 0.1 * active + centre))
  ability: normal(0.2 * active - 0.7 * frailty, 1)
  independence:
    cases:
      ability < -1.5: Bedbound
      ability < -0.5: Assisted
      ability < 0.7: Aided
      else: Free
  lifetime: exponential(2500 * exp(0.1 * active - 0.5 * frailty))
  last_seen: uniform(180, 730)
  died: lifetime < last_seen
  days: least(lifetime, last_seen)
  visits: poisson(days / 100 * gamma(2, 0.5))

missing:
  fell: 0.08
  mobility: 0.25 if admitted else 0.1
