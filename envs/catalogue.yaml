# Fitting and comparing models. The pins are those of requirements.lock.
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - astropy==8.0.3
      - filelock==4.7.0
      - llvmlite==0.50.0
      - numba==0.68.1
      - numpy==2.5.5
      - platformdirs==4.16.0
      - pyyaml==6.0.5
      - scipy==1.18.1
      - tqdm==4.70.2
