"""A table's cells as text, for the pages."""

import math
from typing import Any

import numpy as np
from astropy.table import Table

from twinbeam.report.labels import pulsar_label


def as_html_table(table: Table) -> dict[str, Any]:
    names = [name for name in table.colnames if name not in ("simulated", "latex")]

    def cell(row: Any, name: str) -> str:
        value = row[name]
        if name == "pulsar":
            return pulsar_label(value, row.get("simulated", False))
        if isinstance(value, float) and math.isfinite(value):
            return (
                f"{value:.1f}" if "deviance" in name or 1e3 <= abs(value) < 1e6 else f"{value:.4g}"
            )
        return "–" if value is np.ma.masked else str(value)

    rows = [[cell(row, name) for name in names] for row in table]
    return {"names": names, "rows": rows}
