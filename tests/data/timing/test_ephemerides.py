"""Par and Jodrell Bank files, on simulated photons whose phases are known."""

import re
import shutil
from importlib.resources import files
from types import SimpleNamespace

import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.io import fits
from folding import GLITCHES, TIGHT_ORBIT, WAVES, WIDE_ORBIT
from helpers import edited, folded, microseconds, seeds
from hypothesis import given, settings
from pint import observatory
from simulated_sky import Pulsar, orbit, seconds_at, write_ft1

from twinbeam.data.remote.fetch import Access
from twinbeam.data.timing import references, shortcut
from twinbeam.data.timing.fold import Options, fold_file
from twinbeam.data.timing.piecewise import interpolate
from twinbeam.data.timing.reader import read_ephemeris
from twinbeam.data.timing.timer import Arrivals, Timer
from twinbeam.errors import InputError

# The Sun passes within 1.3° of it in these months, and one of the glitches falls in them.
PULSAR = Pulsar((83.6331, 22.0145), 55950, 56150)
F0 = PULSAR.spin[0]
IFUNC = "SIFUNC 2 0\n" + "".join(
    f"IFUNC{k} {55900 + 30 * k} {0.01 * np.sin(k):.6f} 0\n" for k in range(1, 11)
)


@pytest.fixture(scope="module")
def sky(tmp_path_factory):
    """40,000 photons, every hundredth of them, and the spacecraft's orbit."""
    folder, rng = tmp_path_factory.mktemp("sky"), np.random.default_rng(0)
    phases = rng.normal(0.3, 0.1, 40_000) % 1
    write_ft1(ft1 := folder / "ft1.fits", PULSAR, phases, np.full(phases.size, 1e3), rng)

    def thin(hdus):
        hdus[1].data = hdus[1].data[np.arange(0, phases.size, 100)]

    start = np.arange(seconds_at(PULSAR.first), seconds_at(PULSAR.last), 30)
    columns = [
        ("START", "D", start),
        ("STOP", "D", start + 30),
        ("SC_POSITION", "3E", 1e3 * orbit(start)),
    ]
    table = fits.BinTableHDU.from_columns([fits.Column(*c[:2], array=c[2]) for c in columns])
    table.header.update(EXTNAME="SC_DATA", MJDREFI=51910, MJDREFF=64.184 / 86400)
    table.writeto(folder / "ft2.fits")
    truth = fits.getdata(ft1, "EVENTS")
    return SimpleNamespace(
        ft1=ft1, few=edited(ft1, folder, thin), ft2=[folder / "ft2.fits"], truth=truth
    )


def saved(tmp_path, text, encoding="utf-8"):
    (tmp_path / "ephemeris").write_text(text, encoding=encoding)
    return tmp_path / "ephemeris"


def without(text, *names):
    return "".join(line for line in text.splitlines(True) if line.split()[0] not in names)


def ecliptic():
    where = SkyCoord(*PULSAR.position, unit="deg").transform_to("pulsarecliptic")
    return without(PULSAR.par(), "RAJ", "DECJ") + f"ELONG {where.lon.deg}\nELAT {where.lat.deg}\n"


def in_tcb(declaration):
    """TCB runs faster than TDB by 1.55e-8, and was 65.6 µs ahead of it in 1977."""
    rate, start = 1 + np.longdouble("1.55051979176e-8"), np.longdouble("43144.0003725")
    spin = "".join(f"F{k} {value / rate ** (k + 1)!s}\n" for k, value in enumerate(PULSAR.spin))
    epoch = start + (56000 - start + np.longdouble(65.5645e-6) / 86400) * rate
    rest = without(PULSAR.par(), "F0", "F1", "F2", "PEPOCH", "UNITS")
    return f"{rest}{spin}PEPOCH {epoch!s}\n{declaration.format(epoch=str(epoch))}\n"


def untidy():
    lines = PULSAR.par().replace("e-", "D-").replace(" ", "\t").lower().splitlines()
    return "\r\n".join(["# A comment", "C PX 3", "", *lines, lines[3], "TRES 4 # µs", "NITS 1"])


@pytest.mark.parametrize(
    "make",
    [
        PULSAR.par,
        PULSAR.gro,
        ecliptic,
        untidy,
        lambda: in_tcb("UNITS TCB"),
        lambda: in_tcb("EPHVER 5\nTZRSITE @\nTZRMJD {epoch}"),
        lambda: "PSR B  RA(J2000)  DEC(J2000)\n------\n\n" + PULSAR.gro().replace("\n", "\n\n"),
    ],
    ids=["par", "gro", "ecliptic", "untidy", "TCB", "Tempo2", "gro with a title"],
)
def test_known_phases_come_back(sky, tmp_path, make):
    rows, record = folded(sky.ft1, saved(tmp_path, make(), "utf-16"), tmp_path, sky.ft2)
    assert (record.method, record.warnings, record.substitutions) == ("fast", [], [])
    assert np.abs(microseconds(rows, sky.truth, F0)).max() < 0.5


def test_positions_from_the_photons_alone(sky, tmp_path):
    rows, _ = folded(sky.ft1, saved(tmp_path, PULSAR.par()), tmp_path)
    assert np.sqrt(np.mean(microseconds(rows, sky.truth, F0) ** 2)) < 30


@pytest.mark.parametrize(
    "extra",
    [
        GLITCHES,
        WAVES + IFUNC,
        WIDE_ORBIT + GLITCHES,
        TIGHT_ORBIT.replace("ELL1", "T2"),
        "PMRA -50\nPMDEC 30\nPX 4\nPOSEPOCH 50000\nPLANET_SHAPIRO Y\nDM 57\nNE_SW 4\n"
        "CORRECT_TROPOSPHERE Y\nJUMP -fe L 0.01\nJUMP MJD 56000 56050 0.002\n"
        "TZRMJD 56010.3\nTZRSITE pks\nTZRFRQ 1400\n",
    ],
    ids=["glitch", "wave and ifunc", "wide binary", "tight binary", "radio terms"],
)
def test_the_fast_path_follows_pint(sky, tmp_path, extra):
    path = saved(tmp_path, PULSAR.par() + extra)
    fast, record = folded(sky.ft1, path, tmp_path, sky.ft2)
    exact, _ = folded(sky.few, path, tmp_path, sky.ft2, method="pint")
    assert record.method == "fast"
    assert np.abs(microseconds(fast[::100], exact, F0)).max() < 0.3
    assert microseconds(fast, sky.truth, F0).std() > 10, "the terms have an effect"


def test_a_fast_path_that_errs_is_given_up(sky, tmp_path, monkeypatch):
    light_time = shortcut._light_time
    monkeypatch.setattr(shortcut, "_light_time", lambda *given: light_time(*given) + 2e-6)
    rows, record = folded(sky.few, saved(tmp_path, PULSAR.par()), tmp_path, sky.ft2)
    assert record.method == "pint"
    assert "differs from PINT by 2" in record.warnings[0]
    assert np.abs(microseconds(rows, sky.truth[::100], F0)).max() < 0.5


@given(seeds)
def test_interpolation_through_steps_and_kinks(seed):
    rng = np.random.default_rng(seed)
    times, (step, kink), period = (
        rng.uniform(0, 5e6, 5000),
        rng.uniform(0, 5e6, 2),
        10 ** rng.uniform(3, 8),
    )

    def function(t):
        return 300 * t + np.sin(t / period) + 0.1 * (t > step) + 1e-8 * np.abs(t - kink)

    exact = function(times.astype(np.longdouble))
    assert np.abs(interpolate(function, times, 1e-6) - exact).max() < 5e-5


def test_real_jodrell_rows_join_up_and_leave_their_gaps(public_data):
    [ephemeris] = read_ephemeris(public_data / "ephemerides/crab_all.gro").parts
    assert len(ephemeris.rows) == 432
    days = np.array([40000, 54768.9, 54770, 54771.1, 58950, 59638.9, 59639.1])
    assert ephemeris.covers(seconds_at(days)).tolist() == [0, 1, 0, 1, 0, 1, 0]
    ends = {row.last for row in ephemeris.rows} & {row.first for row in ephemeris.rows}
    joins = seconds_at(np.array([day for day in ends if day > 54682]))
    with references.using(sources := references.Sources(Access(offline=True))):
        timer = Timer(ephemeris.model, sources)
        before, after = (
            ephemeris.fast_phases(timer, Arrivals(joins + side, "geocentre"))
            for side in (-1e-5, 1e-5)
        )
    assert np.median(np.abs((after - before + 0.5) % 1 - 0.5)) < 0.005


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "has no F0"),
        (without(PULSAR.par(), "RAJ", "DECJ"), "has no position"),
        (without(PULSAR.par(), "PEPOCH"), "PEPOCH"),
        (PULSAR.par() + "F0 30\n", "line 11 .F0 30. contradicts line 4"),
        (PULSAR.par() + "PX much\n", "line 11 .PX much. needs a number"),
        (PULSAR.par() + "BINARY NEW\nPB 1\n", "BINARY NEW. is not a model"),
        (PULSAR.par() + "GLF0D2_1 1e-6\n", "GLF0D2_1 1e-6. needs GLEP_1"),
        (PULSAR.par() + IFUNC.replace("SIFUNC 2", "SIFUNC 0"), "SIFUNC 0"),
        (PULSAR.par() + "TZRMJD 56000\nTZRSITE moon\n", "TZRSITE moon. is no telescope"),
        (PULSAR.gro()[:-45], "line 7 is not a whole row"),
        (PULSAR.gro().replace("05 34", "06 34", 1), "lists 2 positions"),
    ],
    ids=lambda value: value[:30] if "\n" not in value else "",
)
def test_unusable_files(tmp_path, text, message):
    with pytest.raises(InputError, match=f"ephemeris: .*{message}"):
        read_ephemeris(saved(tmp_path, text))


def test_what_is_assumed_is_said(sky, tmp_path):
    text = (
        without(PULSAR.par(), "UNITS", "FINISH")
        + "COLOUR 3\nSIFUNC 2\nIFUNC1 56000 0\nIFUNC2 56100 0"
    )
    warnings = "\n".join(folded(sky.few, saved(tmp_path, text), tmp_path)[1].warnings)
    for said in ("read as TDB", "does not know COLOUR", "has no FINISH", "beyond the IFUNC"):
        assert warnings.count(said) == 1


def test_with_a_network_the_par_file_gets_what_it_asks_for(sky, server, tmp_path, monkeypatch):
    """The served kernel is DE421 under another name, and the served clocks are made up."""
    served, address = server
    shutil.copy(files("skyfield_data") / "data/de421.bsp", served / "de999.bsp")
    clocks = {"gps2utc.clk": 0, "pks2gps.clk": 1e-3, "tai2tt_bipm2021.clk": 32.184 + 27e-6}
    for name, seconds in clocks.items():
        (served / name).write_text(f"# A B\n50000 {seconds}\n58000 {seconds}\n60000 {seconds}\n")
    (served / "index.txt").write_text("".join(f"{name} 7 ---\n" for name in clocks))
    monkeypatch.setenv("TWINBEAM_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(observatory, "_gps_clock", None)
    monkeypatch.setattr(observatory, "_bipm_clock_versions", {})
    monkeypatch.setattr(observatory.get_observatory("pks"), "_clock", None)
    asks = "EPHEM DE999\nCLK TT(BIPM2021)\nTZRMJD 56010.3\nTZRSITE pks\nTZRFRQ 1400\n"
    path = saved(tmp_path, PULSAR.par() + asks)

    missing = references.Sources(Access(), [f"{address}/none"], f"{address}/none")
    plain, record = folded(sky.few, path, tmp_path, sources=missing)
    assert (record.kernel, record.clock, len(record.substitutions)) == ("DE421", "TT(TAI)", 3)

    sources = references.Sources(Access(), [f"{address}/none", address], address)
    rows, record = folded(sky.few, path, tmp_path, sources=sources)
    assert (record.kernel, record.clock, record.substitutions) == ("DE999", "TT(BIPM2021)", [])
    assert record.method == "fast"
    assert microseconds(plain, rows, F0) == pytest.approx(np.full(400, 1027), abs=1)
    assert (
        folded(sky.few, saved(tmp_path, PULSAR.par() + "EPHEM DE999"), tmp_path)[1].kernel
        == "DE999"
    )


@given(seed=seeds)
@settings(max_examples=6)
def test_any_spelling_of_a_par_or_jodrell_file_gives_the_same_spin(tmp_path_factory, seed):
    rng, folder = np.random.default_rng(seed), tmp_path_factory.mktemp("spelling")

    def respelt(text, flags):
        lines = []
        for line in text.splitlines():
            words = re.sub(r"(?i)(?<=\d)[ed](?=[-+]\d)", rng.choice(list("eEdD")), line).split()
            words += rng.choice(["", "1", "0 1e-9"]).split() * bool(flags and words[0][0] == "F")
            line = rng.choice([" ", "\t", "   "]).join(words) + rng.choice(["", " ", " # a note"])
            lines += [line] * rng.integers(1, 3) + [rng.choice(["", "# F0 1", "  "])]
        return saved(folder, rng.choice(["\n", "\r\n"]).join(rng.permutation(lines)))

    model = read_ephemeris(respelt(PULSAR.par(), flags=True)).parts[0].model
    assert [model[f"F{k}"].value for k in range(3)] == pytest.approx(PULSAR.spin, rel=1e-15, abs=0)
    clean = read_ephemeris(saved(folder, PULSAR.gro())).parts[0].rows
    assert set(read_ephemeris(respelt(PULSAR.gro(), flags=False)).parts[0].rows) == set(clean)


def test_a_line_repeated_with_another_value_is_refused(tmp_path):
    with pytest.raises(InputError, match="F0"):
        read_ephemeris(saved(tmp_path, PULSAR.par() + "F0 12.5\n"))


def spans(tmp_path, *limits, extra=("", "")):
    """Par files of the one pulsar, each with its own START and FINISH."""
    paths = [tmp_path / f"part{k}.par" for k in range(len(limits))]
    for path, (start, finish), more in zip(paths, limits, extra, strict=True):
        kept = without(PULSAR.par(), "START", "FINISH")
        path.write_text(f"{kept}START {start}\nFINISH {finish}\n{more}")
    return paths


def test_several_files_each_fold_their_own_span(sky, tmp_path):
    paths = spans(tmp_path, (56040, 56120), (55900, 56060), extra=("GLEP_1 50000\nGLPH_1 0.25", ""))
    options = Options(references.Sources(Access(offline=True)), sky.ft2)
    record = fold_file(sky.few, read_ephemeris(paths), tmp_path / "out.fits", options)
    rows, truth = fits.getdata(tmp_path / "out.fits", "EVENTS"), sky.truth[::100]
    truth = truth[truth["TIME"] < seconds_at(56120)]
    expected = truth["PULSE_PHASE"] + 0.25 * (truth["TIME"] > seconds_at(56050))
    assert np.abs(microseconds(rows, expected, F0)).max() < 0.5
    assert record.ephemeris == "part1.par, part0.par"
    assert any("steps by +0.25 from part1.par to part0.par" in text for text in record.warnings)
    with pytest.raises(InputError, match="unclear which holds"):
        read_ephemeris(spans(tmp_path, (55900, 56200), (56000, 56100)))
