# Switches on every kind of result. It is only ever planned, so its files need not be obtainable.
bootstrap: {replicas: 1, in_comparison: true}
extensions: {forms: [second_pair, simple_pair, elliptical, moving_axis], replicas: 3}
pulsars:
  crab:
    photons: {file: "3pc:J0534+2200", ephemeris: "mirror:crab.par", radius: 3, weight_column: W}
    constraints: {nebula: {theta_a_deg: [61, 63]}}
    fit: {complexity: simple}
    bands: [{name: mid, emin: 0.3, emax: 3, bins: 100}]
  J0023+0923:
