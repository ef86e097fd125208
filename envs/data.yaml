# Fetching files and building phaseograms. The pins are those of requirements.lock.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - astropy==7.2.4
      - numpy==2.4.6
      - pydantic==2.14.4
      - pyyaml==6.0.5
      - requests==2.34.2
      - scipy==1.17.1
      - tenacity==9.2.1
      - tqdm==4.70.2
      - urllib3==2.8.1
