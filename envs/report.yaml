# Figures, tables and pages. The pins are those of requirements.lock.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - astropy==7.2.4
      - jinja2==3.1.6
      - matplotlib==3.11.2
      - numpy==2.4.6
      - pillow==13.0.0
      - plotly==7.2.0
      - pydantic==2.14.4
      - pylatexenc==2.11
      - pyyaml==6.0.5
      - scipy==1.17.1
      - tabulate==0.10.0
