# The order of the site's pages. Paths are from the top of the repository.
root: README
subtrees:
  - caption: Tasks
    entries:
      - file: docs/paper
      - file: docs/pulsars
      - file: docs/quoting
      - file: docs/catalogue
      - file: docs/cluster
      - file: docs/python
      - file: docs/own_models
      - file: docs/tutorial
      - file: docs/report
      - file: docs/fermipy
  - caption: Methods
    entries:
      - file: docs/pulses
      - file: docs/model
      - file: docs/physical
      - file: docs/fitting
      - file: docs/uncertainty
      - file: docs/extensions
      - file: docs/photons
      - file: docs/ephemerides
      - file: docs/selfcheck
  - caption: Reference
    entries:
      - file: docs/commands
      - file: config/README
      - file: results/README
      - file: docs/formats
      - file: docs/api
      - file: docs/benchmarks
      - file: docs/glossary
  - caption: Developers
    entries:
      - file: CONTRIBUTING
      - file: docs/development
