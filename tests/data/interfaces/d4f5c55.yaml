python:
  twinbeam: [BeamModel, Comparison, Fit, InputError, Profile, compare, fit_beams, fold_photons, load_fit,
    load_phaseograms, load_pulsar]
  BeamModel(): [model, model at 0, theta_a_deg, theta_a_deg at 1, bands, bands=(), bands at 2, name, name='Model',
    further keywords]
  compare(): [first, first at 0, second, second at 1]
  fit_beams(): [profile, profile at 0, model, model=None, model at 1, effort, effort='standard', seed,
    seed=0, threads, threads=1, progress, progress=False, start, start=None, constraints, constraints=None,
    prior, prior=None, priors, priors=None, further keywords]
  fold_photons(): [photons, photons at 0, ephemeris, ephemeris=None, ephemeris at 1, bands, bands=None,
    bands at 2, bins, bins=None, spacecraft, spacecraft=None, radius, radius=None, weight_column, weight_column=None,
    name, name='Pulsar', further keywords]
  load_fit(): [path, path at 0, profile, profile=None, profile at 1]
  load_phaseograms(): [any number from 0, name, name='Pulsar']
  load_pulsar(): [name, name at 0, bands, bands=None, bands at 1, bins, bins=None]
  Fit: [beam_model(), curves(), deviance, draws(), flags, intervals(), ln_evidence, model, plot(), profile,
    save(), simulate(), theta_a_deg, to_pandas(), to_table(), with_intervals()]
  Fit.beam_model(): []
  Fit.curves(): []
  Fit.draws(): []
  Fit.intervals(): []
  Fit.plot(): [path, path=None, path at 0, kind, kind='profile']
  Fit.save(): [folder, folder at 0]
  Fit.simulate(): [seed, seed=0, seed at 0]
  Fit.to_pandas(): []
  Fit.to_table(): []
  Fit.with_intervals(): [threads, threads=1, progress, progress=False]
  Profile: [bands, name, plot(), save(), simulated, to_pandas(), to_table()]
  Profile.plot(): [path, path=None, path at 0]
  Profile.save(): [folder, folder at 0]
  Profile.to_pandas(): []
  Profile.to_table(): []
  BeamModel: [curves(), load(), model, name, parameters, plot(), published(), simulate(), theta_a_deg,
    to_pandas(), to_table()]
  BeamModel.curves(): [phases, phases=None, phases at 0]
  BeamModel.load(): [path, path at 0]
  BeamModel.plot(): [path, path=None, path at 0, kind, kind='profile']
  BeamModel.published(): [pulsar, pulsar at 0]
  BeamModel.simulate(): [bins, bins=200, bins at 0, seed, seed=0, seed at 1]
  BeamModel.to_pandas(): []
  BeamModel.to_table(): []
  Comparison: [p_value, penalised_difference, to_pandas(), to_table(), two_delta_ln_l, verdict]
  Comparison.to_pandas(): [self, self at 0]
  Comparison.to_table(): [self, self at 0]
  columns of Profile.to_table: [band, phase_min, phase_max, counts, simulated]
  columns of Fit.to_table: [pulsar, simulated, band, theta_a_deg, rho, z, t0, theta_c_deg, theta_q_deg,
    gamma, sigma_ver, d, theta_b_deg, t1, t2, sigma_rad, ln_n0, eta1, eta2, eta3, eta4, index0, index1,
    index2, index3, psi0_deg, alpha1, alpha2, sharpness, background, deviance, bins, form, at_limit, flags]
  columns of Fit.curves: [band, phase, phase_min, phase_max, counts, error, model, background, beam1,
    beam2, residual, simulated]
  columns of Fit.intervals: [pulsar, simulated, model, poor_fit, band, quantity, best, interval_68, low_68,
    high_68, interval_90, low_90, high_90]
  columns of a physical Fit.intervals: [pulsar, simulated, model, band, quantity, median, low_68, high_68,
    low_90, high_90, narrowing, prior_only, reliable]
  columns of BeamModel.to_table: [band, theta_a_deg, rho, z, t0, theta_c_deg, theta_q_deg, gamma, sigma_ver,
    d, theta_b_deg, t1, t2, sigma_rad, ln_n0, eta1, eta2, eta3, eta4, index0, index1, index2, index3,
    psi0_deg, alpha1, alpha2, sharpness, background]
  columns of BeamModel.curves: [band, phase, model, background, beam1, psi1_deg, epsilon1, beam2, psi2_deg,
    epsilon2]
commands:
  twinbeam run, word 0: [takes 1]
  twinbeam run, word 1: [takes ...]
  twinbeam run -h: [takes 0, optional]
  twinbeam run --help: [takes 0, optional]
  twinbeam init, word 0: ['takes ?']
  twinbeam init -h: [takes 0, optional]
  twinbeam init --help: [takes 0, optional]
  twinbeam init --pulsar: [takes 1, optional, default J1709-4429]
  twinbeam fit, word 0: [takes +]
  twinbeam fit -h: [takes 0, optional]
  twinbeam fit --help: [takes 0, optional]
  twinbeam fit --model: [takes 1, optional]
  twinbeam fit --start: [takes 1, optional]
  twinbeam fit --out: [takes 1, optional]
  twinbeam fit --plot: [takes 1, optional]
  twinbeam fit --intervals: [takes 1, optional]
  twinbeam fit --goodness: [takes 1, optional]
  twinbeam fit --effort: [takes 1, quick, standard, thorough, optional, default standard]
  twinbeam fit --seed: [takes 1, optional]
  twinbeam fit --threads: [takes 1, optional, default 1]
  twinbeam fit --pairs: [takes 1, '1', '2', simple, optional]
  twinbeam fit --elliptical: [takes 0, optional]
  twinbeam fit --moving-axis: [takes 0, optional]
  twinbeam fit --complexity: [takes 1, bare, simple, moderate, paper, auto, optional]
  twinbeam fit --degree: [takes 1, optional]
  twinbeam fit --fix: [takes 1, optional]
  twinbeam fit --share: [takes 1, optional]
  twinbeam fit --shapes: [takes 1, optional]
  twinbeam fit --prior: [takes 1, physical, optional]
  twinbeam fit --priors: [takes 1, optional]
  twinbeam fit --draws: [takes 1, optional]
  twinbeam plot, word 0: [takes 1]
  twinbeam plot, word 1: [takes *]
  twinbeam plot -h: [takes 0, optional]
  twinbeam plot --help: [takes 0, optional]
  twinbeam plot --kind: [takes 1, profile, geometry, tracks, dominance, skymap, corner, optional, default
      profile]
  twinbeam plot --out: [takes 1, optional]
  twinbeam plot --title: [takes 1, optional]
  twinbeam fold, word 0: [takes 1]
  twinbeam fold -h: [takes 0, optional]
  twinbeam fold --help: [takes 0, optional]
  twinbeam fold --ephemeris: [takes 1]
  twinbeam fold --spacecraft: [takes 1, optional]
  twinbeam fold --out: [takes 1]
  twinbeam fold --method: [takes 1, fast, pint, optional, default fast]
  twinbeam fold --plot: [takes 1, optional]
  twinbeam fold --weight-column: [takes 1, optional]
  twinbeam fold --bins: [takes 1, optional, default 100]
  twinbeam fold --offline: [takes 0, optional]
config:
  config.analysis: [string]
  config.pulsars.*.title: [optional, string, 'null']
  config.pulsars.*.lightcurve: [optional, string, 'null']
  config.pulsars.*.photons: [optional, object, 'null']
  config.pulsars.*.photons.phase_column: [optional, string, 'null']
  config.pulsars.*.photons.energy_column: [optional, string, 'null']
  config.pulsars.*.photons.energy_unit: [optional, string, 'null']
  config.pulsars.*.photons.kev_per_channel: [optional, number, 'null']
  config.pulsars.*.photons.kev_offset: [optional, number, 'null']
  config.pulsars.*.photons.weight_column: [optional, string, 'null']
  config.pulsars.*.photons.position: [optional, array, 'null']
  config.pulsars.*.photons.radius: [optional, number, 'null']
  config.pulsars.*.photons.tmin: [optional, number, 'null']
  config.pulsars.*.photons.tmax: [optional, number, 'null']
  config.pulsars.*.photons.zenith_max: [optional, number, 'null']
  config.pulsars.*.photons.event_class: [optional, integer, string, 'null']
  config.pulsars.*.photons.gti: [optional, boolean, string, array, default True]
  config.pulsars.*.photons.gti.*: [array]
  config.pulsars.*.photons.file: [string, object, array, 'null']
  config.pulsars.*.photons.file.path: [optional, string, 'null']
  config.pulsars.*.photons.file.url: [optional, string, 'null']
  config.pulsars.*.photons.file.name: [optional, string, 'null']
  config.pulsars.*.photons.file.sha256: [optional, string, 'null']
  config.pulsars.*.photons.file.psr: [optional, string, 'null']
  config.pulsars.*.photons.file.*: [string, object]
  config.pulsars.*.photons.file.*.path: [optional, string, 'null']
  config.pulsars.*.photons.file.*.url: [optional, string, 'null']
  config.pulsars.*.photons.file.*.name: [optional, string, 'null']
  config.pulsars.*.photons.file.*.sha256: [optional, string, 'null']
  config.pulsars.*.photons.file.*.psr: [optional, string, 'null']
  config.pulsars.*.photons.ephemeris: [optional, string, object, array, 'null']
  config.pulsars.*.photons.ephemeris.path: [optional, string, 'null']
  config.pulsars.*.photons.ephemeris.url: [optional, string, 'null']
  config.pulsars.*.photons.ephemeris.name: [optional, string, 'null']
  config.pulsars.*.photons.ephemeris.sha256: [optional, string, 'null']
  config.pulsars.*.photons.ephemeris.psr: [optional, string, 'null']
  config.pulsars.*.photons.ephemeris.*: [string, object]
  config.pulsars.*.photons.ephemeris.*.path: [optional, string, 'null']
  config.pulsars.*.photons.ephemeris.*.url: [optional, string, 'null']
  config.pulsars.*.photons.ephemeris.*.name: [optional, string, 'null']
  config.pulsars.*.photons.ephemeris.*.sha256: [optional, string, 'null']
  config.pulsars.*.photons.ephemeris.*.psr: [optional, string, 'null']
  config.pulsars.*.photons.par_overrides: [optional, object]
  config.pulsars.*.photons.par_overrides.*: [string, 'null']
  config.pulsars.*.photons.spacecraft: [optional, string, object, array, 'null']
  config.pulsars.*.photons.spacecraft.path: [optional, string, 'null']
  config.pulsars.*.photons.spacecraft.url: [optional, string, 'null']
  config.pulsars.*.photons.spacecraft.name: [optional, string, 'null']
  config.pulsars.*.photons.spacecraft.sha256: [optional, string, 'null']
  config.pulsars.*.photons.spacecraft.psr: [optional, string, 'null']
  config.pulsars.*.photons.spacecraft.*: [string, object]
  config.pulsars.*.photons.spacecraft.*.path: [optional, string, 'null']
  config.pulsars.*.photons.spacecraft.*.url: [optional, string, 'null']
  config.pulsars.*.photons.spacecraft.*.name: [optional, string, 'null']
  config.pulsars.*.photons.spacecraft.*.sha256: [optional, string, 'null']
  config.pulsars.*.photons.spacecraft.*.psr: [optional, string, 'null']
  config.pulsars.*.photons.method: [optional, string, may be fast, may be pint, default fast]
  config.pulsars.*.simulate: [optional, object, 'null']
  config.pulsars.*.simulate.published: [string, may be crab]
  config.pulsars.*.simulate.seed: [optional, integer, default 0]
  config.pulsars.*.phaseograms: [optional, array]
  config.pulsars.*.phaseograms.*: [string]
  config.pulsars.*.bands: [optional, array]
  config.pulsars.*.bands.*.name: [string]
  config.pulsars.*.bands.*.emin: [optional, number, string, 'null']
  config.pulsars.*.bands.*.emax: [optional, number, string, 'null']
  config.pulsars.*.bands.*.bins: [optional, integer, 'null']
  config.pulsars.*.bands.*.phase_offset: [optional, number, 'null']
  config.pulsars.*.bands.*.file: [optional, string, 'null']
  config.pulsars.*.bands.*: [object]
  config.pulsars.*.bins: [optional, integer, 'null']
  config.pulsars.*.position: [optional, array, 'null']
  config.pulsars.*.period: [optional, number, 'null']
  config.pulsars.*.phase_offset: [optional, number, string, may be auto, default 0.0]
  config.pulsars.*.check_against: [optional, string, boolean, may be False, 'null']
  config.pulsars.*.off_pulse: [optional, array, 'null']
  config.pulsars.*.polarisation: [optional, string, 'null']
  config.pulsars.*.published: [optional, string, may be crab, may be geminga, may be dragonfly, may be
      vela, boolean, may be False, 'null']
  config.pulsars.*.fit: [optional, object]
  config.pulsars.*.fit.effort: [optional, string, may be quick, may be standard, may be thorough, default
      standard]
  config.pulsars.*.fit.seed: [optional, integer, default 0]
  config.pulsars.*.fit.pairs: [optional, may be 1, may be 2, may be simple, default 1]
  config.pulsars.*.fit.elliptical: [optional, boolean, default False]
  config.pulsars.*.fit.moving_axis: [optional, boolean, default False]
  config.pulsars.*.fit.complexity: [optional, string, may be paper, may be moderate, may be simple, may
      be bare, may be auto, default paper]
  config.pulsars.*.fit.degrees: [optional, object]
  config.pulsars.*.fit.degrees.*: [integer]
  config.pulsars.*.fit.fixed: [optional, object]
  config.pulsars.*.fit.fixed.*: [number]
  config.pulsars.*.fit.shared: [optional, array]
  config.pulsars.*.fit.shared.*: [string]
  config.pulsars.*.priors: [optional, object]
  config.pulsars.*.priors.widths: [optional, number, default 1.0]
  config.pulsars.*.priors.band_correlation: [optional, number, default 0.95]
  config.pulsars.*.priors.error_length: [optional, number, default 0.2]
  config.pulsars.*.priors.band_error: [optional, number, default 0.1]
  config.pulsars.*.priors.theta_a_deg: [optional, array, string, may be outside, 'null']
  config.pulsars.*.priors.theta_c_deg: [optional, array, 'null']
  config.pulsars.*.priors.theta_q_deg: [optional, array, 'null']
  config.pulsars.*.priors.speed: [optional, array, 'null']
  config.pulsars.*.priors.ln_rho: [optional, array, 'null']
  config.pulsars.*.priors.z: [optional, array, 'null']
  config.pulsars.*.priors.ln_sigma_ver: [optional, array, 'null']
  config.pulsars.*.priors.ln_model_error: [optional, array, 'null']
  config.pulsars.*.priors.eta1: [optional, array, 'null']
  config.pulsars.*.priors.eta2: [optional, array, 'null']
  config.pulsars.*.priors.eta3: [optional, array, 'null']
  config.pulsars.*.priors.eta4: [optional, array, 'null']
  config.pulsars.*.priors.index0: [optional, array, 'null']
  config.pulsars.*.priors.index1: [optional, array, 'null']
  config.pulsars.*.priors.index2: [optional, array, 'null']
  config.pulsars.*.priors.index3: [optional, array, 'null']
  config.pulsars.*.priors.ln_psi0_deg: [optional, array, 'null']
  config.pulsars.*.priors.alpha1: [optional, array, 'null']
  config.pulsars.*.priors.alpha2: [optional, array, 'null']
  config.pulsars.*.priors.ln_sharpness: [optional, array, 'null']
  config.pulsars.*.priors.mlp_index0: [optional, array, 'null']
  config.pulsars.*.priors.mlp_ln_psi0_deg: [optional, array, 'null']
  config.pulsars.*.priors.mlp_ln_sharpness: [optional, array, 'null']
  config.pulsars.*.fermipy: [optional, object]
  config.pulsars.*.fermipy.solution: [optional, string, may be free, may be physical, default free]
  config.pulsars.*.fermipy.photons: [optional, string, 'null']
  config.pulsars.*.fermipy.spacecraft: [optional, string, 'null']
  config.pulsars.*.fermipy.settings: [optional, object]
  config.pulsars.*.fermipy.settings.*: [object]
  config.pulsars.*.constraints: [optional, object]
  config.pulsars.*.constraints.*.rho: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.z: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.t0: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.theta_c_deg: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.theta_q_deg: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.gamma: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.sigma_ver: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.ln_n0: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.eta1: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.eta2: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.eta3: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.eta4: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.index0: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.index1: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.index2: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.index3: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.psi0_deg: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.alpha1: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.alpha2: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.sharpness: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.background: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.theta_a_deg: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands: [optional, object]
  config.pulsars.*.constraints.*.bands.*.rho: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.z: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.t0: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.theta_c_deg: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.theta_q_deg: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.gamma: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.sigma_ver: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.ln_n0: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.eta1: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.eta2: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.eta3: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.eta4: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.index0: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.index1: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.index2: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.index3: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.psi0_deg: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.alpha1: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.alpha2: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.sharpness: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*.background: [optional, number, array, 'null']
  config.pulsars.*.constraints.*.bands.*: [object]
  config.pulsars.*.constraints.*: [object]
  config.pulsars.*: [object]
  config.pulsars: [object]
  config.models: [optional, array]
  config.models.*: [string]
  config.solutions: [optional, array, 'null']
  config.solutions.*: [string, may be published, may be physical, may be free]
  config.fit: [optional, object]
  config.fit.effort: [optional, string, may be quick, may be standard, may be thorough, default standard]
  config.fit.seed: [optional, integer, default 0]
  config.fit.pairs: [optional, may be 1, may be 2, may be simple, default 1]
  config.fit.elliptical: [optional, boolean, default False]
  config.fit.moving_axis: [optional, boolean, default False]
  config.fit.complexity: [optional, string, may be paper, may be moderate, may be simple, may be bare,
    may be auto, default paper]
  config.fit.degrees: [optional, object]
  config.fit.degrees.*: [integer]
  config.fit.fixed: [optional, object]
  config.fit.fixed.*: [number]
  config.fit.shared: [optional, array]
  config.fit.shared.*: [string]
  config.priors: [optional, object]
  config.priors.widths: [optional, number, default 1.0]
  config.priors.band_correlation: [optional, number, default 0.95]
  config.priors.error_length: [optional, number, default 0.2]
  config.priors.band_error: [optional, number, default 0.1]
  config.priors.theta_a_deg: [optional, array, string, may be outside, 'null']
  config.priors.theta_c_deg: [optional, array, 'null']
  config.priors.theta_q_deg: [optional, array, 'null']
  config.priors.speed: [optional, array, 'null']
  config.priors.ln_rho: [optional, array, 'null']
  config.priors.z: [optional, array, 'null']
  config.priors.ln_sigma_ver: [optional, array, 'null']
  config.priors.ln_model_error: [optional, array, 'null']
  config.priors.eta1: [optional, array, 'null']
  config.priors.eta2: [optional, array, 'null']
  config.priors.eta3: [optional, array, 'null']
  config.priors.eta4: [optional, array, 'null']
  config.priors.index0: [optional, array, 'null']
  config.priors.index1: [optional, array, 'null']
  config.priors.index2: [optional, array, 'null']
  config.priors.index3: [optional, array, 'null']
  config.priors.ln_psi0_deg: [optional, array, 'null']
  config.priors.alpha1: [optional, array, 'null']
  config.priors.alpha2: [optional, array, 'null']
  config.priors.ln_sharpness: [optional, array, 'null']
  config.priors.mlp_index0: [optional, array, 'null']
  config.priors.mlp_ln_psi0_deg: [optional, array, 'null']
  config.priors.mlp_ln_sharpness: [optional, array, 'null']
  config.bootstrap: [optional, object]
  config.bootstrap.replicas: [optional, integer, default 39]
  config.bootstrap.effort: [optional, string, may be quick, may be standard, may be thorough, default
      quick]
  config.bootstrap.in_comparison: [optional, boolean, default False]
  config.extensions: [optional, object]
  config.extensions.forms: [optional, array]
  config.extensions.forms.*: [string, may be second_pair, may be simple_pair, may be elliptical, may be
      moving_axis]
  config.extensions.replicas: [optional, integer, default 19]
  config.extensions.effort: [optional, string, may be quick, may be standard, may be thorough, default
      quick]
  config.shapes: [optional, object]
  config.shapes.*: [string]
  config.catalogue: [optional, boolean, default False]
  config.pdf: [optional, boolean, default True]
  config.mirror: [optional, string, 'null']
  config.offline: [optional, boolean, default False]
  config.lightcurve_url: [optional, string]
  config.catalogue_url: [optional, string]
  config.photon_url: [optional, string]
  config.kernel_urls: [optional, array]
  config.kernel_urls.*: [string]
  config.clock_url: [optional, string]
  config: [object]
  start.rho: [number]
  start.z: [number]
  start.t0: [number]
  start.theta_c_deg: [number]
  start.theta_q_deg: [number]
  start.gamma: [number]
  start.sigma_ver: [optional, number, default 0.0]
  start.ln_n0: [optional, number, 'null']
  start.eta: [optional, array]
  start.eta.*: [number]
  start.index: [optional, array]
  start.index.*: [number]
  start.psi0_deg: [number]
  start.alpha: [optional, array]
  start.alpha.*: [number]
  start.sharpness: [number]
  start.background: [optional, number, default 0.0]
  start.ln_axis_ratio: [optional, number, default 0.0]
  start.ln_axis_ratio_slope: [optional, number, default 0.0]
  start.orientation_deg: [optional, number, default 0.0]
  start.theta_c_slope_deg: [optional, number, default 0.0]
  start.theta_q_slope_deg: [optional, number, default 0.0]
  start.own: [optional, array]
  start.own.*: [number]
  start.name: [optional, string, 'null']
  start.emin: [optional, number, string, 'null']
  start.emax: [optional, number, string, 'null']
  start.second_pair: [optional, object, 'null']
  start.second_pair.rho: [number]
  start.second_pair.z: [number]
  start.second_pair.t0: [number]
  start.second_pair.theta_c_deg: [number]
  start.second_pair.theta_q_deg: [number]
  start.second_pair.gamma: [number]
  start.second_pair.sigma_ver: [optional, number, default 0.0]
  start.second_pair.ln_n0: [optional, number, 'null']
  start.second_pair.eta: [optional, array]
  start.second_pair.eta.*: [number]
  start.second_pair.index: [optional, array]
  start.second_pair.index.*: [number]
  start.second_pair.psi0_deg: [number]
  start.second_pair.alpha: [optional, array]
  start.second_pair.alpha.*: [number]
  start.second_pair.sharpness: [number]
  start.second_pair.background: [optional, number, default 0.0]
  start.second_pair.ln_axis_ratio: [optional, number, default 0.0]
  start.second_pair.ln_axis_ratio_slope: [optional, number, default 0.0]
  start.second_pair.orientation_deg: [optional, number, default 0.0]
  start.second_pair.theta_c_slope_deg: [optional, number, default 0.0]
  start.second_pair.theta_q_slope_deg: [optional, number, default 0.0]
  start.second_pair.own: [optional, array]
  start.second_pair.own.*: [number]
  start: [object]
everything:
  all makes results/everything/J0023+0923/bootstrap: [mlp_0.json, plsec_0.json]
  all makes results/everything/J0023+0923: [bootstrap.json, choices.json, comparison.json, dominance_mlp.pdf,
    dominance_mlp.png, dominance_plsec.pdf, dominance_plsec.png, explorer.html, families_mlp.pdf, families_mlp.png,
    families_plsec.pdf, families_plsec.png, fit_mlp.json, fit_plsec.json, geometry_mlp.pdf, geometry_mlp.png,
    geometry_plsec.pdf, geometry_plsec.png, goodness_mlp.json, goodness_plsec.json, intervals_mlp.json,
    intervals_plsec.json, overview.pdf, overview.png, profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf,
    profile_plsec.png, skymap_mlp.pdf, skymap_mlp.png, skymap_plsec.pdf, skymap_plsec.png, tracks_mlp.pdf,
    tracks_mlp.png, tracks_plsec.pdf, tracks_plsec.png, viewing_angle.pdf, viewing_angle.png]
  all makes results/everything/J0023+0923/physical: [corner_mlp.pdf, corner_mlp.png, corner_plsec.pdf,
    corner_plsec.png, draws_mlp.ecsv, draws_plsec.ecsv, fit_mlp.json, fit_plsec.json, intervals_mlp.json,
    intervals_plsec.json, profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf, profile_plsec.png]
  all makes results/everything: [beam_shapes.pdf, beam_shapes.png, findings.txt, index.html, macros.tex,
    manuscript, manuscript.pdf, neighbours.ecsv, plotly.min.js, provenance.json, scorecard.md, summary.txt,
    table_comparison.ecsv, table_comparison.tex, table_constraints.ecsv, table_constraints.tex, table_definitions.ecsv,
    table_definitions.tex, table_families.ecsv, table_families.tex, table_goodness.ecsv, table_goodness.tex,
    table_intervals.ecsv, table_intervals.tex, table_mlp.ecsv, table_mlp.tex, table_plsec.ecsv, table_plsec.tex,
    table_published.ecsv, table_published.tex, table_solution.ecsv, table_solution.tex]
  all makes results/everything/crab: [3pc, bootstrap.json, comparison.json, dominance_mlp.pdf, dominance_mlp.png,
    dominance_plsec.pdf, dominance_plsec.png, explorer.html, families_mlp.pdf, families_mlp.png, families_plsec.pdf,
    families_plsec.png, fit_mlp.json, fit_plsec.json, folding.json, folding.pdf, folding.png, geometry_mlp.pdf,
    geometry_mlp.png, geometry_plsec.pdf, geometry_plsec.png, goodness_mlp.json, goodness_plsec.json,
    intervals_mlp.json, intervals_plsec.json, overview.pdf, overview.png, phaseogram_mid.ecsv, photons.fits,
    profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf, profile_plsec.png, selected.fits, selection.json,
    selfcheck.json, selfcheck.pdf, selfcheck.png, skymap_mlp.pdf, skymap_mlp.png, skymap_plsec.pdf, skymap_plsec.png,
    tracks_mlp.pdf, tracks_mlp.png, tracks_plsec.pdf, tracks_plsec.png, viewing_angle.pdf, viewing_angle.png]
  all makes results/everything/crab/bootstrap: [mlp_0.json, plsec_0.json]
  all makes results/everything/crab/constraints: [nebula_mlp.json, nebula_mlp.pdf, nebula_mlp.png, nebula_plsec.json,
    nebula_plsec.pdf, nebula_plsec.png]
  all makes results/everything/crab/ephemeris_6b5a7708: [crab.par]
  all makes results/everything/crab/physical: [corner_mlp.pdf, corner_mlp.png, corner_plsec.pdf, corner_plsec.png,
    draws_mlp.ecsv, draws_plsec.ecsv, fit_mlp.json, fit_plsec.json, intervals_mlp.json, intervals_plsec.json,
    profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf, profile_plsec.png]
  all makes results/everything/crab/published: [comparison.json, dominance_mlp.pdf, dominance_mlp.png,
    dominance_plsec.pdf, dominance_plsec.png, fit_mlp.json, fit_plsec.json, geometry_mlp.pdf, geometry_mlp.png,
    geometry_plsec.pdf, geometry_plsec.png, profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf, profile_plsec.png,
    reproduction.json, tracks_mlp.pdf, tracks_mlp.png, tracks_plsec.pdf, tracks_plsec.png]
  all makes results/everything/crab/searches/constraints: [nebula_mlp.json, nebula_plsec.json]
  all makes results/everything/crab/searches: [fit_mlp.json, fit_plsec.json, goodness_mlp.json, goodness_plsec.json,
    intervals_mlp.json, intervals_plsec.json]
  all makes results/everything/physical: [index.html, macros.tex, outside_angles.pdf, outside_angles.png,
    probabilities.json, scorecard.md, summary.txt, table_comparison.ecsv, table_comparison.tex, table_goodness.ecsv,
    table_goodness.tex, table_intervals.ecsv, table_intervals.tex]
  all makes results/everything/published: [index.html, schematic.pdf, schematic.png, scorecard.md, summary.txt,
    table_comparison.ecsv, table_comparison.tex, table_definitions.ecsv, table_definitions.tex, table_errors.ecsv,
    table_errors.tex, table_mlp.ecsv, table_mlp.tex, table_plsec.ecsv, table_plsec.tex]
  published makes results/everything: [beam_shapes.pdf, beam_shapes.png]
  published makes results/everything/crab: [3pc, folding.json, phaseogram_mid.ecsv, photons.fits, selected.fits,
    selection.json, selfcheck.json, selfcheck.pdf, selfcheck.png]
  published makes results/everything/crab/ephemeris_6b5a7708: [crab.par]
  published makes results/everything/crab/published: [comparison.json, dominance_mlp.pdf, dominance_mlp.png,
    dominance_plsec.pdf, dominance_plsec.png, fit_mlp.json, fit_plsec.json, geometry_mlp.pdf, geometry_mlp.png,
    geometry_plsec.pdf, geometry_plsec.png, profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf, profile_plsec.png,
    reproduction.json, tracks_mlp.pdf, tracks_mlp.png, tracks_plsec.pdf, tracks_plsec.png]
  published makes results/everything/published: [index.html, schematic.pdf, schematic.png, scorecard.md,
    summary.txt, table_comparison.ecsv, table_comparison.tex, table_definitions.ecsv, table_definitions.tex,
    table_errors.ecsv, table_errors.tex, table_mlp.ecsv, table_mlp.tex, table_plsec.ecsv, table_plsec.tex]
  physical makes results/everything/J0023+0923/physical: [corner_mlp.pdf, corner_mlp.png, corner_plsec.pdf,
    corner_plsec.png, draws_mlp.ecsv, draws_plsec.ecsv, fit_mlp.json, fit_plsec.json, intervals_mlp.json,
    intervals_plsec.json, profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf, profile_plsec.png]
  physical makes results/everything/crab: [3pc, folding.json, phaseogram_mid.ecsv, photons.fits, selected.fits,
    selection.json, selfcheck.json]
  physical makes results/everything/crab/ephemeris_6b5a7708: [crab.par]
  physical makes results/everything/crab/physical: [corner_mlp.pdf, corner_mlp.png, corner_plsec.pdf,
    corner_plsec.png, draws_mlp.ecsv, draws_plsec.ecsv, fit_mlp.json, fit_plsec.json, intervals_mlp.json,
    intervals_plsec.json, profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf, profile_plsec.png]
  physical makes results/everything/physical: [index.html, macros.tex, outside_angles.pdf, outside_angles.png,
    probabilities.json, scorecard.md, summary.txt, table_comparison.ecsv, table_comparison.tex, table_goodness.ecsv,
    table_goodness.tex, table_intervals.ecsv, table_intervals.tex]
  free makes results/everything/J0023+0923/bootstrap: [mlp_0.json, plsec_0.json]
  free makes results/everything/J0023+0923: [bootstrap.json, choices.json, comparison.json, dominance_mlp.pdf,
    dominance_mlp.png, dominance_plsec.pdf, dominance_plsec.png, explorer.html, families_mlp.pdf, families_mlp.png,
    families_plsec.pdf, families_plsec.png, fit_mlp.json, fit_plsec.json, geometry_mlp.pdf, geometry_mlp.png,
    geometry_plsec.pdf, geometry_plsec.png, goodness_mlp.json, goodness_plsec.json, intervals_mlp.json,
    intervals_plsec.json, overview.pdf, overview.png, profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf,
    profile_plsec.png, skymap_mlp.pdf, skymap_mlp.png, skymap_plsec.pdf, skymap_plsec.png, tracks_mlp.pdf,
    tracks_mlp.png, tracks_plsec.pdf, tracks_plsec.png, viewing_angle.pdf, viewing_angle.png]
  free makes results/everything/J0023+0923/physical: [corner_mlp.pdf, corner_mlp.png, corner_plsec.pdf,
    corner_plsec.png, draws_mlp.ecsv, draws_plsec.ecsv, fit_mlp.json, fit_plsec.json, intervals_mlp.json,
    intervals_plsec.json, profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf, profile_plsec.png]
  free makes results/everything: [beam_shapes.pdf, beam_shapes.png, findings.txt, index.html, macros.tex,
    manuscript, manuscript.pdf, neighbours.ecsv, plotly.min.js, provenance.json, scorecard.md, summary.txt,
    table_comparison.ecsv, table_comparison.tex, table_constraints.ecsv, table_constraints.tex, table_definitions.ecsv,
    table_definitions.tex, table_families.ecsv, table_families.tex, table_goodness.ecsv, table_goodness.tex,
    table_intervals.ecsv, table_intervals.tex, table_mlp.ecsv, table_mlp.tex, table_plsec.ecsv, table_plsec.tex,
    table_published.ecsv, table_published.tex, table_solution.ecsv, table_solution.tex]
  free makes results/everything/crab: [3pc, bootstrap.json, comparison.json, dominance_mlp.pdf, dominance_mlp.png,
    dominance_plsec.pdf, dominance_plsec.png, explorer.html, families_mlp.pdf, families_mlp.png, families_plsec.pdf,
    families_plsec.png, fit_mlp.json, fit_plsec.json, folding.json, folding.pdf, folding.png, geometry_mlp.pdf,
    geometry_mlp.png, geometry_plsec.pdf, geometry_plsec.png, goodness_mlp.json, goodness_plsec.json,
    intervals_mlp.json, intervals_plsec.json, overview.pdf, overview.png, phaseogram_mid.ecsv, photons.fits,
    profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf, profile_plsec.png, selected.fits, selection.json,
    selfcheck.json, selfcheck.pdf, selfcheck.png, skymap_mlp.pdf, skymap_mlp.png, skymap_plsec.pdf, skymap_plsec.png,
    tracks_mlp.pdf, tracks_mlp.png, tracks_plsec.pdf, tracks_plsec.png, viewing_angle.pdf, viewing_angle.png]
  free makes results/everything/crab/bootstrap: [mlp_0.json, plsec_0.json]
  free makes results/everything/crab/constraints: [nebula_mlp.json, nebula_mlp.pdf, nebula_mlp.png, nebula_plsec.json,
    nebula_plsec.pdf, nebula_plsec.png]
  free makes results/everything/crab/ephemeris_6b5a7708: [crab.par]
  free makes results/everything/crab/physical: [corner_mlp.pdf, corner_mlp.png, corner_plsec.pdf, corner_plsec.png,
    draws_mlp.ecsv, draws_plsec.ecsv, fit_mlp.json, fit_plsec.json, intervals_mlp.json, intervals_plsec.json,
    profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf, profile_plsec.png]
  free makes results/everything/crab/published: [comparison.json, dominance_mlp.pdf, dominance_mlp.png,
    dominance_plsec.pdf, dominance_plsec.png, fit_mlp.json, fit_plsec.json, geometry_mlp.pdf, geometry_mlp.png,
    geometry_plsec.pdf, geometry_plsec.png, profile_mlp.pdf, profile_mlp.png, profile_plsec.pdf, profile_plsec.png,
    reproduction.json, tracks_mlp.pdf, tracks_mlp.png, tracks_plsec.pdf, tracks_plsec.png]
  free makes results/everything/crab/searches/constraints: [nebula_mlp.json, nebula_plsec.json]
  free makes results/everything/crab/searches: [fit_mlp.json, fit_plsec.json, goodness_mlp.json, goodness_plsec.json,
    intervals_mlp.json, intervals_plsec.json]
  free makes results/everything/physical: [index.html, macros.tex, outside_angles.pdf, outside_angles.png,
    probabilities.json, scorecard.md, summary.txt, table_comparison.ecsv, table_comparison.tex, table_goodness.ecsv,
    table_goodness.tex, table_intervals.ecsv, table_intervals.tex]
  free makes results/everything/published: [index.html, schematic.pdf, schematic.png, scorecard.md, summary.txt,
    table_comparison.ecsv, table_comparison.tex, table_definitions.ecsv, table_definitions.tex, table_errors.ecsv,
    table_errors.tex, table_mlp.ecsv, table_mlp.tex, table_plsec.ecsv, table_plsec.tex]
  pairs makes results/everything/J0023+0923/physical: [draws_mlp.ecsv, draws_plsec.ecsv, fit_mlp.json,
    fit_plsec.json, intervals_mlp.json, intervals_plsec.json]
  pairs makes results/everything/J0023+0923/physical/other_pairs: [draws_mlp.ecsv, draws_plsec.ecsv, fit_mlp.json,
    fit_plsec.json, intervals_mlp.json, intervals_plsec.json]
  pairs makes results/everything/crab/ephemeris_6b5a7708: [crab.par]
  pairs makes results/everything/crab: [folding.json, phaseogram_mid.ecsv, photons.fits, selected.fits,
    selection.json]
  pairs makes results/everything/crab/physical: [draws_mlp.ecsv, draws_plsec.ecsv, fit_mlp.json, fit_plsec.json,
    intervals_mlp.json, intervals_plsec.json]
  pairs makes results/everything/crab/physical/other_pairs: [draws_mlp.ecsv, draws_plsec.ecsv, fit_mlp.json,
    fit_plsec.json, intervals_mlp.json, intervals_plsec.json]
  pairs makes results/everything/physical: [table_pairs.ecsv, table_pairs.tex]
  selfcheck makes results/everything/crab: [3pc, folding.json, photons.fits, selected.fits, selection.json,
    selfcheck.json, selfcheck.pdf, selfcheck.png]
  selfcheck makes results/everything/crab/ephemeris_6b5a7708: [crab.par]
  bootstrap makes results/everything/J0023+0923/bootstrap: [mlp_0.json, plsec_0.json]
  bootstrap makes results/everything/J0023+0923: [bootstrap.json, comparison.json, fit_mlp.json, fit_plsec.json,
    goodness_mlp.json, goodness_plsec.json, intervals_mlp.json, intervals_plsec.json]
  bootstrap makes results/everything/crab/bootstrap: [mlp_0.json, plsec_0.json]
  bootstrap makes results/everything/crab: [bootstrap.json, comparison.json, fit_mlp.json, fit_plsec.json,
    folding.json, goodness_mlp.json, goodness_plsec.json, intervals_mlp.json, intervals_plsec.json, phaseogram_mid.ecsv,
    photons.fits, selected.fits, selection.json]
  bootstrap makes results/everything/crab/ephemeris_6b5a7708: [crab.par]
  bootstrap makes results/everything/crab/searches/constraints: [nebula_mlp.json, nebula_plsec.json]
  bootstrap makes results/everything/crab/searches: [fit_mlp.json, fit_plsec.json, goodness_mlp.json,
    goodness_plsec.json, intervals_mlp.json, intervals_plsec.json]
  bootstrap makes results/everything: [table_bootstrap.ecsv, table_bootstrap.tex]
  extensions makes results/everything/J0023+0923/extensions/elliptical: [fit_plsec.json, gain_plsec.json,
    goodness_plsec.json, intervals_plsec.json, null_plsec_0.json, null_plsec_1.json, null_plsec_2.json,
    profile_plsec.pdf, profile_plsec.png, smaller_plsec.json]
  extensions makes results/everything/J0023+0923/extensions/moving_axis: [fit_plsec.json, gain_plsec.json,
    goodness_plsec.json, intervals_plsec.json, null_plsec_0.json, null_plsec_1.json, null_plsec_2.json,
    profile_plsec.pdf, profile_plsec.png, smaller_plsec.json]
  extensions makes results/everything/J0023+0923/extensions/second_pair: [fit_plsec.json, gain_plsec.json,
    goodness_plsec.json, intervals_plsec.json, null_plsec_0.json, null_plsec_1.json, null_plsec_2.json,
    profile_plsec.pdf, profile_plsec.png, smaller_plsec.json]
  extensions makes results/everything/J0023+0923/extensions/simple_pair: [fit_plsec.json, gain_plsec.json,
    goodness_plsec.json, intervals_plsec.json, null_plsec_0.json, null_plsec_1.json, null_plsec_2.json,
    profile_plsec.pdf, profile_plsec.png, smaller_plsec.json]
  extensions makes results/everything/J0023+0923: [fit_plsec.json, goodness_plsec.json, intervals_plsec.json]
  extensions makes results/everything/crab/ephemeris_6b5a7708: [crab.par]
  extensions makes results/everything/crab/extensions/elliptical: [fit_plsec.json, gain_plsec.json, goodness_plsec.json,
    intervals_plsec.json, null_plsec_0.json, null_plsec_1.json, null_plsec_2.json, profile_plsec.pdf,
    profile_plsec.png, smaller_plsec.json]
  extensions makes results/everything/crab/extensions/moving_axis: [fit_plsec.json, gain_plsec.json, goodness_plsec.json,
    intervals_plsec.json, null_plsec_0.json, null_plsec_1.json, null_plsec_2.json, profile_plsec.pdf,
    profile_plsec.png, smaller_plsec.json]
  extensions makes results/everything/crab/extensions/own: [fit_plsec.json, gain_plsec.json, goodness_plsec.json,
    intervals_plsec.json, null_plsec_0.json, null_plsec_1.json, null_plsec_2.json, profile_plsec.pdf,
    profile_plsec.png, smaller_plsec.json]
  extensions makes results/everything/crab/extensions/second_pair: [fit_plsec.json, gain_plsec.json, goodness_plsec.json,
    intervals_plsec.json, null_plsec_0.json, null_plsec_1.json, null_plsec_2.json, profile_plsec.pdf,
    profile_plsec.png, smaller_plsec.json]
  extensions makes results/everything/crab/extensions/simple_pair: [fit_plsec.json, gain_plsec.json, goodness_plsec.json,
    intervals_plsec.json, null_plsec_0.json, null_plsec_1.json, null_plsec_2.json, profile_plsec.pdf,
    profile_plsec.png, smaller_plsec.json]
  extensions makes results/everything/crab: [fit_plsec.json, folding.json, goodness_plsec.json, intervals_plsec.json,
    phaseogram_mid.ecsv, photons.fits, selected.fits, selection.json]
  extensions makes results/everything/crab/searches/constraints: [nebula_plsec.json]
  extensions makes results/everything/crab/searches: [fit_plsec.json, goodness_plsec.json, intervals_plsec.json]
  extensions makes results/everything: [extensions.pdf, extensions.png, extensions.txt, table_extensions.ecsv,
    table_extensions.tex]
  fermipy makes results/everything/J0023+0923/bootstrap: [mlp_0.json, plsec_0.json]
  fermipy makes results/everything/J0023+0923: [bootstrap.json, choices.json, comparison.json, fermipy,
    fit_mlp.json, fit_plsec.json, goodness_mlp.json, goodness_plsec.json, intervals_mlp.json, intervals_plsec.json]
  fermipy makes results/everything/crab/bootstrap: [mlp_0.json, plsec_0.json]
  fermipy makes results/everything/crab: [bootstrap.json, comparison.json, fermipy, fit_mlp.json, fit_plsec.json,
    folding.json, goodness_mlp.json, goodness_plsec.json, intervals_mlp.json, intervals_plsec.json, phaseogram_mid.ecsv,
    photons.fits, selected.fits, selection.json]
  fermipy makes results/everything/crab/ephemeris_6b5a7708: [crab.par]
  fermipy makes results/everything/crab/searches/constraints: [nebula_mlp.json, nebula_plsec.json]
  fermipy makes results/everything/crab/searches: [fit_mlp.json, fit_plsec.json, goodness_mlp.json, goodness_plsec.json,
    intervals_mlp.json, intervals_plsec.json]
  spectra makes results/everything/J0023+0923/bootstrap: [mlp_0.json, plsec_0.json]
  spectra makes results/everything/J0023+0923: [bootstrap.json, choices.json, comparison.json, fermipy,
    fit_mlp.json, fit_plsec.json, goodness_mlp.json, goodness_plsec.json, intervals_mlp.json, intervals_plsec.json,
    spectra]
  spectra makes results/everything/crab/bootstrap: [mlp_0.json, plsec_0.json]
  spectra makes results/everything/crab: [bootstrap.json, comparison.json, fermipy, fit_mlp.json, fit_plsec.json,
    folding.json, goodness_mlp.json, goodness_plsec.json, intervals_mlp.json, intervals_plsec.json, phaseogram_mid.ecsv,
    photons.fits, selected.fits, selection.json, spectra]
  spectra makes results/everything/crab/ephemeris_6b5a7708: [crab.par]
  spectra makes results/everything/crab/searches/constraints: [nebula_mlp.json, nebula_plsec.json]
  spectra makes results/everything/crab/searches: [fit_mlp.json, fit_plsec.json, goodness_mlp.json, goodness_plsec.json,
    intervals_mlp.json, intervals_plsec.json]
  systematics makes results/everything/J0023+0923/bootstrap: [mlp_0.json, plsec_0.json]
  systematics makes results/everything/J0023+0923: [bootstrap.json, comparison.json, fit_mlp.json, fit_plsec.json,
    goodness_mlp.json, goodness_plsec.json, intervals_mlp.json, intervals_plsec.json]
  systematics makes results/everything/J0023+0923/systematics: [control_mlp.json, control_plsec.json,
    five_sub_beams_mlp.json, five_sub_beams_plsec.json, half_bins_mlp.json, half_bins_plsec.json, nine_sub_beams_mlp.json,
    nine_sub_beams_plsec.json, quarter_bins_mlp.json, quarter_bins_plsec.json]
  systematics makes results/everything/crab/bootstrap: [mlp_0.json, plsec_0.json]
  systematics makes results/everything/crab: [bootstrap.json, comparison.json, fit_mlp.json, fit_plsec.json,
    folding.json, goodness_mlp.json, goodness_plsec.json, intervals_mlp.json, intervals_plsec.json, phaseogram_mid.ecsv,
    photons.fits, selected.fits, selection.json]
  systematics makes results/everything/crab/ephemeris_6b5a7708: [crab.par]
  systematics makes results/everything/crab/searches/constraints: [nebula_mlp.json, nebula_plsec.json]
  systematics makes results/everything/crab/searches: [fit_mlp.json, fit_plsec.json, goodness_mlp.json,
    goodness_plsec.json, intervals_mlp.json, intervals_plsec.json]
  systematics makes results/everything/crab/systematics: [control_mlp.json, control_plsec.json, double_bins_mlp.json,
    double_bins_plsec.json, five_sub_beams_mlp.json, five_sub_beams_plsec.json, half_bins_mlp.json, half_bins_plsec.json,
    nine_sub_beams_mlp.json, nine_sub_beams_plsec.json, quarter_bins_mlp.json, quarter_bins_plsec.json,
    third_aperture_mlp.json, third_aperture_plsec.json, two_thirds_aperture_mlp.json, two_thirds_aperture_plsec.json,
    unweighted_mlp.json, unweighted_plsec.json]
  systematics makes results/everything: [table_systematics.ecsv, table_systematics.tex]
catalogue:
  all makes results/catalogue: [J0023+0923, catalogue.ecsv, index.html, outside_angles.pdf, outside_angles.png,
    population.pdf, population.png, population_physical.pdf, population_physical.png, summary.txt]
