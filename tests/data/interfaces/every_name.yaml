# The names that a config may use where its schema says only "string".
models: [plsec, mlp]
fit:
  degrees: {eta: 4, index: 3, alpha: 2}
pulsars:
  fixed:
    lightcurve: J0534+2200
    fit:
      elliptical: true
      moving_axis: true
      fixed: {rho: 1, z: 1, theta_a_deg: 60, theta_c_deg: 40, theta_q_deg: 90, gamma: 2,
        sigma_ver: 0, sharpness: 3, index: 0, background: 0, ln_axis_ratio_slope: 0,
        orientation_deg: 10}
  shared:
    lightcurve: J0534+2200
    fit:
      elliptical: true
      moving_axis: true
      shared: [rho, z, t0, theta_c_deg, theta_q_deg, gamma, sigma_ver, sharpness, eta, index, alpha,
        ln_axis_ratio, ln_axis_ratio_slope, orientation_deg, theta_c_slope_deg, theta_q_slope_deg]
