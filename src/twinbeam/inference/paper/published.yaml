# The results of Yeung, Khangulyan & Saito (2025), MNRAS, arXiv:2507.03349: its Tables 2 and 3,
# and figures from its section 4. The paper gives no N0. Each list has a value for each band.
# These serve comparisons, simulations and the published solution; no free fit sees them.
claims:
  rho: [0.88, 1.31]
  theta_q_deg: [90, 115]
  sharpness_at_least: 10
  geminga_background_share: [0, 0.69] # of the lowest count rate, in the two lower bands
  nebula_agreement_deg: 11 # the largest difference that the paper calls a rough agreement
  theta_a_error: 0.0003 # relative, as is the next
  geometry_error: 0.006
  z_error: 0.006 # in light-cylinder radii, as is the next
  sigma_ver_error: 0.17
  # Appendix A, for the PLSEC fits. Both have hollow cones. Equal ends mean "about".
  appendix:
    geminga: {sharpness: [2.8, 3.2], theta_b_deg: [90, 90], theta_c_deg: [90, 90]}
    dragonfly: {sharpness: [1, 1], theta_b_deg: [65.0, 72.8], theta_c_deg: [90, 90]}

# Half the last digit of each row. That of sigma_ver differs between the tables of the two shapes.
rounding:
  {rho: 0.005, z: 0.005, theta_c_deg: 0.05, theta_q_deg: 0.05, gamma: 0.05,
   eta1: 0.05, eta2: 0.05, eta3: 0.005, eta4: 0.0005,
   index0: 0.05, index1: 0.05, index2: 0.005, index3: 0.0005,
   psi0_deg: 0.05, alpha1: 0.0005, alpha2: 0.0005, sharpness: 0.005}
sigma_ver_rounding: {plsec: 0.0005, mlp: 0.005}

pulsars:
  crab:
    psr: J0534+2200
    model: plsec
    preference: 4000 # 2 Delta ln L in favour of that model
    preference_is_lower_limit: true
    theta_a_deg: 69.5
    nebula_deg: [61, 63]
    nebula_source: Ng & Romani 2004
    energy_gev: [[0.06, 0.3], [0.3, 3], [3, 30]]
    parameters:
      rho: [0.96, 0.88, 0.89]
      z: [0.98, 1.01, 0.96]
      t0: [0.102, 0.115, 0.115]
      theta_c_deg: [37.4, 35.7, 22.2]
      theta_q_deg: [99.1, 99.1, 114.5]
      gamma: [91.6, 1.8, 2.0]
      sigma_ver: [0.153, 0.014, 0.004]
      eta: [[97.1, 8.0, 0.06, 0.01], [185.9, 34.0, -10.81, 2.581], [248.7, 46.5, 0.46, 1.368]]
      index: [[46.4, 13.4, 0.79, -0.004], [32.4, 39.1, 4.61, -3.271], [55.5, 54.7, 8.84, 0.075]]
      psi0_deg: [67.5, 94.4, 134.1]
      alpha: [[-0.126, -0.015], [-0.026, -0.076], [-1.117, 0.709]]
      sharpness: [11.32, 13.98, 152.0]
      background: [2990.0, 1589.0, 136.6]
  geminga:
    psr: J0633+1746
    model: mlp
    preference: 770 # 2 Delta ln L in favour of that model
    preference_is_lower_limit: false
    theta_a_deg: 56.7
    nebula_deg: [0, 80]
    nebula_source: Hui et al. 2017
    energy_gev: [[0.06, 0.3], [0.3, 3], [3, 30]]
    parameters:
      rho: [1.08, 0.99, 0.9]
      z: [-0.05, -0.04, -0.02]
      t0: [0.196, 0.208, 0.222]
      theta_c_deg: [88.8, 89.0, 88.3]
      theta_q_deg: [90.2, 90.2, 90.2]
      gamma: [1.4, 1.5, 2.0]
      sigma_ver: [0.19, 0.18, 0.18]
      eta: [[51.1, 107.4, -30.89, -14.24], [95.5, 221.8, 1.05, -1.365], [122.4, 160.1, 0.28, -0.075]]
      index: [[53.7, 96.6, 43.77, 3.621], [139.1, 226.0, 86.06, 0.185], [286.9, 365.7, 113.03, -0.501]]
      psi0_deg: [11.0, 11.0, 10.9]
      alpha: [[-0.024, 0.085], [0.014, 0.023], [0.044, -0.005]]
      sharpness: [1.06, 1.06, 1.06]
      background: [0.0, 1216.0, 51.1]
  dragonfly:
    psr: J2021+3651
    model: mlp
    preference: 330 # 2 Delta ln L in favour of that model
    preference_is_lower_limit: false
    theta_a_deg: 77.0
    nebula_deg: [85, 88]
    nebula_source: Van Etten et al. 2008; Jin et al. 2023
    energy_gev: [[0.06, 0.3], [0.3, 1.5], [1.5, 15]]
    parameters:
      rho: [1.31, 1.19, 1.2]
      z: [0.17, 0.33, 0.33]
      t0: [0.172, 0.194, 0.192]
      theta_c_deg: [88.0, 86.3, 85.2]
      theta_q_deg: [91.1, 92.2, 93.0]
      gamma: [94.2, 245.8, 850.0]
      sigma_ver: [0.22, 0.23, 0.26]
      eta: [[89.4, -12.4, 0.8, 0.457], [60.0, -8.8, 0.31, 0.205], [46.0, -6.3, 0.25, 0.107]]
      index: [[41.7, -15.1, -8.83, -0.879], [48.3, 15.3, 1.74, 0.077], [54.2, 11.9, 0.46, -0.027]]
      psi0_deg: [2.8, 3.0, 2.6]
      alpha: [[-0.038, -0.01], [0.051, 0.004], [0.014, -0.001]]
      sharpness: [2.56, 2.51, 3.14]
      background: [4653.0, 4116.0, 791.2]
  vela:
    psr: J0835-4510
    model: plsec
    preference: 4000 # 2 Delta ln L in favour of that model
    preference_is_lower_limit: true
    theta_a_deg: 70.0
    nebula_deg: [63, 64]
    nebula_source: Ng & Romani 2004
    energy_gev: [[0.3, 6], [1, null], [10, null]]
    parameters:
      rho: [0.98, 1.02, 1.07]
      z: [0.64, 0.65, 0.73]
      t0: [0.231, 0.226, 0.219]
      theta_c_deg: [31.3, 45.0, 24.8]
      theta_q_deg: [110.0, 101.8, 102.6]
      gamma: [15.9, 2.1, 3.6]
      sigma_ver: [0.114, 0.204, 0.194]
      eta: [[170.5, 42.1, 8.45, 0.799], [305.9, 26.1, -34.04, 0.565], [-75.4, -119.4, 48.74, 15.324]]
      index: [[69.8, 34.6, 6.91, 0.79], [61.4, 60.0, -0.61, -8.546], [61.9, -54.4, -57.37, -3.089]]
      psi0_deg: [96.9, 81.8, 65.5]
      alpha: [[0.007, 0.007], [-0.131, 0.059], [-0.056, 0.005]]
      sharpness: [77.38, 9.94, 15.1]
      background: [411.1, 62.6, 1.9]
