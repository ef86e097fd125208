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
# each solution's figures and tables have their own.
groups:
  build_phaseogram: phaseograms
  measure_pulses: pulses
  plot_photons: pulses
  compare_models: comparisons
  fit_constrained: comparisons
  plot_beam_shapes: figures/published
  plot_published: figures/published
  write_published_tables: figures/published
  plot_physical: figures/physical
  write_physical_tables: figures/physical
  plot_constrained: figures
  plot_fit: figures
  plot_extension: extension_figures
  copy_plotly: tables
  find_neighbours: tables
  report_pulsar: tables
  write_tables: tables
group-components:
  phaseograms: 8
  pulses: 8
  comparisons: 8
  figures: 8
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
  measure_pulses: {slot: 1}
  plot_photons: {slot: 1}
  compare_models: {slot: 1}
  fit_constrained: {slot: 1}
  plot_beam_shapes: {slot: 1}
  plot_published: {slot: 1}
  write_published_tables: {slot: 1}
  plot_physical: {slot: 1}
  write_physical_tables: {slot: 1}
  plot_constrained: {slot: 1}
  plot_fit: {slot: 1}
  plot_extension: {slot: 1}
  copy_plotly: {slot: 1}
  find_neighbours: {slot: 1}
  report_pulsar: {slot: 1}
  write_tables: {slot: 1}
