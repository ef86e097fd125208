"""The names in par files that need no arithmetic, after the readers of Tempo2, Tempo and PINT."""

import re

ALIASES = {
    r"(.*_|WAVE|(?:ORB)?IFUNC|FB?|FD|DM)0+(\d+)": r"\1\2",
    r"PSR[JB]": "PSR",
    r"(RA|DEC)": r"\1J",
    r"(PM)?LAMBDA": r"\1ELONG",
    r"(PM)?BETA": r"\1ELAT",
    r"(F|P|FB)": r"\g<1>0",
    r"PDOT": "P1",
    r"DM0": "DM",
    r"NE1AU|SOLARN0": "NE_SW",
    r"TZRFREQ": "TZRFRQ",
    r"E(_\d)?": r"ECC\1",
    r"(A1|ECC|T0|PB|OM)_1": r"\1",
    r"XDOT1?": "A1DOT",
    r"ECCDOT": "EDOT",
    r"SI": "SINI",
    r"VARSIGMA": "STIGMA",
    r"SATJUMP": "JUMP",
}
"""Each is tried in turn on the whole name."""


def _any(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns))


HARMLESS = _any(
    # Comments, and how the fit was run and went.
    r"C|HEAD|TRES|NITS|NTOA|NPRNT|CHI2R?|MODE|WEIGHT|ROBUST|IBOOT|GAIN|(NO)?TRACK|INFO|NDDM",
    r"CONSTRAIN|CONSTRAINT_EFACTOR|AVERAGERES|REFPHS|[NT]SPAN|PHIMIN|DMVAR[12]|DMDATA|DMRES|GLS|PPNGAMMA",
    # Weights and priors for the arrival times.
    r"TN(?!SHAPELET|CHROMIDX).*|ADDTNGLOBALEQ|(T2|DM)?E(FAC|QUAD)\d*|ES?CORR\d*|RNAMP|RNIDX|TDSW.*",
    r"WHITE_NOISE_MODEL|CHROM_INDEX",
    # Corrections to chosen arrival times, which Tempo2's fermi plugin gives to no photon.
    r"JUMP_?\d+|FJUMP|DMJUMP\d*|FD\d*JUMP.*|TOFFSET|PHASE",
    # PINT's clock, which it applies to TZRMJD and the photons alike, and Tempo2 to neither.
    r"CLOCK",
    # Less than 0.1 µs.
    r"CORRECT_TROPOSPHERE|DILATEFREQ|T2CMETHOD|TIMEEPH|EOP_FILE|PLANET_SHAPIRO2",
    # The extent of dispersion windows.
    r"DMX|DMX(EP|F1|F2)_\d+",
    # What catalogues add.
    r"RM\d*|DIST(_.*|1)?|S\d+G?|W[15]0|SPINDX|TAU_SC|ASSOC|SURVEY|TYPE|BINCOMP|NGLT|DATE|OSURVEY",
    r"[JB]?NAME|G[LB]|R(AJ|ECJ)D|DECJD|AGE(_I)?|BSURF(_I)?|B_LC|PMTOT|VTRANS|M(IN|ED)MASS|MASSFN",
)
"""Lines that move no photon's phase."""

SETTINGS = _any(r"PSR|EPHEM|CLK|START|FINISH|PLANET_SHAPIRO|NE_SW|DM.*|FD\d+|TZR.*")
"""Lines that are often added a second time by hand. The last one holds."""

PINT_ONLY = _any(
    r"PW(START|STOP|EP|PH|F[012])_\d+|(DM|CM)?WX(EPOCH|(FREQ|SIN|COS)_\d+)|VLBIA[XYZ]",
    r"SWX(DM|P|R1|R2)_\d+|CMX(R[12])?_\d+|EXPDIP.*|CHROMGAUSS_.*|CMEPOCH|SWEPOCH|NE_SW\d+|SWP",
)
"""Terms that Tempo2 lacks. PINT reads and evaluates them."""

RADIO_ONLY = _any(
    r"CM\d*|CHROMX(R[12])?_\d+|FDD[CI]|SX(R1|R2|ER)?_\d+|WAVDM.*|DMX1_\d+",
    r"NE_SW_(SIN|IFUNC)|_NE_SW|SOLARN0_\d|SWM|CLK_CORR_CHAIN",
)
"""Delays that are not evaluated, and that reach a photon only by way of TZRMJD."""

ORBITAL = _any(
    r"(PB|A1|ECC|T0|OM|TASC|EPS[12]|M2|SINI|GAMMA|(PB|A1|X|E|OM|EPS[12])DOT)(_\d)?|FB\d\d?",
    r"X(PB|OM)DOT|(PB|OM|X|A)2DOT|A1DOT2|LNEDOT|MTOT|SHAPMAX|H[34]|STIG(MA)?|NHARMS?|DR|DTH(ETA)?",
    r"[AB]0|BPP?|KIN|KOM|K96|D_AOP|S?ORBIFUNC\d*|ORBWAVE.*|(XR[12]|T0X|A1X)_\d+|BINARY2",
)

UNSUPPORTED = _any(
    r"BPJ.._\d|AFAC|ORBPX|XDOT\d|T?FBJ_\d+|PAASCNODE|PM(RA|DEC|LAMBDA|BETA|ELONG|ELAT)2|IPERHARM",
    r"DMASSPLANET\d|S?TEL(_.*|[XYZ]\d?)|S?QIFUNC.*|QUAD.*|C?GW.*|NUDOT_.*|TNSHAPELETEVENT|IFUNC.*",
)
"""Terms of Tempo2 or Tempo that would move photons, and that are not evaluated."""
