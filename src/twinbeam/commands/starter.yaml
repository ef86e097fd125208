# A twinbeam analysis. Paths are relative to this file. config/README.md in twinbeam's repository
# explains every key.

models: [plsec, mlp] # The beam shapes to fit.
fit:
  effort: standard # Or quick, or thorough.
  seed: 0

pulsars:
  # For a pulsar of 3PC, the name is enough. The counts choose the bands and the model, and
  # choices.json records that. Any choice can be yours:
  PULSAR:
    # fit: {complexity: paper}
    # bands:
    #   - {name: low, emin: 100 MeV, emax: 1 GeV}
    #   - {name: high, emin: 1 GeV}

  # From Fermi-LAT photons and an ephemeris:
  # my_photons:
  #   photons:
  #     file: ft1.fits
  #     ephemeris: pulsar.par
  #     spacecraft: ft2.fits # Needed only for millisecond pulsars.
  #     radius: 2 # Degrees.

  # From phaseograms of any instrument, one for each band, with the columns phase_centre, counts
  # and, unless the counts are raw, their error.
  # my_profiles:
  #   phaseograms: [low.csv, high.csv]
