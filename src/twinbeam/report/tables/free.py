"""The tables of the free fit."""

from collections.abc import Sequence

from twinbeam.inference.results import PulsarResults
from twinbeam.report.tables.against_paper import deviances_sheet, geometries_sheet
from twinbeam.report.tables.comparison import comparison_sheet
from twinbeam.report.tables.definitions import definitions_sheet
from twinbeam.report.tables.parameters import parameters_sheet
from twinbeam.report.tables.sheet import Sheet
from twinbeam.report.tables.uncertainty import UNCERTAINTY_SHEETS


def free_sheets(pulsars: Sequence[PulsarResults]) -> dict[str, Sheet]:
    """By the names of their files. There is a comparison only if both beam shapes were fitted."""
    compared = {"comparison": comparison_sheet(pulsars)} if pulsars[0].comparison else {}
    return {
        **compared,
        **{name: make(pulsars) for name, make in UNCERTAINTY_SHEETS.items()},
        "solution": deviances_sheet(pulsars),
        "published": geometries_sheet(pulsars),
        **{str(model): parameters_sheet(pulsars, model) for model in pulsars[0].fits},
        "definitions": definitions_sheet(),
    }
