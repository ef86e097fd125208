# twinbeam 0.1.0 made the files beside this one from it. The counts are simulated.
models: [plsec]
fit: {effort: quick}
pulsars:
  crab:
    simulate: {published: crab}
    bands:
      - {name: mid, emin: 0.3, emax: 3, bins: 40}
