# twinbeam run ANALYSIS --profile slurm. See docs/cluster.md.
# Each rule states its own threads, memory and run time, and doubles the last two on a retry.
executor: slurm
jobs: 200
retries: 2
keep-going: true
latency-wait: 60 # A shared file system may be slow to show a node's files.
local-cores: 2 # For the downloads, which run on the submitting host.

# Jobs that take seconds wait in the queue together. A rule that is not named here goes alone.
# Group only rules that need nothing from each other, even by way of other rules: a group that
# comes to wait for itself stops the run. A group also waits for the inputs of all its jobs, so
# each solution's figures have their own: {solution} is empty, or as in figures/published.
groups:
  build_phaseogram: phaseograms
  compare_models: comparisons
  plot_beam_shapes: figures/published
  plot_constrained: figures
  plot_corner: figures/physical
  plot_dominance: figures{solution}
  plot_families: figures
  plot_geometry: figures{solution}
  plot_profile: figures{solution}
  plot_skymap: figures{solution}
  plot_tracks: figures{solution}
  plot_viewing_angle: figures
  plot_extension: extension_figures
  copy_plotly: tables
  find_neighbours: tables
  summarise: tables
  tabulate_comparisons: tables
  tabulate_definitions: tables
  tabulate_parameters: tables
  tabulate_published: tables
  tabulate_uncertainties: tables
  write_explorer: tables
  write_macros: tables
  write_scorecard: tables
group-components:
  phaseograms: 8
  comparisons: 8
  figures: 8
  figures{solution}: 8
  figures/published: 8
  figures/physical: 8
  extension_figures: 8
  tables: 8

# Snakemake would ask for the sum of the CPUs and memory of a group's jobs. But a group has one
# slot, which each of its jobs needs, so it asks for one CPU, the largest memory and the summed time.
resources:
  slot: 1
set-resource-scopes:
  - slot=local
set-resources:
  build_phaseogram: {slot: 1}
  compare_models: {slot: 1}
  plot_beam_shapes: {slot: 1}
  plot_constrained: {slot: 1}
  plot_corner: {slot: 1}
  plot_dominance: {slot: 1}
  plot_families: {slot: 1}
  plot_geometry: {slot: 1}
  plot_profile: {slot: 1}
  plot_skymap: {slot: 1}
  plot_tracks: {slot: 1}
  plot_viewing_angle: {slot: 1}
  plot_extension: {slot: 1}
  copy_plotly: {slot: 1}
  find_neighbours: {slot: 1}
  summarise: {slot: 1}
  tabulate_comparisons: {slot: 1}
  tabulate_definitions: {slot: 1}
  tabulate_parameters: {slot: 1}
  tabulate_published: {slot: 1}
  tabulate_uncertainties: {slot: 1}
  write_explorer: {slot: 1}
  write_macros: {slot: 1}
  write_scorecard: {slot: 1}
