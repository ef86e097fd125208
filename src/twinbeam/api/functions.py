"""Fitting a user's own model of the pulse."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Literal

import numpy as np
from astropy.table import Table
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from tabulate import tabulate

from twinbeam.api.arguments import form_settings
from twinbeam.api.profiles import Profile
from twinbeam.api.showing import PathLike, Result, in_panel, shown
from twinbeam.config.shape_file import parameter_ranges
from twinbeam.data.binned.phaseogram import Array
from twinbeam.data.text_table import write_ecsv
from twinbeam.errors import InputError
from twinbeam.inference.rate_function import RateFunction
from twinbeam.inference.rate_posterior import sample_rate
from twinbeam.report.figures.counts import counts_figure, draw_band
from twinbeam.report.labels import pulsar_label


class FunctionFit(Result):
    """The posterior of your own model. From `fit_function`.

    Attributes
    ----------
    profile : Profile
        The data.
    deviance : float
        D at the best point that the sampler met.
    ln_evidence : tuple of float
        With its error. For one profile, the difference between two functions is ln B.
    reliable : bool
        Whether its values may be quoted. If not, printing the fit says why.
    """

    def __init__(self, profile: Profile, draws: Table, expected: list[Array]) -> None:
        self.profile, self._draws, self._expected = profile, draws, expected
        self.deviance, self.ln_evidence = draws.meta["deviance"], tuple(draws.meta["ln_evidence"])
        self.reliable = not draws.meta["faults"]

    def draws(self) -> Table:
        """The posterior's draws, of equal weight, with the columns of docs/own_models.md."""
        return self._draws.copy()

    def to_table(self) -> Table:
        """Each parameter's median, and the ends of its 68% and 90% credible intervals."""
        levels = {"median": 50, "low_68": 16, "high_68": 84, "low_90": 5, "high_90": 95}
        draws = self._draws
        rows = [(name, *np.percentile(draws[name], [*levels.values()])) for name in draws.colnames]
        return Table(rows=rows, names=["parameter", *levels], meta=draws.meta)

    def plot(
        self, path: PathLike | None = None, *, title: str | None = None, ax: Axes | None = None
    ) -> Figure:
        """Draw two turns of each band, with the best model. The arguments are `Profile.plot`'s."""
        bands, name = self.profile._bands, self.profile.name
        if ax:
            draw = partial(draw_band, data=bands[0], expected=self._expected[0])
            figure = in_panel(ax, draw if len(bands) == 1 else None, self.profile.simulated)
        else:
            caption = " ".join(f"{line}." for line in (self._heading(), *self._verdict()))
            figure = counts_figure(bands, caption, self._expected)
        usual = name if self.reliable else f"{name} (unreliable)"
        return shown(figure, path, usual if title is None else title, ax)

    def save(self, folder: PathLike) -> Path:
        """Write the data, and the draws as ``function_<name>.ecsv``, whose path is returned."""
        path = Path(folder, f"function_{self._draws.meta['function']}.ecsv")
        self.profile.save(folder)
        write_ecsv(self._draws, path)
        return path

    def __str__(self) -> str:
        rows = self.to_table()["parameter", "median", "low_90", "high_90"]
        table = tabulate(rows.iterrows(), ["", "median", "90% from", "to"], floatfmt=".5g")
        evidence = "ln evidence {:.1f} +- {:.1f}".format(*self.ln_evidence)
        notes = [f"note: the range of {name} limits its interval" for name in rows.meta["limited"]]
        return "\n".join([self._heading(), table, evidence, *notes, *self._verdict()])

    def _heading(self) -> str:
        bins = sum(map(len, self._expected))
        pulsar = pulsar_label(self.profile.name, self.profile.simulated)
        return f"{pulsar}, {self._draws.meta['function']}: D = {self.deviance:.1f} for {bins} bins"

    def _verdict(self) -> list[str]:
        faults = [f"Unreliable: {fault}" for fault in self._draws.meta["faults"]]
        return faults or ["Reliable: the function fits the data, and two runs agree"]


def fit_function(
    profile: Profile,
    function: Callable[..., Any],
    *,
    effort: Literal["quick", "standard", "thorough"] = "standard",
    seed: int = 0,
    progress: bool = True,
) -> FunctionFit:
    """Fit your own model to all the bands, by nested sampling (see docs/own_models.md).

    Parameters
    ----------
    profile : Profile
        The counts.
    function : callable
        As in ``def pulse(phase, kappa=(1, 60))``: the pulsed rate, in any unit, for an array of
        phases from 0 to 1. Each parameter is uniform within the range that is its default.
        twinbeam adds the phase zero, and each band's amplitude and background.
    effort : {"quick", "standard", "thorough"}
        Each takes about three times as long as the one before.
    seed : int
        One seed gives one result.
    progress : bool
        Whether to show the sampler's progress.

    Returns
    -------
    FunctionFit
    """
    search = form_settings({"effort": effort, "seed": seed}, "fit_function").search()
    ranges = parameter_ranges(function, variables=1)
    if ranges is None or "phase_zero" in ranges:
        remedy = "Write it as def pulse(phase, kappa=(1, 60)), with a range for each parameter"
        raise InputError("function", "has the wrong arguments", f"{remedy}, and no phase_zero")
    model = RateFunction(profile._bands, function, ranges)
    return FunctionFit(profile, *sample_rate(model, progress=progress, **search))
