# The paper's four pulsars, from the weighted light curves of 3PC (Smith et al. 2023).
# The bands are the nearest to the paper's that those files allow.
#
# Each phase_offset moves 3PC's phase zero to the paper's, in which the off-pulse ranges are
# quoted. It is the lag between the light curve and the published model, and changes no deviance.
fit: {complexity: paper}
pulsars:
  crab:
    title: Crab
    lightcurve: J0534+2200
    phase_offset: -0.0725
    off_pulse: [0.52, 0.87]
    polarisation: # Optical, since the paper's X-ray curve is not public. From ximpol (GPL-3).
      url: https://raw.githubusercontent.com/lucabaldini/ximpol/fa8ac8ed43a46e247acbd33f7b03b2d57585769e/ximpol/config/ascii/Crab_Polarization_Angle.txt
      sha256: 6d16dd986f068abc0915b78c837ae8db3216daa737b2760c0bafedc875c44989
      label: Optical polarisation angle (Słowikowska et al. 2009)
    constraints:
      nebula: {theta_a_deg: [61, 63]} # Ng & Romani 2004
    bands:
      - {name: low, emin: 0.05, emax: 0.3}
      - {name: mid, emin: 0.3, emax: 3}
      - {name: high, emin: 3}
  geminga:
    title: Geminga
    lightcurve: J0633+1746
    phase_offset: -0.06
    off_pulse: [0.70, 0.95]
    constraints:
      nebula: {theta_a_deg: [0, 80]} # Hui et al. 2017
    bands:
      - {name: low, emin: 0.05, emax: 0.3}
      - {name: mid, emin: 0.3, emax: 3}
      - {name: high, emin: 3}
  dragonfly:
    title: Dragonfly
    lightcurve: J2021+3651
    phase_offset: -0.0125
    off_pulse: [0.660, 1.045]
    constraints:
      nebula: {theta_a_deg: [85, 88]} # Van Etten et al. 2008; Jin et al. 2023
    bands:
      - {name: low, emin: 0.05, emax: 0.3}
      - {name: mid, emin: 0.3, emax: 1}
      - {name: high, emin: 1}
  vela:
    title: Vela
    lightcurve: J0835-4510
    phase_offset: -0.00875
    off_pulse: [0.7, 1.0]
    constraints:
      nebula: {theta_a_deg: [63, 64]} # Ng & Romani 2004
    bands: # They overlap, as the paper's do.
      - {name: low, emin: 0.3, emax: 3}
      - {name: mid, emin: 1}
      - {name: high, emin: 10}
