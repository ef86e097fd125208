# The public files that the tests read, besides 3PC's. `make test-data` puts them in tests/public.
# Under each address is a file's path there, with its SHA-256. `source` is its name at the address,
# where that differs. A file with an `edit` is made from its source by public_files.py.

# The second pulsar catalogue (Abdo et al. 2013; CC0).
https://raw.githubusercontent.com/gammapy/gammapy-data/fbafe93016c65778594289fc1127ca25a6e7d742/catalogs/fermi/2PC_auxiliary/:
  2pc/PSRJ0835-4510_2PC_data.fits.gz: a82ee0330a6351ad838cc665fc811a5c2452d0ad6026454b6723b44f6ae6c194

# GammaLib's test data: a week of the Crab in Pass 7, and a Tempo2 file in TCB.
https://raw.githubusercontent.com/gammalib/gammalib/1b3d73e10fdf042ee24823c946712b49479737e2/:
  photons/crab_ft1.fits.gz:
    source: inst/lat/test/data/p7v6/ft1.fits.gz
    sha256: 12a679e6364e4687e6268c08dfaa2515f2f6d8aadb483443b8e910456155c4cf
  photons/crab_ft2.fits.gz:
    source: inst/lat/test/data/p7v6/ft2.fits.gz
    sha256: 7ce56ad98a6e13fe94fb703db362dadb8666961cd1841ada86345c4689c3ad52
  ephemerides/crab_2008.par:
    source: test/data/ephem_crab_tempo2.par
    sha256: 056d464de82e0a107caeb2f83c175d122ded3b5a3c862e1f205a0ef5af5e8bd4

# Jodrell Bank's monthly ephemeris of the Crab (Lyne, Pritchard & Graham-Smith 1993), to March 2022.
https://raw.githubusercontent.com/alvmas/LST_pulsar_analysis_school/ef609d720aa7ec4190d51b533e4106e4e11d777b/:
  ephemerides/crab_all.gro:
    source: all.gro
    sha256: 25ccf710c1fe761acb8e5506b6f90cd76b2a95e607960c5c1fa6280f27c638b3

# 90 days of Geminga, before and after gtbary.
https://raw.githubusercontent.com/pviscone/timing-geminga/e20f10f12d21af8cbf0e7b31cda6b349811b40e1/data/:
  photons/geminga_ft1.fits:
    source: PSRJ_Geminga_3deg_100mev_tt.fits
    sha256: ed4ddebe49f2f0d56e0574470dc172ccb84d7acc31c219ae43f4ad60379e1c90
  photons/geminga_barycentred_ft1.fits:
    source: PSRJ_Geminga_3deg_100mev_bary.fits
    sha256: abde9e706fea73a038f4f287a0d7975da7c2db82105b6fbf4236f59f472f7384

# Geminga's raw counts above 1 GeV. They are published only as an array that a notebook prints.
https://raw.githubusercontent.com/fermiPy/fermipy-extra/9f887c4b3f0874ca32ead48a8a15b0038161b053/notebooks/:
  geminga_unweighted_100bins.csv:
    source: phase_analysis.ipynb
    source_sha256: 07a91a08fcca7fe4ec1e11a54cc3415d303e93f00050dbb2201296a823e28c33
    edit: printed_histogram
    sha256: 7a19dada91d924f720826945e5e2815a4698ee3eaaf7d37a8aae97f9426e9713

# PINT's test data (BSD). Six par files lose the comments that say who made them, where and when.
https://raw.githubusercontent.com/nanograv/PINT/d98e4ebde7086b62706e90da146ad69755d46cff/tests/datafile/:
  photons/J0030+0451_w323_ft1.fits:
    source: J0030+0451_w323_ft1weights.fits
    sha256: c0c97008e49b7fc7431bd304bc962b27a8ec05c944d9b132f61b057108e9939c
  photons/J0030+0451_w323_ft2.fits:
    source: lat_spacecraft_weekly_w323_p202_v001.fits
    sha256: 42da698161538d830e63a448a7a7c1c1c61a3287421c15b8f2c7970c5fe5a516
  ephemerides/J0030+0451.par:
    source: PSRJ0030+0451_psrcat.par
    sha256: e9f3d1f8bbd91614ac469ac25cdbf7e7ffd0e3bf2d1d1fedbe0e13d9e15c2a87
  par_corpus/0737A_latest.par: 696f34ce279800421c0e3036379f9f9572e22d20fae2612393b53597844f5c5c
  par_corpus/2145_swfit.par:
    source_sha256: aaf665dcbcb202563bd5c716c0b4c4c33d7b56e58d879ad6e89f0b988d0a888f
    edit: without_authors
    sha256: e48b8ea39c6e36a37b7a37b6075d62257eec42f772e6583637056f453bf5ca54
  par_corpus/B1855+09_NANOGrav_12yv3.wb.gls.par: a8130c74c24d1609c860fe90046803ce2d431a2dedacb905efb8a40b4b868d5b
  par_corpus/B1855+09_NANOGrav_9yv1.gls.par: 2b9666eebbcb924226e87e716fe1a7337203607e6ad9d25d462f70f65cb7916a
  par_corpus/B1855+09_NANOGrav_dfg+12_DMX.par: f10a6670d87fded61bbb65a7a261d167012753b6f2560fd200ff33bff83044b7
  par_corpus/B1855+09_NANOGrav_dfg+12_TAI.par: cbce05a1170beb2a274491be3e126a380ed6b5a832fb60ef038f5074630c8f99
  par_corpus/B1855+09_NANOGrav_dfg+12_TAI_FB90.par: f55067e9c444b11900ca6f35ec8b01417817ea69466e92507aa9e1b941913840
  par_corpus/B1855+09_NANOGrav_dfg+12_modified.par: 908d41951258d1062ba776c2a755e2ba064309343c872131269e90c4116f6456
  par_corpus/B1855+09_NANOGrav_dfg+12_modified_DD.par: 795cebb2b58a3804f34d6db8bf90e0393464af68134917ca07fa0982b297b4ea
  par_corpus/B1855+09_polycos.par: 31d787064ad1a608df1f314269e6d7b7b36426fa1c62ed454ecaea06bbb9b9f6
  par_corpus/B1937+21.basic.par: 3102605885b8407b0852002b2b564617f4e7243ce7872aa67e618839cb772774
  par_corpus/B1953+29_NANOGrav_dfg+12_TAI_FB90.par: 97c0ca8a5146b15ac748a1060fe7f4eacea27877ed37598328e7580efe6d095f
  par_corpus/J0023+0923_NANOGrav_11yv0.gls.par: 6215cd3b41dc6659dbcce181a10b3b7a724bd6a3e24c72e37e66dfa815e00f2e
  par_corpus/J0023+0923_ell1_simple.par: f811b6f937f9066a54030f4fdedd449affe2d6499d8f6f5371b3bbc954e2befa
  par_corpus/J0030+0451.mdc1.par: 0a1eccab79a117d53fe94877732b0a8d16c19c96046dcb2eb1895a44515ed62b
  par_corpus/J0030+0451_post.par:
    source_sha256: ce56cf376cf4c18ff9090edb3a37fef7ec1ea94eaf72dc188539df9f8a859805
    edit: without_authors
    sha256: 811832e2877bd7c269a3a565956c80d047a6a9d88edd2cb086e1a8756508b4b9
  par_corpus/J0437-4715.par: d82dae46d5f33dc567a482ab02474e212e6a475817520652475e92b9787f3b2a
  par_corpus/J0613-0200_NANOGrav_9yv1.gls.par: c8607f6248d0f6a6fdde8502db4b1bbf2f82d364cd13bb42c4aa7dae326658f7
  par_corpus/J0613-0200_NANOGrav_9yv1_ELL1H.gls.par: b75f70dad240b954c3928451555084f37aaa2b99644ad4f74e9ae022ba6b737b
  par_corpus/J0613-0200_NANOGrav_9yv1_ELL1H_STIG.gls.par: 86dcd241e4d8b470d8f8f35a22adcc6c325a5d7c07d3450f0c65557307672cc6
  par_corpus/J0613-0200_NANOGrav_dfg+12_TAI_FB90.par: 1cd4dd1660cf8798a01667a887d948c9de129775fe277d2395298c8a5bb5df1b
  par_corpus/J1048+2339_orbwaves.par: de209032d3311a1daca68017a6f0fb9917015d0c4eaa4a2d52eb598332969cac
  par_corpus/J1048+2339_orbwaves_DD.par: b206000d0b5dd27a4db36e4060704f37fef947a721f4d50d0d3645bc68d9a759
  par_corpus/J1513-5908_PKS_alldata_white.par: 7a5ca176b1cbabfa6a199eb8bf8e93c0d19c458179e038267775afa15e5664ea
  par_corpus/J1600-3053_test.par: c19d889dea7491cc0615b17b11a48fc935c37961e21ff638ec32e0424776e8ec
  par_corpus/J1614-2230_NANOGrav_12yv3.wb.gls.par: c80540d03015023512e83dcae8d68886606f1b6e126277ed4a0226c3153062ba
  par_corpus/J1643-1224_NANOGrav_9yv1.gls.par: b7d2c664e3f4e21a453e6ed12d6ce5e06cad8f9c25b5f2c6981419d66bb4110e
  par_corpus/J1713+0747_NANOGrav_11yv0.gls.par: 64e4e595f0d06a2d43a2c93f08426dd3160012fa9b99d37b5ce7a698dd55c570
  par_corpus/J1713+0747_NANOGrav_11yv0_short.gls.ICRS.par:
    source_sha256: aff6471790458722107ed94775d48bb53a7bd63f01224d5d825443e2336b6880
    edit: without_authors
    sha256: b6b415245eecd938c0b6a126b6656a0f0d7b6c2b8a061d6b9d41b74db636d0ce
  par_corpus/J1713+0747_NANOGrav_11yv0_short.gls.par: 0db09848719eaa0c9894178fff326566a0017edd0e776feac2850695ea85b47e
  par_corpus/J1713+0747_ddk_simple.par: af7f8807a35d100a69ab6b7cdeaacc795a4607b440410ae321ca7c70416b57e6
  par_corpus/J1713+0747_small.gls.par: 2d2263bc63fc94a17e1b5129dad6a7644510c0de01ee532bf6ee627723852b96
  par_corpus/J1737+0811_bt_simple.par: 6a21bc21052fc6c0337bf62df15e01b861b96930e8de2c6e16838eef53eaec88
  par_corpus/J1744-1134.basic.ecliptic.par: 354f898b6bbc9183bfc9ba6ffb371f4bf26d96e1ba04b8427aaf64bac1eb983e
  par_corpus/J1744-1134.basic.par: 5fb77f829ea8d6eeac4cfa8a448415662df66a6e723de2be1fe722b484401571
  par_corpus/J1744-1134.basic2.par: 3c01c997d078ee65f2414f556a3d40e74e1a9f6d5330f7c98d9a699a3fbfdc2f
  par_corpus/J1744-1134.t1.par: 9c0a5197996c085ed655ad15f677a35e57516f337e42d04399e7d82de5d9f034
  par_corpus/J1853+1303_NANOGrav_11yv0.gls.par: 8cd12492b7c6be644ffb9f052a064b0c89f2d97f32d06ae309445ef22efa67a5
  par_corpus/J1909-3744.NB.par:
    source_sha256: cc23ab8adf24335b9400573270162118439912b285d8b837d6703b36b8a69773
    edit: without_authors
    sha256: 99141babd0d463602f0259b721146c24213727569420511f14e6234d1833420a
  par_corpus/J1923+2515_NANOGrav_9yv1.gls.par: 8ebc52d71a8cbfc941f72368da04b468762428e2f0af21f2bbcd931f9bfca7e3
  par_corpus/J1955+2908_dd_simple.par: af149a95ed51237e84fd64419937fb9db70a280cc1217cd367de389f8657892b
  par_corpus/J1955dd.par: da6d170924ef8fd8f2248dfed4e3e8ca27152246bdb3f3fef4259619213c21d7
  par_corpus/J2229+2643_dm1.par: 5ff331959c3b9a1c5e6843e058f104913467093146aaa2977e674f35f9c81e63
  par_corpus/J2317+1439_ell1h_simple.par: a2e803f068fc1528eabe02d51c82b41973aacd9f91f0ff4f71aa31934c7e188d
  par_corpus/NGC6440E.par: 3109cc9568ce3ccd51a34fcc3a963e8c7d064acad5bbc5cd580a436019d833d3
  par_corpus/NGC6440E_PHASETEST.par: 8db9a5e4ec8b485a3d40f27ebd8ee2ac080e1ca9a03f1ec6c70eb18567e2855e
  par_corpus/PSRJ0030+0451_psrcat.par: e9f3d1f8bbd91614ac469ac25cdbf7e7ffd0e3bf2d1d1fedbe0e13d9e15c2a87
  par_corpus/PSR_J0218+4232.par: 75aa63bfe0e5b1670c162ea650e85a36b8678ee99a14652b72f106c4d490bcd6
  par_corpus/ecorr_fit_test.par:
    source_sha256: 9825f736dbec125a8746782c53e5d8f0f58e3cd3088d480afb9833346f570890
    edit: without_authors
    sha256: 5350f7e1a2244e6aac33458d926f39ab3acd35b4c6ae0867208476d0b499766a
  par_corpus/j0007_ifunc.par: 54ec311987de3ed32775f7b8c0c4f9e76258c0bd17ed6d834b1528234c0ab294
  par_corpus/ngc300nicer.par: 4e8a7072e67dbb2c97c2f1199f1b7c56029d8e4143222268a8c63be1bada5542
  par_corpus/ngc300nicernoTZR.par: 882025c32aa233902f9a4815924f1e041be6f54c0a2a799044b4d6adec01525c
  par_corpus/piecewise.par: 33272afd1ee94398e7b6e9906ed32e73d1bc664c627dfcb2c48eae31200dbdb4
  par_corpus/piecewise_twocomps.par: b75b56d701f34c14001905f59baf410be2b20e0955b79e8cf942f7ac3e773aeb
  par_corpus/prefixtest.par: 14255db5061f77c5beeb99c6c99d81a9cf247b56ad32b0dada9c0f7c370615f0
  par_corpus/sgr1830.par: 907bd2d6fdf95cc2187a8dc43353c6bb18fb07e9d8f7a38f2cce1ef0de1392c3
  par_corpus/sim_wb_dmgp.par:
    source_sha256: f4ccc963992e906dfe03a465191bb9ec8fc01a7c36d2defe28da534b5e1e3e1d
    edit: without_authors
    sha256: 9208b515579dcbd6d2ae6bc5ea0990467ec44b7e48ee6d12a9915f22e59d5e70
  par_corpus/slug.par: a1a43bd09682b4f4d848d62e12600e0b3d9c3ca69d06186bfa59aa60dc17c16d
  par_corpus/test_FD.par: dd1d424c5a8bd9a27ed7a05c0dc7c6286b03831f67f4867c9cc2b86bae1d53f7
  par_corpus/test_par_read.par: e83ebc601c9bf45ba2d7fbdfbb39752411d7ce7a61242ab474267ddcbda5a86d
  par_corpus/testtimes.par: 1a17f8b3ee88e3b4b039964ad42ecacb76b7d49d262d9b67fb4e2b4d6e65b708
  par_corpus/vela_wave.par: dd8c04c9099c583096e112e5083551f3f8ef374e8c27ac02e2a4c76beb083bf6
  par_corpus/withpn.par: f70414e99dc5fe6c26ee15f9970b1204092041aefb55da9ee98e1d4028fd3e85

# 17 years of Vela, from Yeung & Saito (2026; MIT licence).
https://raw.githubusercontent.com/paul-kh-yeung/pulsar-four-beam-model/8eb8cb656f4fb98aba047316ccb4920273f1b545/data/:
  vela_17yr/17yrVelaFermi_Data_0.06-0.15GeV_500.dat: 98a3efb1622bae194c690886c23fe2f64285a58b1e7183010bf26335e5463e26
  vela_17yr/17yrVelaFermi_Data_0.15-0.36GeV_500.dat: 4d359695ecea335584c544791fce94c104439434985d14db6c1e79008e8eae34
  vela_17yr/17yrVelaFermi_Data_0.36-0.9GeV_500.dat: 5469125439e4294429986440030da199e542c4de8e7df8d0f3b5b6e6e1b6a057
  vela_17yr/17yrVelaFermi_Data_0.9-3GeV_500.dat: bea5953918eb35a1b012c27c41cc2fa6f44d9a3242d1ccf0a92cb008a852dcdf

# The Crab's optical polarisation (Słowikowska et al. 2009), from ximpol (GPL-3).
https://raw.githubusercontent.com/lucabaldini/ximpol/fa8ac8ed43a46e247acbd33f7b03b2d57585769e/ximpol/config/ascii/:
  polarisation/Crab_Polarization_Angle.txt: 6d16dd986f068abc0915b78c837ae8db3216daa737b2760c0bafedc875c44989
