import csv
import gzip
from itertools import pairwise

import numpy as np
import pytest
from astropy.io import fits
from astropy.table import Table
from helpers import DATA, seeds, write_csv
from hypothesis import given, settings
from hypothesis import strategies as st

from twinbeam.config.pulsar import Band, Pulsar
from twinbeam.data.binned.banding import FAINT_BELOW
from twinbeam.data.binned.lightcurves import read_lightcurve
from twinbeam.data.binned.phaseogram import Phaseogram
from twinbeam.data.binned.phaseogram_files import read_phaseogram, write_phaseogram
from twinbeam.data.binned.polarisation import read_polarisation
from twinbeam.data.binned.pulsation import h_statistic
from twinbeam.data.catalogue.files import band_columns, lightcurve_checksums, lightcurve_file
from twinbeam.errors import InputError
from twinbeam.jobs.sources import from_binned

COUNTS = np.arange(30.0) + 5


def random_phaseogram(seed):
    rng = np.random.default_rng(seed)
    widths = rng.uniform(0.5, 1, 30) if seed % 2 else np.ones(30)
    edges = np.append(0, np.cumsum(widths)) / widths.sum()
    return Phaseogram(
        "Crâb 50%", edges, rng.uniform(0, 9, 30), rng.uniform(1, 2, 30), {"emin_gev": 3}
    )


@given(seed=seeds)
def test_ecsv_round_trip(tmp_path_factory, seed):
    data, path = random_phaseogram(seed), tmp_path_factory.mktemp("ecsv") / "band.ecsv"
    write_phaseogram(data, path)
    back = read_phaseogram(path)
    assert (back.name, back.meta) == (data.name, data.meta)
    assert back.edges == pytest.approx(data.edges, abs=1e-15)
    assert (back.counts.tolist(), back.variance.tolist()) == (
        data.counts.tolist(),
        data.variance.tolist(),
    )


@given(seeds, st.floats(-2, 2))
def test_an_offset_moves_whole_bins(seed, offset):
    data = random_phaseogram(seed)
    moved = data.shifted(offset)
    applied = moved.meta["phase_offset"]
    assert abs(applied - offset) <= np.diff(data.edges).max() / 2 + 1e-9
    old, new = np.argmax(data.counts), np.argmax(moved.counts)
    assert moved.variance[new] == data.variance[old]
    assert (moved.centres[new] - data.centres[old] - applied + 0.5) % 1 == pytest.approx(0.5)


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace(",", ";").upper().encode(),
        lambda text: text.replace(",", "\t").encode(),
        lambda text: ("# " + text.replace(",", "   ")).encode(),
        lambda text: ("My pulsar\n\n" + text.replace("\n", "\n,,\n")).encode(),
        lambda text: "\n".join(text.split()[:1] + text.split()[:0:-1]).encode(),
    ],
    ids=["bom", "utf-16", "semicolons", "tabs", "savetxt", "title and blanks", "reversed"],
)
def test_csv_as_people_save_it(tmp_path, resave):
    path = write_csv(tmp_path / "band.csv", COUNTS)
    path.write_bytes(resave(path.read_text()))
    data = read_phaseogram(path)
    assert (data.name, data.counts.tolist(), data.variance) == ("band", COUNTS.tolist(), None)


def test_two_identical_turns_are_one(tmp_path):
    data = read_phaseogram(write_csv(tmp_path / "b.csv", np.tile(COUNTS, 2), turns=2))
    assert data.counts.tolist() == COUNTS.tolist()
    assert data.edges[[0, -1]].tolist() == [0, 1]


def test_rounded_phases_are_equal_bins(tmp_path):
    rows = [f"{k / 30:.3f},{(k + 1) / 30:.3f},7" for k in range(30)]
    (tmp_path / "b.csv").write_text("\n".join(["phase_min,phase_max,counts", *rows]))
    assert np.diff(read_phaseogram(tmp_path / "b.csv").edges) == pytest.approx(1 / 30)


def test_errors_are_not_silently_ignored(tmp_path):
    path = write_csv(tmp_path / "b.csv", COUNTS, COUNTS)
    path.write_text(path.read_text().replace("variance", "varience"))
    with pytest.raises(InputError, match="varience"):
        read_phaseogram(path)


def test_a_newer_format_is_refused(tmp_path):
    write_phaseogram(random_phaseogram(0), path := tmp_path / "b.ecsv")
    path.write_text(path.read_text().replace("format_version: 1", "format_version: 4"))
    with pytest.raises(InputError, match="Upgrade"):
        read_phaseogram(path)


def test_merged_bands_add_counts_and_variances(public_data):
    path = public_data / "3pc/lightcurves/J0534+2200_3PC_data.fits.gz"
    data, table = read_lightcurve(path, "most", 0.3, None), fits.getdata(path, "GAMMA_LC")[:400]
    # The file's own >100 MeV column is an outside answer for the sum.
    assert data.counts == pytest.approx(table["GT100_WtCnt"] - table["100_300_WtCt"], rel=1e-3)
    parts = [table[f"Unc_{column}"] ** 2 for column in band_columns(0.3, None)]
    assert data.variance == pytest.approx(np.sum(parts, axis=0), rel=1e-6)
    assert data.centres[np.argmax(data.counts)] == pytest.approx(0.07, abs=0.01)


def test_the_band_above_100_mev_has_its_own_error(public_data):
    path = public_data / "3pc/lightcurves/J1125-6014_3PC_data.fits.gz"
    table = fits.getdata(path, "GAMMA_LC")[:25]
    data, wider = (read_lightcurve(path, "all", emin, None) for emin in (0.1, 0.05))
    assert data.variance == pytest.approx(table["Unc_GT100_WtCnt"] ** 2)
    assert wider.variance == pytest.approx(data.variance + table["Unc_50_100_WtCt"] ** 2)
    assert wider.counts == pytest.approx(table["GT100_WtCnt"] + table["50_100_WtCt"])
    assert h_statistic(data) >= FAINT_BELOW


def test_every_3pc_light_curve_reads_as_one_turn(public_data):
    folder = public_data / "3pc/lightcurves"
    bins = {
        read_lightcurve(folder / lightcurve_file(psr), psr, 0.1, None).counts.size
        for psr in lightcurve_checksums()
    }
    assert len(lightcurve_checksums()) == 294
    assert bins == {25, 50, 100, 200, 400, 800}


def test_a_damaged_fits_file(public_data, tmp_path):
    packed = (public_data / "3pc/lightcurves/J0534+2200_3PC_data.fits.gz").read_bytes()
    for name, content in {
        "cut.fits.gz": packed[:9000],
        "cut.fits": gzip.decompress(packed)[:20000],
        "page.fits": b"<html>Not found</html>",
    }.items():
        (tmp_path / name).write_bytes(content)
        with pytest.raises(InputError, match=name):
            read_lightcurve(tmp_path / name, "low", 0.1, 0.3)


@given(
    seed=seeds,
    delimiter=st.sampled_from([",", ";", "\t", "  "]),
    phases=st.sampled_from(["Phase_Min Phase_Max", "PHASE", "phase_min", "phase_center"]),
    turn=st.sampled_from([1, 360]),
    start=st.sampled_from([0, -0.5]),
    turns=st.sampled_from([1, 2]),
    spread=st.sampled_from(["variance", "Error"]),
    commas=st.booleans(),
    above=st.sampled_from(["", "Crab: counts, by phase\n\n", "# phase counts\n", "sep=;\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
@settings(max_examples=150)
def test_any_way_of_saving_gives_the_same_band(
    tmp_path_factory, seed, delimiter, phases, turn, start, turns, spread, commas, above, encoding
):
    rng = np.random.default_rng(seed)
    counts, error = rng.uniform(0, 2000, (2, 30)).round(2)
    bins = rng.permutation(np.arange(30 * turns) + int(30 * start))
    within = {"Phase_Min": 0, "phase_min": 0, "Phase_Max": 1}
    columns = [((bins + within.get(n, 0.5)) * turn / 30).round(4) for n in phases.split()]
    columns += [counts[bins % 30], (error ** (2 if spread == "variance" else 1))[bins % 30]]
    mark = "," if commas and delimiter != "," else "."
    rows = [delimiter.join(str(v).replace(".", mark) for v in row) for row in np.transpose(columns)]
    header = delimiter.join([*phases.split(), "Counts", spread])
    path = tmp_path_factory.mktemp("saved") / "a.txt"
    path.write_text(above + "\r\n".join([header, "", *rows, "# counts by phase", ""]), encoding)
    data = read_phaseogram(path)
    assert data.edges.tolist() == np.linspace(0, 1, 31).tolist()
    assert (data.counts.tolist(), data.variance.tolist()) == (counts.tolist(), (error**2).tolist())


@pytest.mark.parametrize("delimiter", [" ", "\t", ",", ", ", ";"])
def test_two_columns_without_a_header_are_centres_and_counts(tmp_path, delimiter):
    centres = (np.arange(60) + 0.5) / 30
    np.savetxt(tmp_path / "a.dat", np.transpose([centres, np.tile(COUNTS, 2)]), delimiter=delimiter)
    data = read_phaseogram(tmp_path / "a.dat")
    assert (data.counts.tolist(), data.variance) == (COUNTS.tolist(), None)
    assert data.edges == pytest.approx(np.linspace(0, 1, 31))


@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        ("phase,counts", "{start},7", "a bin's start or its centre"),
        ("phase;counts;error", "{degrees};1,234;35", "thousands separator"),
        ("phase;counts;error", "{centre};1,5;35", "one kind of decimal mark"),
        ("phase,counts", "{centre},7.5", "not a whole number"),
        ("phase,counts,error", "{centre},7,-2", "not positive"),
        ("phase,counts,Counts", "{centre},7,8", "two columns for counts"),
        ("phase counts error", "{centre} 7", "fewer values"),
        ("phase,counts", "{uneven},7", "not evenly spaced"),
        ("", "{start} 7", "a bin's start or its centre"),
        ("", "{centre} 7 3", "no header row"),
        ("time rate", "{centre} 7", "no column of phases"),
        ("time level", "{centre} 7", "no header row"),
    ],
)
def test_what_is_ambiguous_is_refused(tmp_path, header, row, cause):
    rows = [
        row.format(start=k / 30, centre=(k + 0.5) / 30, degrees=12 * k + 6, uneven=(k / 30) ** 2)
        for k in range(30)
    ]
    (tmp_path / "a.csv").write_text("\n".join([header, *rows]))
    with pytest.raises(InputError, match=cause):
        read_phaseogram(tmp_path / "a.csv")


@pytest.mark.parametrize("name", ["a.fits", "a.fits.gz", "a.ecsv"])
def test_astropys_tables_with_poisson_errors(tmp_path, name):
    phase = (np.arange(30, dtype="f4") + 0.5) / 30
    Table({"PHASE": phase, "COUNTS": COUNTS, "ERROR": COUNTS**0.5}).write(tmp_path / name)
    data = read_phaseogram(tmp_path / name)
    assert (data.name, data.counts.tolist(), data.variance) == ("a", COUNTS.tolist(), None)


def test_the_2pc_file(public_data):
    path = public_data / "2pc/PSRJ0835-4510_2PC_data.fits.gz"
    table = fits.getdata(path, "GAMMA_LC")
    assert read_phaseogram(path).counts == pytest.approx(table["GT100_WtCounts"], rel=1e-3)
    assert read_lightcurve(path, "top", 3, None).counts == pytest.approx(table["GT3000_WtCounts"])
    with pytest.raises(InputError, match="is empty"):  # The file leaves this column at zero.
        read_lightcurve(path, "top", 10, None)
    with pytest.raises(InputError, match=r"starts at 0\.1 GeV"):
        read_lightcurve(path, "low", 0.05, 0.3)


def test_3pcs_text_form():
    data = read_phaseogram(DATA / "cases/tables/3pc_layout.asc")
    assert (data.counts.size, data.counts[0], data.meta["emin_gev"]) == (25, 150, 0.1)
    assert data.variance[0] == pytest.approx(9.798**2)


@pytest.mark.parametrize("psr", ["J0835-4510", "J0534+2200", "J0030+0451"])
def test_3pcs_text_form_gives_what_its_fits_form_does(public_data, tmp_path, psr):
    source, text = public_data / "3pc/lightcurves" / lightcurve_file(psr), ""
    with fits.open(source) as hdus:
        for table in hdus[1:]:
            text += f"\n\n        {' '.join(table.columns.names)}\n\n"
            for k, (low, high, *rest) in enumerate(table.data.tolist(), 1):
                text += f"{k:7} {low:.3f}  {high:.3f} {' '.join(f'{v:11.4f}' for v in rest)}\n"
    (path := tmp_path / "a.asc").write_text(text)
    band = Band(name="a", emin=0.3, emax=3, file=path)
    pairs = {(0.1, None): read_phaseogram(path), (0.3, 3): from_binned(band, path)}
    for energies, data in pairs.items():
        wanted = read_lightcurve(source, "a", *energies)
        assert data.edges.tolist() == wanted.edges.tolist()
        assert data.counts == pytest.approx(wanted.counts, abs=2e-4)
        assert data.variance == pytest.approx(wanted.variance, rel=1e-3)
    assert read_lightcurve(path, "top", 10, None).variance.min() > 0
    assert Pulsar(lightcurve=str(path)).lightcurve == str(path)


@given(seed=seeds, bins=st.integers(22, 1000), names=st.sampled_from(["min max", "centre"]))
def test_phases_with_few_decimals_are_even_bins(tmp_path_factory, seed, bins, names):
    counts, within = np.random.default_rng(seed).poisson(900, bins), {"min": 0, "max": 1}
    rows = [[f"phase_{name}" for name in names.split()] + ["counts"]]
    for k, count in enumerate(counts):
        rows.append(
            [f"{(k + within.get(n, 0.5)) / bins:.3f}" for n in names.split()] + [str(count)]
        )
    (path := tmp_path_factory.mktemp("rounded") / "a.txt").write_text(
        "\n".join(map(" ".join, rows))
    )
    data = read_phaseogram(path)
    assert data.edges.tolist() == np.linspace(0, 1, bins + 1).tolist()
    assert data.counts.tolist() == counts.tolist()


def test_bins_whose_counts_follow_their_widths_stay_uneven(tmp_path):
    edges = np.linspace(0, 1, 31).round(2)
    rows = [f"{low},{high},{1e4 * (high - low):.0f}" for low, high in pairwise(edges)]
    (tmp_path / "a.csv").write_text("\n".join(["phase_min,phase_max,counts", *rows]))
    assert read_phaseogram(tmp_path / "a.csv").edges == pytest.approx(edges)


@pytest.mark.parametrize(
    "units", ["turns,turns,ct", "[1],[1],[ct/bin]", ",,cts", "1,1,1/bin", "-,-,-"]
)
def test_a_row_of_units(tmp_path, units):
    path = write_csv(tmp_path / "a.csv", COUNTS)
    path.write_text(path.read_text().replace("\n", f"\n{units}\n", 1))
    assert read_phaseogram(path).counts.tolist() == COUNTS.tolist()


@given(
    seed=seeds,
    marks=st.sampled_from([",.", ".,", " .", " ,", "'.", "\u202f,", "\u00a0."]),
    delimiter=st.sampled_from([",", ";", "\t"]),
    decimals=st.sampled_from([0, 2, 3]),
)
@settings(max_examples=80)
def test_thousands_separators(tmp_path_factory, seed, marks, delimiter, decimals):
    counts = (10 ** np.random.default_rng(seed).uniform(2, 3 + seed % 5, 25)).round(decimals)
    rows = [(f"{k / 25:.3f}", *[f"{v:,.{decimals}f}"] * 2) for k, v in enumerate(counts)]
    path = tmp_path_factory.mktemp("grouped") / "a.csv"
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.writer(stream, delimiter=delimiter)
        writer.writerow(["phase_min", "counts", "variance"])
        writer.writerows([cell.translate(str.maketrans(",.", marks)) for cell in r] for r in rows)
    assert read_phaseogram(path).counts.tolist() == counts.tolist()


def test_the_real_table_of_geminga(public_data):
    data = read_phaseogram(public_data / "geminga_unweighted_100bins.csv")
    assert (data.counts.size, data.counts.sum(), data.variance) == (100, 404_877, None)


def test_units_that_would_be_misread_are_refused(tmp_path):
    (path := tmp_path / "a.csv").write_text("phase,angle_deg\nturns,rad\n0.1,1\n0.2,2")
    with pytest.raises(InputError, match="radians"):
        read_polarisation(path)
    path.write_text("phase_min,counts,error (%)\n0,5,10\n0.5,5,10")
    with pytest.raises(InputError, match="percent"):
        read_phaseogram(path)
