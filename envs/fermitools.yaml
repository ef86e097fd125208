# Phase-resolved spectra. This environment has never been built or run: see docs/fermipy.md.
# The Fermitools are compiled against NumPy 1, so the pins differ from requirements.lock. Conda and
# pip are both told the NumPy, and the other pins are the newest that resolve with it.
channels:
  - conda-forge
  - fermi
dependencies:
  - python=3.11
  - fermitools=2.4.0
  - numpy=1.26.4
  - pip
  - pip:
      - astropy==7.2.4
      - astropy-healpix==1.1.3
      - fermipy==1.4.3
      - gammapy==2.0.1
      - healpy==1.19.0
      - matplotlib==3.9.4
      - numpy==1.26.4
      - pydantic==2.14.4
      - pyyaml==6.0.5
      - regions==0.11
      - scipy==1.17.1
      - six==1.17.0
