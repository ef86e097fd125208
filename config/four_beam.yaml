# The follow-up paper, Yeung & Saito (2026), arXiv:2604.28000, on its authors' own counts: 17 years
# of unweighted photons from Vela. The files are those of paul-kh-yeung/pulsar-four-beam-model
# (MIT licence).
models: [plsec]
solutions: [published, free]

pulsars:
  vela:
    title: Vela
    published: four_beam
    fit: {pairs: four_beam}
    bands: &bands
      - name: lowest
        emin: 0.06
        emax: 0.15
        credit: &credit Yeung & Saito (2026), paul-kh-yeung/pulsar-four-beam-model (MIT licence)
        file:
          url: https://raw.githubusercontent.com/paul-kh-yeung/pulsar-four-beam-model/8eb8cb656f4fb98aba047316ccb4920273f1b545/data/17yrVelaFermi_Data_0.06-0.15GeV_500.dat
          sha256: 98a3efb1622bae194c690886c23fe2f64285a58b1e7183010bf26335e5463e26
      - name: low
        emin: 0.15
        emax: 0.36
        credit: *credit
        file:
          url: https://raw.githubusercontent.com/paul-kh-yeung/pulsar-four-beam-model/8eb8cb656f4fb98aba047316ccb4920273f1b545/data/17yrVelaFermi_Data_0.15-0.36GeV_500.dat
          sha256: 4d359695ecea335584c544791fce94c104439434985d14db6c1e79008e8eae34
      - name: high
        emin: 0.36
        emax: 0.9
        credit: *credit
        file:
          url: https://raw.githubusercontent.com/paul-kh-yeung/pulsar-four-beam-model/8eb8cb656f4fb98aba047316ccb4920273f1b545/data/17yrVelaFermi_Data_0.36-0.9GeV_500.dat
          sha256: 5469125439e4294429986440030da199e542c4de8e7df8d0f3b5b6e6e1b6a057
      - name: highest
        emin: 0.9
        emax: 3
        credit: *credit
        file:
          url: https://raw.githubusercontent.com/paul-kh-yeung/pulsar-four-beam-model/8eb8cb656f4fb98aba047316ccb4920273f1b545/data/17yrVelaFermi_Data_0.9-3GeV_500.dat
          sha256: bea5953918eb35a1b012c27c41cc2fa6f44d9a3242d1ccf0a92cb008a852dcdf

  # The first paper's model on the same counts. table_same_counts compares the two.
  vela_2025:
    title: Vela, 2025 model
    bands: *bands
