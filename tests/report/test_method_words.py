from dataclasses import replace
from types import SimpleNamespace

import pytest
from helpers import crab_like, simulated

from twinbeam.data.photons.selection_notes import Observation
from twinbeam.report.method_words import cuts_in_latex, offsets_in_words


def test_the_manuscript_states_each_known_cut():
    seen = Observation("Fermi-LAT", (54770.2, 54859.9), (98.47564, 17.77025), 2, 105, "a_b")
    assert list(cuts_in_latex(seen)) == [
        "from MJD 54770 to 54860",
        r"within $2^\circ$ of (RA, Dec) $= (98.476^\circ, +17.770^\circ)$",
        r"at zenith angles up to $105^\circ$",
        r"in event class a\_b",
    ]
    assert list(cuts_in_latex(Observation(mjd=(58000.1, 58000.25)))) == [
        "from MJD 58000.10 to 58000.25"
    ]
    assert not list(cuts_in_latex(Observation()))


@pytest.mark.parametrize(
    ("offsets", "words"),
    [
        ([0, None, "a note in the user's file"], ""),
        ([0.25, 0.25], "We add 0.25 turns to the phases."),
        ([0, -0.1], "We add 0 and -0.1 turns to the bands' phases."),
    ],
)
def test_the_manuscript_says_where_phases_were_moved(offsets, words):
    data = simulated("a", crab_like(), 20, 0)
    bands = [replace(data, meta={"phase_offset": offset}) for offset in offsets]
    assert offsets_in_words(SimpleNamespace(bands=bands)) == words
