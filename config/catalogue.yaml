# Every pulsar of 3PC (Smith et al. 2023), from its weighted light curve. The counts choose each
# one's bands and model. See docs/catalogue.md.
catalogue: true
pulsars: all
models: [plsec] # The free fit does not tell the two shapes apart, even for the brightest pulsars.
fit: {effort: quick, complexity: auto}
