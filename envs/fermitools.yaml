# Phase-resolved spectra. The Fermitools are compiled against their own NumPy.
channels:
  - conda-forge
  - fermi
dependencies:
  - python=3.11
  - fermitools=2.4.0
  - pip
  - pip:
      - fermipy==1.4.3
      - six==1.17.0
