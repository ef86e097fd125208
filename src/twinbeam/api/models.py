"""The model at given parameters."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, Self, get_args

import numpy as np
from astropy.table import Table, vstack
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from twinbeam.api.arguments import Shape, beam_shape, generator, whole_number
from twinbeam.api.profiles import Profile
from twinbeam.api.showing import PathLike, Result, shown
from twinbeam.data.binned.phaseogram import MOST_BINS
from twinbeam.data.catalogue.names import j_name
from twinbeam.errors import InputError, nearest, plain_name
from twinbeam.fit.result import FitResult
from twinbeam.inference.paper.tables import CITATION, PublishedName, name_of, published
from twinbeam.inference.simulate import simulate
from twinbeam.jobs.starts import given_model, read_start
from twinbeam.model import equations
from twinbeam.model.user_shapes import OWN_SHAPES
from twinbeam.report.figures.of_a_fit import WITHOUT_DATA
from twinbeam.report.figures.panels import FitView
from twinbeam.report.labels import band_label, model_label, pulsar_label
from twinbeam.report.tables.quantities import band_columns
from twinbeam.report.tables.sheet import data_table

Kind = Literal["profile", "geometry", "tracks", "dominance", "skymap"]


class BeamModel(Result):
    """A pair of beams for each energy band, seen from one viewing angle.

    Parameters
    ----------
    model : str or function
        The beam shape, as for `fit_beams`. List the parameters of your own as ``own``.
    theta_a_deg : float
        The viewing angle ΘA, in degrees.
    bands : sequence of dict, optional
        Each band's own parameters, and optionally its ``name``, ``emin`` and ``emax`` (GeV).
    name : str
        Heads its figures.
    shapes : path, optional
        A Python file that has a function named as ``model``. It is run.
    **parameters
        Those common to all bands, named as in docs/model.md. ``rho``, ``z``, ``t0``,
        ``theta_c_deg``, ``theta_q_deg``, ``gamma``, ``psi0_deg`` and ``sharpness`` are needed.
        Without ``ln_n0`` the peak is three times the background, or 1000 if there is none.
        Names in ``_deg`` are in degrees, ``t0`` is in turns, ``rho`` and ``z`` are in
        light-cylinder radii, and ``background`` is in counts per bin.
    """

    def __init__(
        self,
        model: Shape,
        theta_a_deg: float,
        bands: Sequence[Mapping[str, Any]] = (),
        *,
        name: str = "Model",
        shapes: PathLike | None = None,
        **parameters: Any,
    ) -> None:
        model = beam_shape(model, shapes)
        values = {"model": model, "theta_a_deg": theta_a_deg, "bands": bands, **parameters}
        given = given_model(values, "BeamModel")
        self.name, self._fit = name, replace(given, origin="not fitted to any data")
        self._shape = OWN_SHAPES.get(model)  # So that it pickles with the model.

    @classmethod
    def _of(cls, name: str, fit: FitResult) -> Self:
        model = cls.__new__(cls)
        model.name, model._fit, model._shape = name, fit, OWN_SHAPES.get(fit.model)
        return model

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Read a model from a file.

        Parameters
        ----------
        path : path
            A stored fit, or a YAML file of parameters (see docs/python.md).

        Returns
        -------
        BeamModel
        """
        return cls._of(Path(path).stem, read_start(Path(path)))

    @classmethod
    def published(cls, pulsar: str) -> Self:
        """Take the values in the paper's tables.

        The paper gives no N0, and rounds terms that cancel each other. So these values give
        its geometry, but its profiles only roughly, and the MLP ones hardly at all.

        Parameters
        ----------
        pulsar : str
            The Crab, Geminga, Dragonfly or Vela, by any of its names.

        Returns
        -------
        BeamModel
        """
        known = get_args(PublishedName)
        try:
            key = pulsar.lower() if pulsar.lower() in known else name_of(j_name(pulsar))
        except ValueError:
            key = None
        if not key:
            remedy = f"{nearest(pulsar, known)}Give one of {', '.join(known)}"
            raise InputError(repr(pulsar), "is not in the paper's tables", remedy)
        paper = published(key)
        bands = [
            band.to_dict() | {"ln_n0": None, "name": name, "emin": emin, "emax": emax}
            for band, name, (emin, emax) in zip(
                paper.bands, ("low", "mid", "high"), paper.energy_gev, strict=True
            )
        ]
        model = cls(paper.model, paper.theta_a_deg, bands)
        origin = f"the tables of {CITATION}, whose rounding distorts the profile; N0 is our choice"
        return cls._of(key.capitalize(), replace(model._fit, origin=origin))

    @property
    def model(self) -> str:
        """The beam shape."""
        return self._fit.model

    @property
    def theta_a_deg(self) -> float:
        """The viewing angle ΘA, in degrees."""
        return self._fit.best.theta_a_deg

    @property
    def parameters(self) -> dict[str, dict[str, Any]]:
        """By the band's name, in the form that `BeamModel` takes."""
        return {band.name: band.parameters.to_dict() for band in self._fit.best.bands}

    def curves(self, phases: ArrayLike | None = None) -> Table:
        """Evaluate the model.

        Parameters
        ----------
        phases : array_like, optional
            In turns. By default 200, evenly over one turn.

        Returns
        -------
        astropy.table.Table
            A row for each band and phase. ``model``, ``background``, ``beam1`` and ``beam2`` are
            rates in counts per bin. ``psi1_deg``, ``psi2_deg``, ``epsilon1`` and ``epsilon2`` are
            ψ and ε of each beam's middle sub-beam.
        """
        phase = np.ravel(np.arange(200) / 200 if phases is None else np.asarray(phases, float))
        if not np.isfinite(phase).all():
            raise InputError("phases", "are not all finite", "Give them in turns")
        view, tables = self.theta_a_deg, []
        for band in self._fit.best.bands:
            background = np.full(phase.size, band.parameters.background)
            table = Table({"band": [band.name] * phase.size, "phase": phase})
            table["model"], table["background"] = background, background
            for number, pair, beam in equations.beams_of(band.parameters):
                t_psr = equations.pulsar_phase(phase, pair, view, beam)
                table[f"beam{number}"] = equations.beam_rate(phase, pair, view, self.model, beam)
                table[f"psi{number}_deg"] = equations.axis_angle(t_psr, pair, view, beam)
                table[f"epsilon{number}"] = equations.inverse_doppler(t_psr, pair, view, beam)
                table["model"] += table[f"beam{number}"]
            tables.append(table)
        return vstack(tables)

    def simulate(self, bins: int = 200, seed: int = 0) -> Profile:
        """Draw Poisson counts from the model.

        Parameters
        ----------
        bins : int
            In one turn of each band. The model's rates are counts in one bin, however many.
        seed : int
            One seed gives one result.

        Returns
        -------
        Profile
            Labelled as simulated.
        """
        edges = np.linspace(0, 1, whole_number("bins", bins, 2, MOST_BINS) + 1)
        rng, drawn = generator(seed), []
        for band in self._fit.best.bands:
            data = simulate(band.name, edges, band.parameters, self.theta_a_deg, self.model, rng)
            energies = {"emin_gev": band.emin_gev, "emax_gev": band.emax_gev}
            drawn.append(replace(data, meta={**data.meta, **energies}))
        return Profile(self.name, drawn)

    def plot(
        self, path: PathLike | None = None, *, kind: Kind = "profile", title: str | None = None
    ) -> Figure:
        """Draw one of the workflow's figures, without data.

        Parameters
        ----------
        path : path, optional
            Where to save it too. The suffix sets the format.
        kind : {"profile", "geometry", "tracks", "dominance", "skymap"}
            See docs/report.md.
        title : str, optional
            By default the pulsar's name. ``""`` gives none.

        Returns
        -------
        matplotlib.figure.Figure
            Its caption is ``figure.get_label()``.
        """
        if plain_name(kind) not in WITHOUT_DATA:
            remedy = f"{nearest(kind, WITHOUT_DATA)}Give {', '.join(WITHOUT_DATA)}"
            raise InputError("kind", f"{kind!r} is not a figure", remedy)
        figure = WITHOUT_DATA[plain_name(kind)](FitView(self._fit, self.name))
        return shown(figure, path, self.name if title is None else title)

    def to_table(self) -> Table:
        """The parameters and the derived geometry, with a row for each band."""
        bands, view = self._fit.best.bands, self.theta_a_deg
        return data_table(({"band": b.name} | band_columns(b.parameters, view) for b in bands), "")

    def __str__(self) -> str:
        fit = self._fit
        lines = [f"{pulsar_label(self.name, fit.simulated)}, {model_label(fit)}"]
        caveat = "" if fit.solution == "given" else " at the best fit, which is not a measurement"
        lines.append(f"  theta_A = {self.theta_a_deg:.1f} deg{caveat}")
        lines.append(f"  {fit.origin or 'from the free fit'}")
        return "\n".join([*lines, f"  bands: {', '.join(map(band_label, fit.best.bands))}"])
