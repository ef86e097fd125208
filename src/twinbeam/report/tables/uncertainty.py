"""The tables that say how far a fit can be trusted, by the names of their files."""

from collections.abc import Sequence

from astropy.table import Table

from twinbeam.inference.results import PulsarResults
from twinbeam.report.tables.constraints import constraints_sheet
from twinbeam.report.tables.families import families_sheet
from twinbeam.report.tables.goodness import goodness_sheet
from twinbeam.report.tables.intervals import intervals_sheet

UNCERTAINTY_SHEETS = {
    "intervals": intervals_sheet,
    "families": families_sheet,
    "goodness": goodness_sheet,
    "constraints": constraints_sheet,
}


def uncertainty_table(name: str, pulsars: Sequence[PulsarResults]) -> Table:
    return UNCERTAINTY_SHEETS[name](pulsars).data()
