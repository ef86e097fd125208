"""Event lists whose phases, good times, keywords or classes are not what they seem."""

import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.io import fits
from astropy.units import deg
from eventlists import binned, counted, event_list, pulsed, table
from helpers import DATA, seeds
from hypothesis import given
from hypothesis import strategies as st

from twinbeam.data.fits_file import open_fits
from twinbeam.data.photons.selection import Cuts, select, write_selection
from twinbeam.data.photons.selection_notes import read_selection
from twinbeam.data.photons.subspace import Coverage, confirmed, coverage
from twinbeam.errors import InputError

CASES = DATA / "cases/events"
PHASES = pulsed(1000)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "a.fits"


def test_tempo2_marks_no_phase_with_minus_one():
    [data], said = counted(CASES / "phase_minus_one.fits")
    [same], quiet = counted(CASES / "phase_minus_one.same.fits")
    assert (data.counts.tolist(), quiet) == (same.counts.tolist(), "")
    assert "100 of 1000 photons (10%) are dropped: they have no phase (PULSE_PHASE is -1)" in said


@pytest.mark.parametrize("start", [0, -0.5, -1])
@pytest.mark.parametrize(
    ("marker", "count"),
    [
        *(
            (marker, count)
            for marker in (-1, -99, 9999, 1e30, np.nan, -np.inf)
            for count in (1, 990)
        ),
        *((marker, count) for marker in (0, 1) for count in (3, 990)),
        (-9.9, 1),
        (0.5, 40),
    ],
)
def test_markers_go_and_phases_wrap(path, start, marker, count):
    phases = PHASES + start
    phases[:count] = marker
    found = select([event_list(path, PULSE_PHASE=phases)], Cuts(), phases=True)
    assert found.columns["PULSE_PHASE"] == pytest.approx(phases[count:] % 1)
    assert found.removed["no_phase"] == count
    assert f"{count} of 1000 photons" in found.warnings[0]


def test_several_markers_among_rounded_phases(path):
    phases = pulsed(50_000).round(3)
    phases[:3000], phases[3000:3010], phases[3010:3020] = 0.0, -1, np.nan
    found = select([event_list(path, count=50_000, PULSE_PHASE=phases)], Cuts(), phases=True)
    assert found.removed["no_phase"] == 3020 + np.sum(phases[3020:] == 0)
    assert "takes only 1000 values" in found.warnings[0]
    assert "PULSE_PHASE is 0 or -1 or not a number" in found.warnings[1]


@given(seeds, st.sampled_from([2, 3, 5, 16]), st.sampled_from([30, 1000, 30_000]))
def test_a_sharp_pulse_at_zero_is_no_marker(tmp_path_factory, seed, decimals, count):
    rng = np.random.default_rng(seed)
    phases = np.where(rng.random(count) < 0.7, rng.normal(0, 0.015, count), rng.random(count))
    column = {"format": "E", "array": phases.round(decimals) % 1}
    path = event_list(tmp_path_factory.mktemp("e") / "a.fits", count=count, PULSE_PHASE=column)
    assert "no_phase" not in select([path], Cuts(), phases=True).removed


def test_an_integer_column_with_a_null_value(path):
    stored = (PHASES * 30000).astype(np.int16)
    stored[:2] = 7
    event_list(path, PULSE_PHASE={"format": "I", "array": stored, "null": 7})
    fits.setval(path, "TSCAL3", value=1 / 30000, ext=1)
    assert select([path], Cuts(), phases=True).removed["no_phase"] == np.sum(stored == 7)


@pytest.mark.parametrize(
    "phases",
    [0 * PHASES, 0 * PHASES - 1, 0 * PHASES + 0.37, np.nan * PHASES, 1e-9 * PHASES,
     -PHASES.round(), np.floor(32 * PHASES), 1e4 * PHASES],
)  # fmt: skip
def test_columns_that_hold_no_phases(path, phases):
    event_list(path, PULSE_PHASE=phases, T2PHASE=PHASES)
    with pytest.raises(InputError, match=r"a\.fits: .*PULSE_PHASE.*name T2PHASE as phase_column"):
        counted(path)
    assert counted(path, phase_column="t2phase")[0][0].counts.tolist() == binned(PHASES)


def test_one_unphased_file_among_others(path):
    with pytest.raises(InputError, match="has no phases: PULSE_PHASE is always 0"):
        counted(CASES / "phase_all_zero.fits")
    [data], said = counted([CASES / "phase_all_zero.fits", CASES / "phase_minus_one.same.fits"])
    assert data.counts.sum() == 900
    assert "phase_all_zero.fits: 1000 of 1000 photons are dropped" in said


@pytest.mark.parametrize(
    ("column", "warning"),
    [
        ({"array": 360 * PHASES, "unit": "deg"}, ""),
        ({"array": 2 * np.pi * PHASES, "unit": "radian"}, ""),
        ({"array": 360 * PHASES}, "in degrees"),
        ({"array": np.angle(np.exp(2j * np.pi * PHASES))}, "in radians"),
        ({"array": PHASES + np.arange(1000) % 2}, ""),
        ({"array": PHASES + 300 * np.arange(1000)}, ""),
    ],
)
def test_angles_and_counts_of_turns(path, column, warning):
    [data], said = counted(event_list(path, PULSE_PHASE=column))
    assert data.counts.tolist() == binned(PHASES)
    assert warning in said if warning else not said


def test_phases_that_were_cut_to_the_pulse(path):
    assert "spans only 0.30 of a turn" in counted(event_list(path, PULSE_PHASE=0.3 * PHASES))[1]


def test_a_stale_table_of_good_times_reaches_the_record(tmp_path):
    [data], said = counted(CASES / "stale_gti.fits")
    assert data.counts.sum() == 45
    assert "855 of 900 photons (95%) are dropped: the file's own GTI table contradicts" in said
    assert "gti: false" in said
    [data], quiet = counted(CASES / "stale_gti.fits", gti=False)
    assert (data.counts.sum(), quiet) == (900, "")
    record = tmp_path / "selection.json"
    write_selection(select([CASES / "stale_gti.fits"], Cuts()), tmp_path / "b.fits", record)
    assert read_selection(record).sentences == [said]
    old = '"files": [], "read": 0, "removed": {}, "kept": 0, "warnings": ["old"]'
    record.write_text(f'{{"format_version": 1, {old}}}')
    assert read_selection(record).sentences == ["old"]


@pytest.mark.parametrize("ends", [[], [1.0], [np.nan]])
def test_good_times_that_hold_no_photon(path, ends):
    event_list(path, more=[table("GTI", {"START": np.array(ends), "STOP": np.array(ends)})])
    with pytest.raises(InputError, match=r"no photon is left.*gti: false"):
        counted(path)


@pytest.mark.parametrize("names", [("GTI", "GTI"), ("STDGTI01", "STDGTI02")])
def test_all_tables_of_good_times_count(path, names):
    spans = ({"START": [3e8 + start], "STOP": [3e8 + start + 2995]} for start in (0, 3000))
    event_list(path, more=[table(*pair) for pair in zip(names, spans, strict=True)])
    assert counted(path)[0][0].counts.sum() == 600


def test_many_spoilt_files_get_a_few_lines(tmp_path):
    for k in range(1, 7):
        phases = np.where(np.arange(1000) < 100 * k, -1, PHASES)
        event_list(tmp_path / f"w{k}.fits", PULSE_PHASE=phases, TIME=1e8 * k + np.arange(1000))
    lines = counted(tmp_path / "w*.fits")[1].splitlines()
    assert [line[:12] for line in lines] == ["w6.fits: 600", "w5.fits: 500", "w4.fits: 400"]
    assert lines[-1].endswith("(and likewise 3 more)")


def test_other_default_cuts_that_take_most_photons(path, tmp_path):
    energies = np.where(np.arange(1000) < 700, 60.0, 500)
    assert (
        "700 of 1000 photons lie below 0.1 GeV"
        in counted(event_list(path, ENERGY=energies), bands=None)[1]
    )
    assert "2000 of 3000 photons repeat" in counted([path] * 3)[1]
    blank = event_list(tmp_path / "b.fits", ENERGY=np.where(energies < 100, np.nan, 500))
    assert "700 of 1000 photons (70%) are dropped: they have no energy" in counted(blank)[1]


def field(path, *subspaces):
    """Photons of 0.1 to 10 GeV that fill 3 degrees around (0, 0)."""
    rng = np.random.default_rng(0)
    offsets = 2.99 * np.sqrt(rng.random(2000)) * np.exp(2j * np.pi * rng.random(2000))
    header = {}
    for number, (kind, value, *unit) in enumerate(subspaces, 1):
        header |= {f"DSTYP{number}": kind, f"DSVAL{number}": value, f"DSUNI{number}": "".join(unit)}
    sky = {"RA": offsets.real % 360, "DEC": offsets.imag, "ZENITH_ANGLE": rng.uniform(0, 100, 2000)}
    event_list(path, count=2000, header=header, ENERGY=np.geomspace(100, 1e4, 2000), **sky)
    return np.abs(offsets)


@pytest.mark.parametrize(
    ("subspaces", "warning"),
    [
        ([("ENERGY", "1000:3000")], "stale, and are not used: they state a cut to 1-3 GeV"),
        ([("ZENITH_ANGLE", "0:90")], "a zenith cut at 90 deg, but"),
        ([("POS(RA,DEC)", "CIRCLE(0,0,1)")], "a cone of 1 deg around (0, 0), but photons lie 2.99"),
        ([("ENERGY", "0.0001:0.01", "TeV"), ("POS(RA,DEC)", "circle(0, 0, 3)")], ""),
        ([("POS(RA,DEC)", "CIRCLE(0,0,3)"), ("POS(RA,DEC)", "CIRCLE(5,5,20)")], ""),
        ([("ENERGY", "-:"), ("POS(RA,DEC)", "CIRCLE(a,b,c)"), ("ZENITH_ANGLE", "1:2,3:4")], ""),
    ],
)
def test_keywords_are_believed_only_where_the_photons_agree(path, subspaces, warning):
    distances = field(path, *subspaces)
    [data], said = counted(path, radius=2, position=(0, 0), zenith_max=100)
    assert data.counts.sum() == pytest.approx(np.sum(distances <= 2), abs=2)
    assert warning in said if warning else not said
    assert "cover" not in said


@pytest.mark.parametrize("cone", ["CIRCLE(80,20,3)", "CIRCLE(1,0,3)", "CIRCLE(4,0,15)"])
def test_a_stale_cone_does_not_centre_the_aperture(path, cone):
    field(path, ("POS(RA,DEC)", cone))
    with pytest.raises(InputError, match=r"stale.*Give the photons a position"):
        counted(path, radius=2)
    with open_fits(path) as file:
        assert coverage(file).centre is None


@given(seeds, st.sampled_from([0.1, 3, 29, 90, 180]), st.sampled_from([5, 100, 3000]))
def test_a_true_cone_is_believed_with_a_bright_source_at_its_edge(seed, radius, count):
    rng = np.random.default_rng(seed)
    centre = SkyCoord(rng.uniform(0, 360), rng.uniform(-90, 90), unit="deg")
    angles, shares = rng.uniform(0, 360, count), np.sqrt(rng.random(count))
    angles[count // 2 :], shares[count // 2 :] = 40, 0.95
    sky = centre.directional_offset_by(angles * deg, radius * shares * deg)
    own = Coverage((centre.ra.deg, centre.dec.deg), radius)
    assert confirmed(own, {"RA": sky.ra.deg, "DEC": sky.dec.deg}) == own


def test_keywords_that_promise_more_than_the_file_holds(path):
    field(path, ("POS(RA,DEC)", "CIRCLE(0,0,15)"), ("ENERGY", "30:300000"))
    said = counted(path, radius=10, bands=[(0.03, None)])[1]
    assert "do not cover the aperture of 10 deg: they end at 2.99" in said
    assert "they start at 0.1 GeV" in said


MASKS = np.array([0b1111_1111, 0b11_1111, 0b111_1111_1111 | 1 << 31, 1 << 24, 128] * 8, np.uint32)
BYTES = MASKS.astype(">u4").view(np.uint8).reshape(-1, 4)
BITS = np.unpackbits(BYTES, axis=1)
FORMS = {
    "32X": {"array": BITS.astype(bool)},
    "32L": {"array": BITS.astype(bool)},
    "32L with TDIM": {"array": BITS.astype(bool).reshape(-1, 1, 32), "dim": "(32,1)"},
    "PL()": {"array": list(BITS.astype(bool))},
    "16X": {"array": BITS[:, 16:].astype(bool)},
    "12X": {"array": BITS[:, 20:].astype(bool)},
    **{f"32{kind}": {"array": BITS} for kind in "BIJE"},
    "4B": {"array": BYTES},
    "2I": {"array": MASKS.astype(">u4").view(">i2").reshape(-1, 2)},
    "J signed": {"array": MASKS.view(np.int32)},
    "J unsigned": {"array": MASKS, "bzero": 2**31},
    **{kind: {"array": MASKS.astype(np.int64)} for kind in "KD"},
    "32A": {"array": [f"{mask:032b}" for mask in MASKS]},
    "32A of letters": {"array": ["".join("FT"[bit] for bit in row) for row in BITS]},
}


@pytest.mark.parametrize(
    "told", [{"PASS_VER": "P8R3"}, {"DSTYP1": "BIT_MASK(EVENT_CLASS,16,P8R2)"}]
)
@pytest.mark.parametrize("form", FORMS)
def test_every_way_to_store_the_class(path, form, told):
    column = {"format": form.split()[0], **FORMS[form]}
    event_list(path, count=40, header=told, EVENT_CLASS=column)
    for name, mask in (("source", 128), ("ultracleanveto", 1024)):
        times = select([path], Cuts(event_class=name)).columns["TIME"]
        assert times == pytest.approx(3e8 + 10 * np.flatnonzero(MASKS & mask), abs=1e-3)


def test_classes_that_cannot_be_trusted(path, tmp_path):
    assert counted(CASES / "class_as_logicals.fits", event_class="source")[0][0].counts.sum() == 24
    event_list(path, count=40, EVENT_CLASS={"format": "K", "array": MASKS})
    with pytest.raises(InputError, match="does not say which pass"):
        counted(path, event_class="source")
    backwards = {"format": "32L", "array": BITS[:, ::-1].astype(bool)}
    header = {"DSTYP1": "BIT_MASK(EVENT_CLASS,128,P8R3)"}
    path = event_list(tmp_path / "b.fits", count=40, header=header, EVENT_CLASS=backwards)
    assert "not in the LAT's order" in counted(path, event_class="source")[1]
