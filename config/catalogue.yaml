# Every pulsar of 3PC (Smith et al. 2023), from its weighted light curve. The counts choose each
# one's bands and model. See docs/catalogue.md.
catalogue: true
pulsars: all
models: [plsec] # Even the brightest pulsars do not tell the two beam shapes apart.
fit: {effort: quick}
