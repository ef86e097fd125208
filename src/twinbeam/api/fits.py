"""A fit, with the data that it was made of."""

import math
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Literal, cast

import numpy as np
from astropy.table import Table, vstack
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twinbeam.api.arguments import generator, whole_number
from twinbeam.api.models import BeamModel, Kind
from twinbeam.api.profiles import Profile
from twinbeam.api.showing import PathLike, Result, in_panel, shown
from twinbeam.data.binned.phaseogram import Array
from twinbeam.errors import InputError, plain_name
from twinbeam.files import writing
from twinbeam.fit.result import FitResult, Minimum
from twinbeam.fit.statistic import residuals, variances
from twinbeam.inference.assess import assess
from twinbeam.inference.estimate import Estimate
from twinbeam.inference.paths import FitPaths
from twinbeam.inference.posterior.draws import Draws
from twinbeam.inference.posterior.predictive import curves
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.posterior.words import posterior_lines
from twinbeam.inference.replicas import draw_bands
from twinbeam.inference.solutions.base import Solution
from twinbeam.model.equations import beam_counts, relative_widths
from twinbeam.model.priors import Priors
from twinbeam.model.user_shapes import OWN_SHAPES
from twinbeam.report.figures.corner import corner_figure
from twinbeam.report.figures.panels import FitView
from twinbeam.report.figures.profile import draw_only_band, profile_figure
from twinbeam.report.labels import pulsar_label
from twinbeam.report.tables.intervals import intervals_sheet
from twinbeam.report.tables.parameters import parameters_sheet
from twinbeam.report.tables.physical import credible_sheet

_MOST_CURVES = 100_000


class Fit(Result):
    """The best parameters found, and the data. From `fit_beams` or `load_fit`."""

    def __init__(self, name: str, found: FitResult | Estimate, data: Profile | None) -> None:
        self._estimate = found if isinstance(found, Estimate) else Estimate(found)
        self._name, self._data, self._fit = name, data, self._estimate.fit
        self._shape = OWN_SHAPES.get(self.model)  # So that it pickles with the fit.

    @property
    def model(self) -> str:
        """The beam shape."""
        return self._fit.model

    @property
    def deviance(self) -> float:
        """D = 2 Σ (μ - y + y ln(y/μ)) / s over all bins and bands, as in docs/model.md."""
        return self._fit.best.deviance

    @property
    def theta_a_deg(self) -> float:
        """The viewing angle ΘA at the best parameters, in degrees. Quote its interval instead."""
        return self._fit.best.theta_a_deg

    @property
    def flags(self) -> list[str]:
        """Reasons for caution, as in docs/fitting.md."""
        return self._fit.flags

    @property
    def reliable(self) -> bool:
        """False if it must not be quoted, as in docs/report.md. Printing the fit says why."""
        return self._estimate.reliable

    @property
    def profile(self) -> Profile:
        """The data."""
        if self._data is None:
            cause = "was loaded without its data"
            raise InputError("the fit", cause, "Give them, as in load_fit(path, profile)")
        return self._data

    def with_intervals(self, *, threads: int = 1, progress: bool = False) -> "Fit":
        """Profile the likelihood and test the model.

        Parameters
        ----------
        threads : int
            Changes the time taken, never the result.
        progress : bool
            Whether to show a progress bar.

        Returns
        -------
        Fit
            With `intervals`, and at a lower minimum if the profile found one.
        """
        if self._estimate.intervals:
            return self
        found = assess(self.profile._bands, self._fit, threads=threads, progress=progress)
        return Fit(self._name, found, self._data)

    def intervals(self) -> Table:
        """Tabulate the 68% and 90% intervals that `with_intervals` found, or the posterior's.

        Returns
        -------
        astropy.table.Table
            A row for each quantity of each band. Those named ``*_deg`` are in degrees, phases
            in turns, and lengths in light-cylinder radii.
        """
        if isinstance(self._estimate, Posterior):
            return credible_sheet([self._as_solution()]).data()
        if not self._estimate.intervals:
            raise InputError("the fit", "has no intervals yet", "Use fit = fit.with_intervals()")
        return intervals_sheet([self._as_solution()]).data()

    def _as_solution(self) -> Solution[Any]:
        bands = self._data._bands if self._data else ()
        return Solution(self._name, self._name, bands, {self.model: self._estimate})

    def draws(self) -> Table:
        """The posterior's draws, of equal weight, with the columns of docs/formats.md.

        A row has the beams alone. `predictive` adds the model's error, without which they need not
        fit the counts.
        """
        return self._drawn()[1].table.copy()

    def _drawn(self) -> tuple[Posterior, Draws]:
        if not (isinstance(self._estimate, Posterior) and self._estimate.draws):
            raise InputError("the fit", "has no draws", 'Fit with prior="physical"')
        return self._estimate, self._estimate.draws

    @property
    def ln_evidence(self) -> tuple[float, float]:
        """Of the physical solution, with its error. For one profile, differences are ln B."""
        if not isinstance(self._estimate, Posterior):
            raise InputError("the fit", "has no evidence", 'Fit with prior="physical"')
        return self._estimate.sampling.ln_evidence, self._estimate.sampling.ln_evidence_error

    def predictive(self, n: int = 100, *, seed: int = 0) -> list[Array]:
        """Posterior curves of the expected counts, the model's error included.

        Parameters
        ----------
        n : int
            How many. Curve i has the beams of row i of `draws`, which repeat if there are too few.
        seed : int
            For the model's error, which is drawn given each row's beams and the counts.

        Returns
        -------
        list of numpy.ndarray
            For each band, an array of shape (n, bins).
        """
        found, draws = self._drawn()
        rows = np.arange(whole_number("n", n, 1, _MOST_CURVES)) % len(draws.table)
        priors = Priors(**cast(dict[str, Any], found.sampling.constants or {}))
        rng = generator(whole_number("seed", seed, 0, math.inf))
        drawn = curves(self.profile._bands, self._fit, draws, rows.tolist(), priors, rng)
        expected = ([curve.expected for curve in own] for own in drawn)
        return list(map(np.array, zip(*expected, strict=True)))

    def beam_model(self, *, draw: int | None = None) -> BeamModel:
        """The model at this fit's parameters.

        Parameters
        ----------
        draw : int, optional
            A row of `draws`, to take its parameters instead. These are the beams alone, which need
            not fit the counts without the model's error; `predictive` includes that.

        Returns
        -------
        BeamModel
        """
        if draw is None:
            return BeamModel._of(self._name, self._fit)
        draws, best = self._drawn()[1], self._fit.best
        row = whole_number("draw", draw, 0, len(draws.table) - 1)
        bands = (replace(b, parameters=draws.band(row, b.name, b.parameters)) for b in best.bands)
        member = Minimum(float(draws.columns["theta_a_deg"][row]), tuple(bands))
        origin = f"draw {row} of the physical solution, without the model's error"
        return BeamModel._of(self._name, replace(self._fit, best=member, origin=origin))

    def curves(self) -> Table:
        """The data beside the model, with a row for each bin of each band.

        Returns
        -------
        astropy.table.Table
            ``counts``, their ``error``, ``model``, ``background``, ``beam1`` and ``beam2`` are
            counts in the bin. ``residual`` is the signed root of the bin's deviance, in σ. Those of
            the physical solution are for one draw's beams alone: see `predictive`.
        """
        best, tables = self._fit.best, []
        for data, band in zip(self.profile._bands, best.bands, strict=True):
            beams = beam_counts(data.edges, band.parameters, best.theta_a_deg, self.model)
            background = band.parameters.background * relative_widths(data.edges)
            model = beams.sum(axis=0) + background
            columns = {"band": [data.name] * model.size, "phase": data.centres}
            columns |= {"phase_min": data.edges[:-1], "phase_max": data.edges[1:]}
            columns |= {"counts": data.counts, "error": np.sqrt(variances(data, data.counts))}
            columns |= {"model": model, "background": background}
            columns |= {f"beam{number}": own for number, own in enumerate(beams, 1)}
            columns |= {
                "residual": residuals(data, model),
                "simulated": [data.simulated] * model.size,
            }
            tables.append(Table(columns))
        return vstack(tables)

    def simulate(self, seed: int = 0) -> Profile:
        """Draw data like the real ones from the fit.

        Parameters
        ----------
        seed : int
            One seed gives one result.

        Returns
        -------
        Profile
            Labelled as simulated.
        """
        return Profile(self._name, draw_bands(self.profile._bands, self._fit, generator(seed)))

    def plot(
        self,
        path: PathLike | None = None,
        *,
        kind: Kind | Literal["corner"] = "profile",
        title: str | None = None,
        ax: Axes | None = None,
    ) -> Figure:
        """Draw one of the workflow's figures.

        Parameters
        ----------
        path : path, optional
            Where to save it too. The suffix sets the format.
        kind : {"profile", "geometry", "tracks", "dominance", "skymap", "corner"}
            See docs/report.md. The last is for the physical solution.
        title : str, optional
            By default the pulsar's name. ``""`` gives none.
        ax : matplotlib.axes.Axes, optional
            A panel in which to draw just the counts and the model, for a ``profile`` of one band.

        Returns
        -------
        matplotlib.figure.Figure
            Its caption is ``figure.get_label()``.
        """
        if title is None:
            title = (
                self._name if plain_name(kind) == "corner" else self._estimate.marked(self._name)
            )
        if plain_name(kind) == "profile":
            view = FitView(self._fit, self._name, self._estimate.intervals, self.profile._bands)
            draw = partial(draw_only_band, view=view) if len(view.bands) == 1 else None
            figure = in_panel(ax, draw, self._fit.simulated) if ax else profile_figure(view)
            return shown(figure, path, title, ax)
        if ax:
            return in_panel(ax, None, self._fit.simulated)
        if plain_name(kind) == "corner":
            return shown(corner_figure(self._drawn()[0], self._name), path, title)
        return self.beam_model().plot(path, kind=cast(Kind, kind), title=title)

    def save(self, folder: PathLike) -> Path:
        """Write the fit, its data and any intervals, as the workflow does.

        Parameters
        ----------
        folder : path

        Returns
        -------
        pathlib.Path
            The fit's own file, for `load_fit`.
        """
        own = FitPaths(Path(folder))
        paths = own.assessment(self.model) | own.posterior(self.model)
        if self._data:
            self._data.save(folder)
        self._estimate.write(**paths)
        if not self._estimate.intervals:
            for stale in (paths["intervals"], paths["goodness"]):
                with writing(stale):
                    stale.unlink(missing_ok=True)
        return paths["fit"]

    def to_table(self) -> Table:
        """The parameters, with a row for each band."""
        return parameters_sheet([self._as_solution()], self.model).data()

    def __str__(self) -> str:
        lines = [f"{pulsar_label(self._name, self._fit.simulated)}, {self._estimate}"]
        if isinstance(self._estimate, Posterior):
            lines += posterior_lines(self._estimate)
        if goodness := self._estimate.goodness:
            lines.append(f"  p of the deviance: {goodness.joint.deviance_p_value:.2g}")
        return "\n".join(lines)
