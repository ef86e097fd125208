# A first run that needs no network: real photons that come with PINT, and a simulated Crab.
offline: true
fit:
  complexity: paper
  effort: quick

pulsars:
  J0030+0451:
    title: PSR J0030+0451
    photons:
      file: pint:J0030+0451_P8_15.0deg_239557517_458611204_ft1weights_GEO_wt.gt.0.4.fits
      weight_column: PSRJ0030+0451
      ephemeris: pint:PSRJ0030+0451_psrcat.par
      # The file's own F0 is 5.7e-10 Hz too high for these seven years, and the pulse would drift.
      par_overrides: {F0: "205.530699274352", START: 54682, FINISH: 57218}
    bands:
      - {name: low, emin: 0.1, emax: 0.6, bins: 80}
      - {name: mid, emin: 0.6, emax: 1.2, bins: 80}
      - {name: high, emin: 1.2, bins: 80}

  simulated_crab:
    title: Crab
    simulate: {published: crab, seed: 1}
    off_pulse: [0.52, 0.87]
    bands:
      - {name: low, emin: 0.06, emax: 0.3, bins: 200}
      - {name: mid, emin: 0.3, emax: 3, bins: 200}
      - {name: high, emin: 3, emax: 30, bins: 200}
