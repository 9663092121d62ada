scenario: 1
n: 40
variables:
  age: normal(65, 10)
  died: bernoulli(0.5)
missing:
  mood_1: 0.1
