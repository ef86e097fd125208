# A catalogue's fits and figures. The pins are those of requirements.lock.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - arviz-stats==0.8.0
      - astropy==7.2.4
      - dynesty==3.2.0
      - jinja2==3.1.6
      - llvmlite==0.50.0
      - matplotlib==3.11.2
      - numba==0.68.1
      - numpy==2.4.6
      - pillow==13.0.0
      - platformdirs==4.16.0
      - plotly==7.2.0
      - pydantic==2.14.4
      - pylatexenc==2.11
      - pyyaml==6.0.5
      - scipy==1.17.1
      - tabulate==0.10.0
      - tqdm==4.70.2
