"""One turn of binned counts in one energy band."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from twinbeam.errors import InputError

Array = NDArray[np.float64]

MOST_BINS, MOST_BANDS = 100_000, 30
EDGE_TOLERANCE = 0.02
"""Neighbouring edges may differ by this share of the narrowest bin: files round their phases."""


class EmptyBandError(InputError):
    """A band without any counts."""


@dataclass(frozen=True, eq=False)
class Phaseogram:
    name: str
    edges: Array
    """The bins' edges in phase: increasing, and spanning exactly one turn."""
    counts: Array
    """With an `exposure`, divided by it: what a model that knows nothing of it should match."""
    variance: Array | None = None
    """The variance of `counts` if they are weighted; None for Poisson counts."""
    meta: dict[str, Any] = field(default_factory=dict)
    """`source`, `simulated`, and the energy limits `emin_gev` and `emax_gev`, where known."""
    exposure: Array | None = None
    """Each bin's exposure per unit of phase, over the turn's mean. None if it is even."""
    gaussian: bool = False
    """Whether `counts` are rates or background-subtracted, and so have normal errors."""

    @property
    def centres(self) -> Array:
        return (self.edges[1:] + self.edges[:-1]) / 2

    @property
    def energies(self) -> tuple[float | None, float | None]:
        """The lowest and the highest, in GeV, where known."""
        return self.meta.get("emin_gev"), self.meta.get("emax_gev")

    @property
    def warnings(self) -> list[str]:
        return list(self.meta.get("warnings", ()))

    @property
    def simulated(self) -> bool:
        return bool(self.meta.get("simulated", False))

    @property
    def span(self) -> float:
        """The highest bin, above zero or any lower bin. No beam gives much more."""
        return float(self.counts.max() - min(self.counts.min(), 0))

    @property
    def observed(self) -> Self:
        """The counts as they were recorded, with the exposure left out."""
        if self.exposure is None:
            return self
        counts = self.counts * self.exposure
        if self.variance is None:
            return replace(self, counts=np.round(counts), exposure=None)
        variance = self.variance * self.exposure**2
        return replace(self, counts=counts, variance=variance, exposure=None)

    def exposed(self, exposure: Array | None) -> Self:
        """These recorded counts, corrected for an exposure per unit of phase, in any unit."""
        if exposure is None or np.allclose(exposure, exposure[0], rtol=1e-9, atol=0):
            return self
        mean = exposure @ np.diff(self.edges)
        # A stored band then comes back bit for bit, and gives the same fit.
        exposure = exposure if abs(mean - 1) < 1e-12 else exposure / mean
        variance = None if self.variance is None else self.variance / exposure**2
        return replace(self, counts=self.counts / exposure, variance=variance, exposure=exposure)

    def merged(self, factor: int) -> Self:
        """With this many bins joined into one; the last may have fewer."""
        firsts, seen = np.arange(0, self.counts.size, factor), self.observed
        joined = replace(
            seen,
            edges=np.append(self.edges[firsts], self.edges[-1]),
            counts=np.add.reduceat(seen.counts, firsts),
            variance=None if seen.variance is None else np.add.reduceat(seen.variance, firsts),
        )
        if self.exposure is None:
            return joined
        shares = np.add.reduceat(self.exposure * np.diff(self.edges), firsts)
        return joined.exposed(shares / np.diff(joined.edges))

    def shifted(self, offset: float) -> Self:
        """Add `offset` to every phase, as nearly as moving whole bins round the turn allows."""
        # Moving the last k bins to the front adds their joint width to every phase.
        possible = self.edges[-1] - self.edges[::-1]
        k = int(np.argmin(np.abs(possible - offset % 1)))
        widths = np.roll(np.diff(self.edges), k)
        even = np.allclose(widths, widths[0], rtol=1e-9)
        moved = round(offset + possible[k] - offset % 1, 12)
        return replace(
            self,
            edges=self.edges if even else self.edges[0] + np.append(0, np.cumsum(widths)),
            counts=np.roll(self.counts, k),
            variance=None if self.variance is None else np.roll(self.variance, k),
            exposure=None if self.exposure is None else np.roll(self.exposure, k),
            meta={**self.meta, "phase_offset": float(self.meta.get("phase_offset", 0) + moved)},
        )


def from_columns(
    source: object,
    name: str,
    phase_min: Array,
    phase_max: Array,
    counts: Array,
    variance: Array | None = None,
    meta: dict[str, Any] | None = None,
    *,
    exposure: Array | None = None,
    relative_exposure: Array | None = None,
    gaussian: bool = False,
) -> Phaseogram:
    """Check a table's columns and make one turn of them. `source` is named in any refusal.

    `exposure` is each bin's own, and so grows with its width. `relative_exposure` does not.
    """
    exposures = {"exposure": exposure, "relative_exposure": relative_exposure}
    given = {"counts": counts, "variance": variance, **exposures}
    binned = {column: values for column, values in given.items() if values is not None}
    columns = {"phase_min": phase_min, "phase_max": phase_max, **binned}
    if counts.size == 0:
        raise InputError(source, "the table has no rows", "Give one row for each phase bin")
    for column, values in columns.items():
        _refuse_rows(
            source,
            ~np.isfinite(values),
            f"{column} is missing or not finite",
            "Give a number for every bin, and 0 for the counts of an empty one",
        )
    if gaussian and variance is not None:
        remedy = "Give every bin an error above 0, which a Gaussian likelihood needs"
        _refuse_rows(source, variance <= 0, "the error is not positive", remedy)
    else:
        _check_counts(source, name, counts, variance)
    for column in binned.keys() & exposures:
        remedy = "Join a bin that was never exposed to its neighbour"
        _refuse_rows(source, binned[column] <= 0, f"{column} is not positive", remedy)

    order = np.argsort(phase_min, kind="stable")
    edges = _edges(source, phase_min[order], phase_max[order])
    values = np.array(list(binned.values()), dtype=float)[:, order]
    edges, values = _from_phase_zero(*_one_turn(source, edges, values))
    if edges.size - 1 > MOST_BINS:
        raise InputError(source, f"has over {MOST_BINS:,} bins", "Bin the photons more coarsely")
    turn = dict(zip(binned, values, strict=True))
    counts, variance = turn["counts"], turn.get("variance")
    data = Phaseogram(name, edges, counts, variance, meta or {}, gaussian=gaussian)
    if exposure is None:
        return data.exposed(turn.get("relative_exposure"))
    return data.exposed(_per_unit_phase(source, turn["exposure"], np.diff(edges)))


def _per_unit_phase(source: object, exposure: Array, widths: Array) -> Array:
    if np.log(exposure / widths).std() > np.log(exposure).std() + EDGE_TOLERANCE:
        raise InputError(
            source,
            "its bins differ in width, and its exposure does not grow with their width",
            "Give the exposure per unit of phase, in a column named relative_exposure",
        )
    return exposure / widths


def _refuse_rows(source: object, bad: NDArray[np.bool_], cause: str, remedy: str) -> None:
    if bad.any():
        others = f" and {bad.sum() - 1} more" if bad.sum() > 1 else ""
        raise InputError(source, f"{cause} in data row {np.argmax(bad) + 1}{others}", remedy)


def _check_counts(source: object, name: str, counts: Array, variance: Array | None) -> None:
    _refuse_rows(
        source,
        counts < 0,
        "counts is negative",
        "Add a column of errors, or give the counts before background subtraction",
    )
    if not counts.any():
        raise EmptyBandError(
            source, f"band {name!r} is empty", "Widen the energy band, or leave it out"
        )
    if variance is None:
        _refuse_rows(
            source,
            np.abs(counts - np.round(counts)) > 1e-6,
            "counts is not a whole number",
            "Add a variance column for weighted counts (the sum of the squared weights)",
        )
    else:
        _refuse_rows(
            source,
            (variance < 0) | ((variance == 0) & (counts > 0)),
            "variance is not positive",
            "Give the sum of the squared weights, or drop the column for raw counts",
        )


def _edges(source: object, low: Array, high: Array) -> Array:
    if (high <= low).any():
        raise InputError(
            source,
            f"the bin at phase {low[np.argmax(high <= low)]:g} does not end after it starts",
            "Make phase_max larger than phase_min in every row",
        )
    gaps = low[1:] - high[:-1]
    bad = np.abs(gaps) > EDGE_TOLERANCE * (high - low).min()
    if bad.any():
        k = np.argmax(bad)
        fault = "leave a gap" if gaps[k] > 0 else "overlap"
        raise InputError(
            source,
            f"bins {fault}: one ends at phase {high[k]:g} and the next starts at {low[k + 1]:g}",
            "Make each bin start where the one before it ends",
        )
    return np.append(low, high[-1]).astype(float)


def _one_turn(source: object, edges: Array, values: Array) -> tuple[Array, Array]:
    tolerance = EDGE_TOLERANCE * np.diff(edges).min()
    span, half = edges[-1] - edges[0], values.shape[1] // 2
    if abs(span - 2) <= tolerance:
        if not (
            values.shape[1] == 2 * half
            and np.allclose(edges[: half + 1] + 1, edges[half:], rtol=0, atol=tolerance)
            and np.allclose(values[:, :half], values[:, half:], rtol=1e-5, atol=0)
        ):
            raise InputError(
                source, "the table holds two turns that differ", "Give one turn of phase only"
            )
        edges, values = edges[: half + 1], values[:, :half]
    elif abs(span - 1) > tolerance:
        raise InputError(
            source,
            f"the bins run from phase {edges[0]:g} to {edges[-1]:g}, which is not one turn",
            "Give bins that cover one whole turn, such as 0 to 1",
        )
    # Rounded phases would otherwise pass for bins of slightly different exposure.
    even = edges[0] + np.linspace(0, 1, edges.size)
    if np.allclose(edges, even, rtol=0, atol=tolerance):
        return even, values
    return np.append(edges[:-1], even[-1]), values


def _from_phase_zero(edges: Array, values: Array) -> tuple[Array, Array]:
    """Where one bin starts at a whole turn, make it the first: the order would act like a seed."""
    off = np.abs(edges[:-1] - np.round(edges[:-1]))
    first, widths = int(np.argmin(off)), np.diff(edges)
    if edges[0] == 0 or off[first] > EDGE_TOLERANCE * widths.min():
        return edges, values
    moved = np.append(0, np.cumsum(np.roll(widths, -first)))
    even = np.linspace(0, 1, edges.size)
    moved = even if np.allclose(moved, even) else np.append(moved[:-1], 1)
    return moved, np.roll(values, -first, axis=1)
