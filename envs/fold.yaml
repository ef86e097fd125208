# Selecting and folding photons. The pins are those of requirements.lock.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - astropy==7.2.4
      - jplephem==2.24
      - loguru==0.8.0
      - numpy==2.4.6
      - pint-pulsar==1.1.8
      - platformdirs==4.16.0
      - pydantic==2.14.4
      - pyerfa==2.0.1.5
      - pyyaml==6.0.5
      - requests==2.34.2
      - scipy==1.17.1
      - skyfield-data==7.0.0
      - tenacity==9.2.1
      - tqdm==4.70.2
      - urllib3==2.8.1
