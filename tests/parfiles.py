"""Made-up par files, one for each kind of term, and a few simulated photons to fold with them."""

import io

import numpy as np
from astropy.io import fits
from pint.models import get_model
from simulated_sky import orbit

from twinbeam.data.fits_file import open_fits
from twinbeam.data.remote.fetch import Access
from twinbeam.data.timing.fold import Options, fold
from twinbeam.data.timing.reader import read_ephemeris
from twinbeam.data.timing.references import Sources, using
from twinbeam.data.timing.timer import Arrivals, Timer

OFFLINE = Sources(Access(offline=True))
BASE = (
    "PSRJ J0000+0000; RAJ 17:13:49.53; DECJ +07:47:37.5; F0 218.8118437960826; F1 -4.08e-16;"
    "PEPOCH 56000; DM 15.99; EPHEM DE421; UNITS TDB; TZRMJD 56000.25; TZRFRQ 1400; TZRSITE coe"
)
ELL1 = "BINARY ELL1; A1 11.3; PB 8.68; TASC 56000.1; EPS1 4e-4; EPS2 -7e-4"
SPIDER = "BINARY ELL1; A1 0.8; FB0 4.6e-5; TASC 56000.1; EPS1 1e-5; EPS2 0"
DD = "BINARY DD; A1 32.3; PB 67.8; T0 56010.3; ECC 0.3; OM 176.2"
TIGHT = "BINARY DD; A1 1.415; PB 0.10225; T0 56000.3; ECC 0.0878; OM 87"
DRIFT = "PBDOT 3e-12; XDOT 2e-13; OMDOT 0.02; GAMMA 0.002"
MOVING = "PMRA 49; PMDEC -39; PX 6"
ECLIPTIC = "RAJ; DECJ; LAMBDA 256.668; BETA 30.7; PMLAMBDA 52; PMBETA -34; PX 4"
GLITCH = "GLEP_1 55500.3; GLPH_1 0.3; GLF0_1 2e-5; GLF1_1 -1e-13; GLF0D_1 1e-6; GLTD_1 90"
WAVES = "WAVE_OM 0.004; WAVE1 0.9 -0.5; WAVE2 0.2 0.3; WAVE3 -0.1 0.05"
KNOTS = "; ".join(f"IFUNC{k} {54500 + 200 * k} {np.sin(k):.5f} 0" for k in range(1, 13))
TCB = "UNITS; EPHVER 5"

KINDS = {
    "spin": "F2 1e-26; F4 1e-43",
    "period": "F0; F1; P0 0.004570136527586; PDOT 8.5e-6",
    "braking index": "F0 29.7; F1 -3.7e-10; BRAKE 2.5",
    "TCB": TCB,
    "TCB at the barycentre": f"{TCB}; TZRSITE @",
    "TCB with all": f"UNITS SI; {DD}; {DRIFT}; {GLITCH}; {WAVES}; SIFUNC 2 0; {KNOTS}; {MOVING}",
    "T2 without units": f"UNITS; {DD}; BINARY T2",
    "barycentric TZRMJD": "TZRSITE @",
    "clock": "CLK TT(BIPM2019); TZRSITE pks",
    "PINT's clock": "CLOCK TT(BIPM2019)",
    "planets": "PLANET_SHAPIRO Y",
    "no Shapiro delay": "NO_SS_SHAPIRO",
    "moving": f"{MOVING}; POSEPOCH 50000; PMRV 30",
    "Shklovskii": f"{MOVING}; DSHK 0.5; {DD}",
    "ecliptic": ECLIPTIC,
    "ecliptic, negative PX": f"{ECLIPTIC}; PX -2",
    "south": "RAJ 00:00:01.5; DECJ -00:30:10",
    "glitch": f"{GLITCH}; GLF2_1 1e-22; GLEP_3 56500; GLF0_3 1e-6; GLF0D_3 1e-6",
    "three recoveries": f"{GLITCH}; GLF0D2_1 3e-7; GLTD2_1 300; GLF0D3_1 1e-7; GLTD3_1 900",
    "waves": f"{WAVES}; WAVEEPOCH 55000; WAVE5 0.01 0.02; {DD}",
    "waves by the year": "WAVE_FREQ 0.2; WAVE_SIN1 0.3; WAVE_COS1 0.1; WAVE_COS2 0.2",
    "IFUNC": f"SIFUNC 2 0; {KNOTS}; {DD}",
    "sinc IFUNC": f"SIFUNC 1 0; {KNOTS}",
    "dip": "EXPEP_1 55500; EXPPH_1 1e-3; EXPTAU_1 200; EXPINDEX_1 0",
    "bump": "GAUSEP_1 55900; GAUSAMP_1 1e-3; GAUSSIG_1 200",
    "DM series": "TZRFRQ 350; DMEPOCH 55000; DM1 1e-3; DM2 2e-4; DM_SERIES TAYLOR; DM_S1YR 1e-3",
    "DM powers": "TZRFRQ 350; DMEPOCH 55000; DM2 2e-4; DM_SERIES POLY; FD1 1e-4; FD3 2e-5",
    "DMX": "TZRFRQ 350; DMX_0001 0.01; DMXR1_0001 55990; DMXR2_0001 56010; NE_SW 30",
    "DMMODEL": "TZRFRQ 350; DMMODEL DM 1; DMOFF 55900 0.01 0; DMOFF 56200 -0.02 0",
    "solar wind": "TZRFRQ 100",
    "jumps": "JUMP MJD 55500 56500 0.001; JUMP -fe L 0.002; JUMP FREQ 1000 2000 0.003",
    "ELL1": f"{ELL1}; PBDOT 2.1; XDOT 0.3; EPS1DOT 1e-14; EPS2DOT 0.02; M2 0.5; SINI 0.9999",
    "ELL1, terms that it lacks": f"{ELL1}; OMDOT 0.1; EDOT 1e-14; GAMMA 0.001; XPBDOT 1e-10",
    "FB series": f"{SPIDER}; FB1 3e-19; FB2 -2e-27; FB4 1e-42; PBDOT 1e-10",
    "FB0 with PBDOT": f"{SPIDER}; PBDOT 5e-11",
    "PB with FB1": f"{ELL1}; FB1 1e-20",
    "ORBIFUNC": f"{SPIDER}; SORBIFUNC 2 0; {KNOTS.replace('IFUNC', 'ORBIFUNC')}",
    "ELL1H, H3": f"{ELL1}; BINARY ELL1H; H3 2e-6",
    "ELL1H, H4": f"{ELL1}; BINARY ELL1H; H3 4e-6; H4 3.6e-6",
    "ELL1H, NHARM": f"{ELL1}; BINARY ELL1H; H3 4e-6; H4 3.6e-6; NHARM 9",
    "ELL1H, STIG": f"{ELL1}; BINARY ELL1H; H3 2e-6; STIG 0.9",
    "ELL1k": f"{ELL1}; BINARY ELL1k; OMDOT 4; M2 0.3; SINI 0.9",
    "BT": f"{DD}; BINARY BT; {DRIFT}; EDOT 1e-14; M2 1; SINI 0.9",
    "BT, long and eccentric": "BINARY BT; A1 7138; PB 17000; T0 58069; E 0.978; OM 40",
    "BTX": f"{DD}; BINARY BTX; PB; FB0 8e-6; FB1 -3e-20; FB2 2e-28; XDOT 1e-13",
    "DD": f"{DD}; {DRIFT}; EDOT 1e-14; XPBDOT 1e-11; M2 1.2; SINI 0.99",
    "DDS": f"{TIGHT}; BINARY DDS; OMDOT 16.9; M2 1.25; SHAPMAX 8",
    "DDH": f"{DD}; BINARY DDH; H3 3e-6; STIG 0.8",
    "DDGR": f"{TIGHT}; BINARY DDGR; MTOT 2.587; M2 1.2489",
    "DDK": f"{DD}; BINARY DDK; {MOVING}; KIN 71; KOM 88; M2 0.3; PX 30",
    "DDK, ecliptic": f"{DD}; BINARY DDK; {ECLIPTIC}; KIN 110; KOM 200; M2 0.3; PX 30",
    "MSS": f"{DD}; BINARY MSS; {DRIFT}; X2DOT 0.5; OM2DOT 0.1; SINI 0.6; M2 2",
    "T2 as DD": f"{DD}; BINARY T2; {DRIFT}; PB2DOT 1e-11; DR 1e-6; DTH 1e-5; A0 1e-5; B0 2e-5",
    "T2 as DDK": f"{DD}; BINARY T2; {MOVING}; KIN 71; KOM 30; SINI KIN; M2 0.3; PX 30",
    "T2, wide": f"{DD}; BINARY T2; A1 1296; PB 1237; PMRA -7; PX 0.4; KIN 154; KOM 189",
    "T2 as DDGR": f"{TIGHT}; BINARY T2; MTOT 2.587; M2 1.2489; XOMDOT 0.001",
    "T2 as ELL1": f"{ELL1}; BINARY T2; {MOVING}; KIN 80; KOM 20; SINI KIN; M2 0.4",
    "T2 as ELL1H": f"{ELL1}; BINARY T2; H3 2e-6; STIG 0.9",
    "T2, two companions": f"{DD}; BINARY T2; A1_2 3; PB_2 300; T0_2 56100; ECC_2 0.1; OM_2 20",
}


def par(changes="", base=BASE):
    """Semicolons part the lines. A later one replaces an earlier, and a bare name removes it."""
    lines = {}
    for number, line in enumerate(f"{base};{changes}".split(";")):
        name, _, value = line.strip().partition(" ")
        if lines.pop(name, None) is None or value:
            lines[number if name in ("JUMP", "DMOFF") else name] = line.strip()
    return "".join(f"{line}\n" for line in lines.values() if line)


def write_photons(folder, count=60):
    """An FT1 file from 2008 to 2015, and the rows of an FT2 file around each photon."""
    times = np.sort(np.random.default_rng(0).uniform(2.5e8, 4.5e8, count))
    starts = (times[:, None] + [-40, -10, 20, 50]).ravel()
    clock = {"MJDREFI": 51910, "MJDREFF": 64.184 / 86400, "TIMESYS": "TT", "TIMEREF": "LOCAL"}
    rows = [("START", "D", starts), ("STOP", "D", starts + 30)]
    for name, table, columns in [
        ("ft1.fits", "EVENTS", [("TIME", "D", times), ("PULSE_PHASE", "D", 0 * times)]),
        ("ft2.fits", "SC_DATA", [*rows, ("SC_POSITION", "3E", 1e3 * orbit(starts))]),
    ]:
        columns = [fits.Column(*column[:2], array=column[2]) for column in columns]
        hdus = fits.HDUList([fits.PrimaryHDU(), fits.BinTableHDU.from_columns(columns, name=table)])
        for hdu in hdus:
            hdu.header.update(clock, SIMULATE=True)
        hdus.writeto(folder / name)
    return folder


def phases_of(text, folder, sources=OFFLINE, method="fast"):
    """Of the photons that `write_photons` put in the folder, with the record."""
    (folder / "a.par").write_text(text)
    options = Options(sources, [folder / "ft2.fits"], method)
    with open_fits(folder / "ft1.fits") as file:
        return fold(file, read_ephemeris(folder / "a.par"), options)[1:]


def by_pint(text, folder):
    """The phases of the same photons with PINT as the reader too."""
    seconds = fits.getdata(folder / "ft1.fits", "EVENTS")["TIME"].astype(float)
    with using(OFFLINE):
        model = get_model(io.StringIO(text))
        model.CLOCK.value = "TT(TAI)"  # PINT would correct TZRMJD and the photons alike.
        timer = Timer(model, OFFLINE)
        every = timer.toas(Arrivals(seconds, "spacecraft", 1e3 * orbit(seconds))), timer.reference()
        photons, zero = (model.phase(toas, abs_phase=False).frac.value for toas in every)
    return (photons - zero).astype(float) % 1
