"""Every line of a par file is used, converted, harmless or refused.

tests/deployment/test_tempo2.py holds the same kinds of file to Tempo2 itself.
"""

import subprocess
import sys
from contextlib import suppress

import numpy as np
import pytest
from helpers import DATA, folded, microseconds, seeds
from hypothesis import given
from parfiles import (
    DD,
    DRIFT,
    ELL1,
    GLITCH,
    KINDS,
    KNOTS,
    MOVING,
    SPIDER,
    TIGHT,
    by_pint,
    par,
    phases_of,
    write_photons,
)
from pint.models.wavex import WaveX

from twinbeam.data.timing import shortcut
from twinbeam.data.timing.reader import read_ephemeris
from twinbeam.errors import InputError

CASES = DATA / "cases/par"
F0 = 218.8
ROUND = "EPS1 1e-6; EPS2 2e-6"


@pytest.fixture(scope="module")
def photons(tmp_path_factory):
    return write_photons(tmp_path_factory.mktemp("photons"), 12)


def read(tmp_path, text, overrides=None):
    (tmp_path / "a.par").write_text(text)
    return read_ephemeris(tmp_path / "a.par", overrides)


@pytest.mark.parametrize("name", ["ephver_word", "fb0_pbdot", "jump_mjd", "jump_tel"])
def test_cases_that_mean_the_same(tmp_path, name):
    first, second = (
        folded(CASES / "ft1.fits", CASES / f"{name}{end}", tmp_path)
        for end in (".par", ".same.par")
    )
    assert np.abs(microseconds(first[0], second[0], 205.5)).max() < 0.1
    assert first[1].method == "fast"
    assert any("moves no photon" in text for text in first[1].warnings) == (name == "jump_mjd")


@pytest.mark.parametrize(
    "name", ["ecliptic", "orbifunc", "t2_ell1_kin", "negpx", "btx", "jump_1", "p0"]
)
def test_cases_that_fold(tmp_path, name):
    (fast, record), (exact, _) = (
        folded(CASES / "ft1.fits", CASES / f"{name}.par", tmp_path, method=method)
        for method in ("fast", "pint")
    )
    assert record.method == "fast"
    assert np.abs(microseconds(fast, exact, 205.5)).max() < 0.3


@pytest.mark.parametrize(
    "changes",
    [
        f"{DD}; {DRIFT}; EDOT 1e-14; M2 1.2; SINI 0.99",
        f"{TIGHT}; OMDOT 16.9; DR 1e-4; DTHETA 2e-3",
        f"{DD}; BINARY BT; {DRIFT}",
        f"{DD}; BINARY DDK; {MOVING}; KIN 71; KOM 88; M2 0.3; K96 N",
        f"{ELL1}; {ROUND}; BINARY ELL1H; H3 2e-6; STIGMA 0.9",
        f"{ELL1}; {ROUND}; BINARY ELL1H; H3 4e-6; H4 3.6e-6; NHARMS 7",
        f"{ELL1}; {ROUND}; A1DOT2 1e-20",
        f"{ELL1}; {ROUND}; ORBWAVE_OM 3e-8; ORBWAVE_EPOCH 56000; ORBWAVEC0 1e-4; ORBWAVES0 -2e-4",
        f"{DD}; BINARY BT_piecewise; XR1_0000 55000; XR2_0000 56000; T0X_0000 56010.31",
        "PHOFF 0.3; TZRSITE ssb; WXFREQ_0001 0.003; WXSIN_0001 0.001; WXCOS_0001 0.002",
        "TZRFRQ 400; CM 10; CMEPOCH 56000; TNCHROMIDX 3; NE_SW 8; SWM 1; SWP 2.5",
        f"TZRFRQ 400; DM1 1e-3; DM2 1e-3; DMEPOCH 55000; FD1 1e-4; NE_SW 0; {GLITCH}",
    ],
    ids=lambda changes: changes[-24:],
)
def test_where_pint_has_the_same_terms_it_agrees(photons, changes):
    ours, record = phases_of(text := par(changes), photons)
    assert record.method == "fast"
    assert np.abs(microseconds(ours, by_pint(text, photons), F0)).max() < 0.5


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("F0; F1; P 0.004; PDOT 1.6e-5", "F0 250; F1 -1e-15"),
        ("F0 30; F1 -3e-10; BRAKE 2", "F0 30; F1 -3e-10; F2 6e-21; F3 -1.8e-31"),
        (f"{SPIDER}; FB0; FB 4.6e-5; XDOT 0.2", f"{SPIDER}; A1DOT 2e-13"),
        (f"{DD}; ECC; E_1 0.3; PB; PB_1 67.8; BINARY BT1P", DD),
        (f"{DD}; BINARY BTX; PBDOT 3", f"{DD}; BINARY BT; PBDOT 3e-12"),
        (
            f"{GLITCH}; GLF0D2_1 3e-7; GLTD2_1 300",
            f"{GLITCH}; GLEP_07 55500.3; GLF0D_07 3e-7; GLTD_07 300",
        ),
        ("PEPOCH 2456000.5; RAJ; DECJ; ra 17:13:49.53; dec 7:47:37.5; ELONG 1; ELAT 2; PMRA 0", ""),
        ("TZRSITE 6; EPHVER 5", "TZRSITE tid43"),
        ("TZRFRQ 0; SWM 0; FDDC 1e-3", "TZRFRQ inf"),
        ("TZRSITE 6", "TZRSITE vla"),
        ("TNEF -f x 1.1; DMRES 1e-4; JUMP TEL 8 0.1; DMX 6; PHASE 1 55000; COORD J2000", ""),
    ],
    ids=lambda changes: changes[-20:],
)
def test_spellings_of_one_model(photons, first, second):
    (ours, record), (plain, expected) = (phases_of(par(text), photons) for text in (first, second))
    assert np.abs(microseconds(ours, plain, F0)).max() < 0.1
    assert record.warnings == expected.warnings


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        (f"{ELL1}; OMDOT 0.1; GAMMA 0", "leave out OMDOT, as Tempo2 does here with BINARY ELL1"),
        (f"{SPIDER}; FB1 1e-20; PBDOT 1e-10", "leave out PBDOT"),
        (f"{DD}; FB0 1e-5; FB1 1e-20", "leave out FB0, FB1"),
        ("F1; P1 1e-20", "multiply it by 1e15"),
        ("P0 0.00457", "(P0 0.00457) replaces line 4"),
        ("NE_SW 4; SOLARN0 10", "(SOLARN0 10) replaces"),
        ("TZRSITE @", "free of dispersion"),
        ("FDDC 1e-3; FDDI 4", "leaves out the radio delay of FDDC, FDDI"),
        ("TNShapeletEvent 1 55000 30 2 1e-4", "radio delay of TNShapeletEvent"),
        ("OBSERVER somebody", "does not know OBSERVER"),
        (f"UNITS; {DD}; BINARY T2", "read as TCB"),
    ],
    ids=lambda value: value[-20:],
)
def test_what_is_left_out_is_said(tmp_path, changes, said):
    (warning,) = read(tmp_path, par(changes)).warnings
    assert said in warning


@pytest.mark.parametrize(
    ("changes", "line"),
    [
        ("GLFO_1 1e-6", "GLFO_1"),
        ("F500 1", "F500"),
        ("F1 -4.08(3)e-16", "F1"),
        ("F1 nan", "F1"),
        ("RAJ 17 13 49.5", "RAJ"),
        ("DECJ 91:00:00", "DECJ"),
        ("PMELONG 3", "PMELONG"),
        ("TNShapeletEvent 1 55000 30 0 1e-4", "TNShapeletEvent"),
        ("PMRA2 3", "PMRA2"),
        ("COORD B1950", "COORD"),
        ("UNITS UTC", "UNITS"),
        ("EPHVER new", "EPHVER"),
        ("TZRSITE STL_GEO", "TZRSITE"),
        ("A1 3", "A1"),
        (f"{ELL1}; TASC", "BINARY"),
        (f"{DD}; ECC 1.2", "ECC"),
        (f"{DD}; PB 0", "PB"),
        (f"{DD}; SINI KIN", "SINI"),
        (f"{DD}; BINARY DDGR; MTOT 1; M2 2", "MTOT"),
        (f"{DD}; BINARY BTJ; BPJEP_1 55000", "BPJEP_1"),
        (f"{SPIDER}; SORBIFUNC 1; ORBIFUNC1 55000 0; ORBIFUNC2 56000 1", "SORBIFUNC"),
        ("WAVE1 0.1 0.2", "WAVE1"),
        ("WAVE_OM 0.1; WAVE1 0.1", "WAVE1"),
        (KNOTS, "IFUNC1"),
        (f"SIFUNC 2; {KNOTS}; IFUNC3", "IFUNC4"),
        (f"SIFUNC 2; {KNOTS}; IFUNC3 50000 0", "IFUNC3"),
        ("RAJ; DECJ; ELONG 10; ELAT 10; ECL NONE", "ECL"),
        ("PWEP_1 soon", "PWEP_1"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_refusal_names_the_line(tmp_path, changes, line):
    text = par(changes)
    number = [row.split()[0] for row in text.splitlines()].index(line) + 1
    with pytest.raises(InputError, match=rf"a\.par: (PINT cannot use )?line {number} \({line} "):
        read(tmp_path, text)


def test_an_override_replaces_any_spelling(tmp_path):
    ephemeris = read(tmp_path, par("RAJ; RA 1:00:00"), {"raj": "2:00:00", "JUMP": None})
    assert (ephemeris.position[0], ephemeris.warnings) == (pytest.approx(30), [])


@given(seed=seeds)
def test_a_damaged_file_is_read_or_refused(tmp_path_factory, seed):
    rng = np.random.default_rng(seed)
    lines = par(rng.choice(list(KINDS.values()))).splitlines()
    for row in rng.integers(len(lines), size=2):
        damage = rng.choice(["", "0", "-1", "1e300", "1e-300", "x", "KIN"])
        lines[row] = rng.choice(["", f"{lines[row].partition(' ')[0]} {damage}"], p=[0.3, 0.7])
    with suppress(InputError):
        position = read(tmp_path_factory.mktemp("damaged"), "\n".join(lines)).position
        assert np.isfinite(position).all()


def test_any_error_in_the_fast_path_falls_back(photons, monkeypatch):
    expected, _ = phases_of(par(), photons)
    monkeypatch.setattr(shortcut, "_many", lambda *_: 1 / 0)
    ours, record = phases_of(par(), photons)
    assert record.method == "pint"
    assert "division by zero" in record.warnings[-1]
    assert np.abs(microseconds(ours, expected, F0)).max() < 0.3


def test_an_error_in_pint_names_the_lines(photons, monkeypatch):
    monkeypatch.setattr(WaveX, "wavex_delay", lambda self, *_: [][0])
    with pytest.raises(InputError, match=r"evaluate line 13 \(WXFREQ_0001.*index out of range"):
        phases_of(par("WXFREQ_0001 0.003; WXSIN_0001 0.001; WXCOS_0001 0.002"), photons)


def test_a_missing_clock_is_reported_each_time(photons):
    for _ in range(2):
        assert "TZRSITE parkes" in phases_of(par("TZRSITE 7"), photons)[1].substitutions[0]


NO_SOCKETS = """
import os, sys
def stop(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.gethostbyname", "socket.sendto"):
        print(event, arguments, flush=True)
        os._exit(9)
sys.addaudithook(stop)
from astropy.utils import iers
iers.conf.auto_max_age = -1e5  # As if the leap seconds had expired.
from twinbeam.cli import main
fold = ["fold", sys.argv[1], "--offline", "--out", "out.fits", "--ephemeris"]
print([main([*fold, path]) for path in sys.argv[2:]])
"""


def test_offline_means_no_socket(tmp_path):
    asks = "EPHEM DE436; CLK TT(BIPM2019); TZRSITE ao; JUMP TEL nowhere 0.1; RAJ 0:30:27"
    (tmp_path / "a.par").write_text(par(asks))
    (tmp_path / "b.par").write_text(par("TZRSITE nowhere"))
    files = [CASES / "ft1.fits", CASES / "jump_tel.par", "a.par", "b.par"]
    command = [sys.executable, "-c", NO_SOCKETS, *files]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert run.stdout.endswith("[0, 0, 1]\n"), run.stdout + run.stderr
