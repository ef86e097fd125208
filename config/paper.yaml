# The paper's four pulsars and bands (its section 3), from the photon files of 3PC (Smith et al.
# 2023): unweighted, within 3 degrees. docs/paper.md lists how these inputs differ from the paper's.
#
# Each phase_offset moves 3PC's phase zero to the paper's, as in lightcurves.yaml. Every
# folded profile is checked against 3PC's light curve (docs/selfcheck.md).
photon_url: https://heasarc.gsfc.nasa.gov/FTP/fermi/data/lat/catalogs/3PC/photon/3deg_50MeV/

fit: {complexity: paper}
pulsars:
  crab:
    title: Crab
    photons:
      file: 3pc:J0534+2200
      position: [83.6331, 22.0145]
      radius: 3
      ephemeris: {url: "https://www.jb.man.ac.uk/pulsar/crab/all.gro", name: crab_all.gro}
    off_pulse: [0.52, 0.87]
    polarisation: # Optical, since the paper's X-ray curve is not public. From ximpol (GPL-3).
      url: https://raw.githubusercontent.com/lucabaldini/ximpol/fa8ac8ed43a46e247acbd33f7b03b2d57585769e/ximpol/config/ascii/Crab_Polarization_Angle.txt
      sha256: 6d16dd986f068abc0915b78c837ae8db3216daa737b2760c0bafedc875c44989
      label: Optical polarisation angle (Słowikowska et al. 2009)
    constraints:
      nebula: {theta_a_deg: [61, 63]} # Ng & Romani 2004
    bands: # With an FT2 file under `spacecraft`, the times are good for finer bins.
      - {name: low, emin: 0.06, emax: 0.3, bins: 200}
      - {name: mid, emin: 0.3, emax: 3, bins: 200}
      - {name: high, emin: 3, emax: 30, bins: 200}

  geminga:
    title: Geminga
    photons:
      file: 3pc:J0633+1746
      position: [98.4756, 17.7703]
      radius: 3
      # ephemeris: geminga.par  # To refold; then remove phase_offset.
    phase_offset: -0.06
    off_pulse: [0.70, 0.95]
    constraints:
      nebula: {theta_a_deg: [0, 80]} # Hui et al. 2017
    bands:
      - {name: low, emin: 0.06, emax: 0.3, bins: 400}
      - {name: mid, emin: 0.3, emax: 3, bins: 400}
      - {name: high, emin: 3, emax: 30, bins: 400}

  dragonfly:
    title: Dragonfly
    photons:
      file: 3pc:J2021+3651
      position: [305.2726, 36.8513]
      radius: 3
    phase_offset: -0.0125
    off_pulse: [0.660, 1.045]
    constraints:
      nebula: {theta_a_deg: [85, 88]} # Van Etten et al. 2008; Jin et al. 2023
    bands:
      - {name: low, emin: 0.06, emax: 0.3, bins: 400}
      - {name: mid, emin: 0.3, emax: 1.5, bins: 400}
      - {name: high, emin: 1.5, emax: 15, bins: 400}

  vela:
    title: Vela
    photons:
      file: 3pc:J0835-4510
      position: [128.8359, -45.1764]
      radius: 3
    phase_offset: -0.00875
    off_pulse: [0.7, 1.0]
    constraints:
      nebula: {theta_a_deg: [63, 64]} # Ng & Romani 2004
    bands: # They overlap, as the paper's do.
      - {name: low, emin: 0.3, emax: 6, bins: 400}
      - {name: mid, emin: 1, bins: 400}
      - {name: high, emin: 10, bins: 400}
