# Fitting and comparing models. The pins are those of requirements.lock.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - arviz-stats==0.8.0
      - astropy==7.2.4
      - dynesty==3.2.0
      - llvmlite==0.50.0
      - numba==0.68.1
      - numpy==2.4.6
      - platformdirs==4.16.0
      - pydantic==2.14.4
      - pyyaml==6.0.5
      - scipy==1.17.1
      - tqdm==4.70.2
