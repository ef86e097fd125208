"""Posterior draws in the paper's parameters, and their file (see docs/formats.md)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np
from astropy.table import Table

from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.text_table import write_ecsv
from twinbeam.errors import InputError
from twinbeam.files import check_version, read_text
from twinbeam.fit.result import FitResult
from twinbeam.model.parameters import PREFIXES, SECOND, BandParameters, derive
from twinbeam.model.table import GEOMETRY

FORMAT_VERSION = 1
SHARED = GEOMETRY
SEEN = ("rho_sin_theta_a", "z_cos_theta_a", "sigma_ver_cos_theta_a")
"""The products that a profile shows directly."""
_DERIVED = ("d", "theta_b_deg", "t1", "t2")
_UNSTATED_ROWS = [600, 1500, 4000]
"""A file whose header does not say how many rows it has was written with one of these."""
_NOTE = (
    "Each row has the beams alone, which need not fit the counts. The model's error multiplies"
    " them: Fit.predictive gives the expected counts with it."
)


def geometry_values(pair: BandParameters, theta_a_deg: float) -> dict[str, float]:
    sin, cos = np.sin(np.radians(theta_a_deg)), np.cos(np.radians(theta_a_deg))
    derived = vars(derive(pair, theta_a_deg))
    values = {name: getattr(pair, name) for name in (*SHARED, "speed")}
    values |= {name: derived[name] for name in _DERIVED}
    return values | dict(
        zip(SEEN, (pair.rho * sin, pair.z * cos, pair.sigma_ver * cos), strict=True)
    )


def row_of(
    theta_a_deg: float, error: float, bands: dict[str, BandParameters], shares: Sequence[Array]
) -> dict[str, float]:
    """The geometry once, and then each band's own values as `<band>.<name>`."""
    row = {"theta_a_deg": theta_a_deg, "model_error": error}
    for prefix, pair in zip(PREFIXES, next(iter(bands.values())).pairs, strict=False):
        row |= {prefix + k: v for k, v in geometry_values(pair, theta_a_deg).items()}
    for (name, band), own in zip(bands.items(), shares, strict=True):
        for prefix, pair in zip(PREFIXES, band.pairs, strict=False):
            row |= {f"{name}.{prefix}{k}": v for k, v in pair.flat().items() if k not in SHARED}
        row.pop(f"{name}.{SECOND}background", None)
        row |= {f"{name}.beam{beam}_share": share for beam, share in enumerate(own, 1)}
    return row


@dataclass(frozen=True)
class Draws:
    """A row for each draw, in random order. All have the same weight."""

    table: Table

    @cached_property
    def columns(self) -> dict[str, Array]:
        return {name: np.array(self.table[name], float) for name in self.table.colnames}

    def band(self, row: int, name: str, like: BandParameters) -> BandParameters:
        """One draw of a band. `like` is any other, and tells which parameters there are."""

        def drawn(pair: BandParameters, prefix: str) -> BandParameters:
            keys = {k: prefix + k if k in SHARED else f"{name}.{prefix}{k}" for k in pair.flat()}
            known = {k: self.columns[key][row] for k, key in keys.items() if key in self.columns}
            return replace(pair.with_flat(known), second_pair=None)

        return BandParameters.of_pairs(list(map(drawn, like.pairs, PREFIXES)))

    def belong_to(self, fit: FitResult) -> bool:
        """A file that does not name its fit is trusted."""
        return self.table.meta.get("fit_deviance") in (None, fit.best.deviance)

    def write(self, path: Path, fit: FitResult) -> None:
        self.table.meta.update(format_version=FORMAT_VERSION, fit_deviance=float(fit.best.deviance))
        self.table.meta.update(rows=len(self.table), note=_NOTE)
        write_ecsv(self.table, path)

    @classmethod
    def read(cls, path: Path) -> Self:
        text = read_text(path)
        try:
            table = Table.read(text, format="ascii.ecsv")
        except ValueError as error:
            raise InputError(path, f"is not whole ({error})", "Make the file again") from None
        check_version(path, table.meta.get("format_version"), FORMAT_VERSION)
        whole = [table.meta["rows"]] if "rows" in table.meta else _UNSTATED_ROWS
        if len(table) not in whole or not text.endswith("\n"):
            cause = (
                f"is not whole: it ends early, or has lost some of its rows ({len(table)} are left)"
            )
            raise InputError(path, cause, "Copy or make the file again")
        return cls(table)
