rules:
  age_band: {parameters: [years], levels: {Under 65: years < 65, 65 or over: else}}
