"""Counts from arrays and tables, which must come out as they do from files."""

import astropy.units as u
import numpy as np
import pandas as pd
import pytest
from astropy.table import MaskedColumn, QTable, Table
from astropy.utils.masked import Masked
from hypothesis import given
from hypothesis import strategies as st

from twinbeam import InputError, Profile, load_phaseograms

COUNTS = np.random.default_rng(0).poisson(50, 30)
EDGES = np.linspace(0, 1, 31)
CENTRES = (EDGES[1:] + EDGES[:-1]) / 2
FIFTH = np.arange(30) == 4


def assert_same(first, second):
    ours, theirs = first.to_table(), second.to_table()
    assert ours.pformat(max_lines=-1, max_width=-1) == theirs.pformat(max_lines=-1, max_width=-1)


@given(st.integers(0, 1000), st.booleans(), st.booleans())
def test_arrays_tables_and_files_agree(tmp_path_factory, seed, weighted, exposed):
    rng = np.random.default_rng(seed)
    edges = np.append(0, np.cumsum(rng.dirichlet(np.full(30, 20)))) - 0.3
    further = {"variance": 0.4 * COUNTS} if weighted else {}
    if exposed:
        further["exposure"] = np.diff(edges) * rng.uniform(0.9, 1.1, 30)
    table = Table({"Ph_Min": edges[:-1], "Ph_Max": edges[1:], "Counts": COUNTS, **further})
    table.write(path := tmp_path_factory.mktemp("counts") / "band1.csv")
    stored = load_phaseograms(path)
    assert stored.to_table()["counts"].tolist() == pytest.approx(COUNTS)
    assert_same(stored, load_phaseograms(table))
    assert_same(stored, load_phaseograms(table.to_pandas()))
    assert_same(stored, Profile.from_arrays(COUNTS, edges=edges, **further))


def test_the_usual_containers_hold_one_band():
    plain = Profile.from_arrays(COUNTS)
    assert plain.to_table()["phase_min"].tolist() == EDGES[:-1].tolist()
    for counts in (list(COUNTS), pd.Series(COUNTS, dtype="Int64"), COUNTS * u.ct, [COUNTS]):
        assert_same(plain, Profile.from_arrays(counts))
    indexed = pd.DataFrame({"phase": CENTRES, "counts": COUNTS, 0: "x"}).set_index("phase")
    for table in (indexed, QTable({"phase": 360 * CENTRES * u.deg, "counts": COUNTS * u.ct})):
        assert_same(plain, load_phaseograms(table))


def test_a_profiles_own_table_comes_back_with_its_bands_and_its_label(tmp_path):
    counts = [COUNTS.astype(float), 0.3 * COUNTS[:24]]
    profile = Profile.from_arrays(
        counts, [None, 0.1 * COUNTS[:24]], band_names=["raw", "weighted"], simulated=True
    )
    counts[0][:] = 0
    assert profile.to_table()["counts"][:30].tolist() == COUNTS.tolist()
    for stored in (profile.to_table(), profile.to_pandas(), profile.save(tmp_path)):
        assert_same(profile, again := load_phaseograms(stored))
        assert again.simulated
    assert Profile.from_arrays(np.array([COUNTS, COUNTS]), edges=EDGES).bands == ["band1", "band2"]


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ([np.where(FIFTH, np.nan, COUNTS)], "'band1': counts is missing .* row 5"),
        ([np.ma.array(COUNTS, mask=FIFTH)], "counts is missing .* row 5"),
        ([Masked(COUNTS * u.ct, mask=FIFTH)], "counts is missing .* row 5"),
        ([pd.Series(COUNTS, dtype="Int64").mask(FIFTH)], "counts is missing .* row 5"),
        ([[COUNTS, -COUNTS]], "'band2': counts is negative"),
        ([COUNTS / 7], "not a whole number"),
        ([COUNTS / u.s], "counts has the unit 1 / s"),
        ([[[1, 2, [3, 4]]]], "not one row of numbers"),
        ([COUNTS * 1j], "not one row of numbers"),
        ([None], "not one row of numbers"),
        ([[]], "no rows"),
        ([COUNTS[:5]], "has 5 bins"),
        ([np.ones((200, 2))], "Give 1 to 30"),
        ([COUNTS, COUNTS[1:]], "variance has 29 values for 30 bins"),
        ([[COUNTS, COUNTS], COUNTS], "variance: is given for 1 band"),
        ([COUNTS, None, CENTRES], "edges has 30 values for 30 bins of counts. Give 31"),
        ([COUNTS, None, EDGES / 2], "not one turn"),
    ],
)
def test_bad_arrays_get_one_message(arrays, message):
    with pytest.raises(InputError, match=message):
        Profile.from_arrays(*arrays)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (Table({"phase": CENTRES, "cuonts": COUNTS}), "no column counts. Is it cuonts"),
        (Table({"phase": CENTRES, "counts": MaskedColumn(COUNTS, mask=FIFTH)}), "row 5"),
        (Table({"phase": CENTRES, "counts": np.ones((30, 2))}), "not one row of numbers"),
        (pd.DataFrame({"phase": CENTRES, "counts": "many"}), "not one row of numbers"),
        (pd.DataFrame({"phase": CENTRES, "counts": COUNTS, "stat_err": 1}), "'stat_err'"),
        (pd.DataFrame(np.ones((30, 3)), columns=["phase", "counts", "counts"]), "two columns"),
        (pd.DataFrame(), "no column counts"),
        (COUNTS, "use Profile.from_arrays"),
    ],
)
def test_bad_tables_get_one_message(table, message):
    with pytest.raises(InputError, match=message):
        load_phaseograms(table)
