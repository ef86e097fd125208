# Short stretches of real Fermi-LAT photons, from spacecraft times to figures. The files come from
# the folder that TWINBEAM_MIRROR names; docs/photons.md says where they are published.
# So few photons show the route, and determine no geometry. Each profile is checked against 3PC's
# light curve, if the mirror has it (docs/selfcheck.md).
offline: true
fit:
  complexity: paper
  effort: quick

pulsars:
  crab:
    title: Crab, one week
    published: crab
    photons:
      file: mirror:crab_ft1.fits.gz
      spacecraft: mirror:crab_ft2.fits.gz
      ephemeris: mirror:crab_all.gro
      radius: 3
      event_class: source
    off_pulse: [0.52, 0.87]
    bands:
      - {name: low, emin: 0.1, emax: 0.3, bins: 50}
      - {name: high, emin: 0.3, emax: 10, bins: 50}

  geminga:
    title: Geminga, 90 days
    published: geminga
    photons:
      file: mirror:geminga_ft1.fits
      ephemeris: ephemerides/geminga_2008.par
      radius: 3
      event_class: source
    bands:
      - {name: low, emin: 0.1, emax: 0.3, bins: 100}
      - {name: mid, emin: 0.3, emax: 3, bins: 100}
      - {name: high, emin: 3, emax: 30, bins: 50}
