import json
import math
from dataclasses import dataclass, replace

import pytest
from helpers import made_up_fit

from twinbeam.errors import InputError
from twinbeam.fit.fit_file import read_fit, write_fit
from twinbeam.inference.intervals.record import Interval
from twinbeam.records import read_record, write_record


def test_a_new_optional_field_needs_no_code(tmp_path):
    @dataclass(frozen=True)
    class Longer(Interval):
        mode: float | None = None

    write_record(Interval.fixed(2.0), path := tmp_path / "a.json")
    assert read_record(Longer, path) == Longer.fixed(2.0)
    write_record(longer := replace(Longer.fixed(2.0), mode=3.0), path)
    assert read_record(Longer, path) == longer


def test_only_a_search_that_ended_nowhere_is_null(tmp_path):
    write_fit(fit := made_up_fit(scatter=math.inf), path := tmp_path / "a.json")
    assert json.loads(path.read_text())["searches"]["deviances"] == [None] * 5
    assert read_fit(path) == fit
    with pytest.raises(ValueError, match="Out of range"):
        write_fit(replace(fit, pulsation_p_value=math.nan), path)


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('"seed": 0', '"seed": "none"', "seed"),
        ('"rho"', '"twist": 1, "rho"', "twist"),
        ('"pairs"', '"triples"', "triples"),
        ('"p_value"', '"p"', "p_value"),
    ],
)
def test_a_spoilt_record_gets_one_line_that_names_the_key(tmp_path, old, new, named):
    write_fit(made_up_fit(), path := tmp_path / "a.json")
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=rf"\A.*is not whole.*{named}.*again.?\Z"):
        read_fit(path)
