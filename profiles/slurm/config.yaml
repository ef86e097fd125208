# twinbeam run ANALYSIS --profile slurm. See docs/cluster.md.
# Each rule states its own threads, memory and run time, and doubles the last two on a retry.
executor: slurm
jobs: 200
retries: 2
keep-going: true
latency-wait: 60 # A shared file system may be slow to show a node's files.
local-cores: 2 # For the downloads, which run on the submitting host.

# Jobs that take seconds wait in the queue together.
groups:
  build_phaseogram: phaseograms
  plot_beam_shapes: figures
  plot_dominance: figures
  plot_families: figures
  plot_geometry: figures
  plot_profile: figures
  plot_skymap: figures
  plot_tracks: figures
  plot_viewing_angle: figures
  plot_extension: extension_figures
  compare_models: report
  copy_plotly: report
  find_neighbours: report
  summarise: report
  tabulate_comparisons: report
  tabulate_definitions: report
  tabulate_parameters: report
  tabulate_published: report
  tabulate_uncertainties: report
  write_explorer: report
  write_index: report
  write_macros: report
  write_manuscript: report
  write_scorecard: report
group-components:
  phaseograms: 12
  figures: 16
  extension_figures: 16
  report: 100
