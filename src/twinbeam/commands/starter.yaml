# A twinbeam analysis. Paths are relative to this file. config/README.md in twinbeam's repository
# explains every key.

models: [plsec, mlp] # The beam shapes to fit.
fit:
  complexity: paper # The paper's model. With auto, the counts may choose a smaller one.
  effort: standard # Or quick, or thorough.
  seed: 0

pulsars:
  # For a pulsar of 3PC, the name is enough. The counts choose the bands, and choices.json
  # records that. Or give your own:
  PULSAR:
    # bands:
    #   - {name: low, emin: 100 MeV, emax: 1 GeV}
    #   - {name: high, emin: 1 GeV}

  # From Fermi-LAT photons and an ephemeris:
  # my_photons:
  #   title: PSR J1234+5678 # For figures and the manuscript.
  #   photons:
  #     file: ft1.fits
  #     ephemeris: pulsar.par
  #     spacecraft: ft2.fits # Needed only for millisecond pulsars.
  #     radius: 2 # Degrees.

  # From phaseograms of any instrument, one for each band, with the columns phase_centre, counts
  # and, unless the counts are raw, their error.
  # my_profiles:
  #   phaseograms: [low.csv, high.csv]
