"""The likelihood, for a user's own minimiser or sampler."""

import math
from collections.abc import Mapping
from threading import Lock
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from twinbeam.api.arguments import Shape, beam_shape, form_settings, physical_priors
from twinbeam.api.fits import Fit
from twinbeam.api.models import BeamModel
from twinbeam.api.profiles import Profile
from twinbeam.api.showing import PathLike
from twinbeam.data.binned.phaseogram import Array
from twinbeam.errors import InputError
from twinbeam.fit.local import without_search
from twinbeam.fit.result import BandFit, Minimum
from twinbeam.fit.whole import WholeLikelihood
from twinbeam.inference.posterior.anchored import anchored_likelihood
from twinbeam.inference.posterior.plans import PLANS
from twinbeam.inference.posterior.space import Space
from twinbeam.inference.posterior.whole import GeometryLikelihood
from twinbeam.model.form import Form
from twinbeam.model.user_shapes import OWN_SHAPES


class Likelihood:
    """The beam model's likelihood, as a function of one vector (see docs/own_models.md).

    It pickles, so that processes can share the work. Threads may use one, but take turns.

    Parameters
    ----------
    profile : Profile
        The counts.
    model, shapes, prior, priors, **form
        As for `fit_beams`. Without any keys, the form is the paper's. With ``prior="physical"``
        the vector holds only the geometry and the model's error, and the bands' shapes are
        integrated out. It is then the function that `fit_beams` samples with the same ``effort``
        and ``seed``, and takes some seconds to make.

    Attributes
    ----------
    names : list of str
        Of the vector's parameters, as in the columns of `Fit.draws`. The units are those of
        docs/model.md.
    bounds : numpy.ndarray
        The lowest and highest value of each, in a row. Some are infinite, unless there is a prior.
    """

    def __init__(
        self,
        profile: Profile,
        model: Shape = "plsec",
        *,
        shapes: PathLike | None = None,
        prior: Literal["physical"] | None = None,
        priors: Mapping[str, Any] | None = None,
        **form: Any,
    ) -> None:
        self._model, self._profile = beam_shape(model, shapes), profile
        self._shape = OWN_SHAPES.get(self._model)  # It must unpickle before the function does.
        settings = form_settings(form, "Likelihood")
        self._function: WholeLikelihood | GeometryLikelihood
        if given := physical_priors(prior, priors):
            self._form = Form(settings.pairs_alone("prior"))
            space = Space(given, self._form.pairs)
            search = PLANS[settings.effort], settings.seed
            anchored = anchored_likelihood(profile._bands, self._model, space, *search)
            self._function = GeometryLikelihood(anchored)
        elif settings.form == "auto":
            raise InputError("complexity", "auto is not one model", "Give a fit's own complexity")
        else:
            self._form = settings.form
            self._function = WholeLikelihood(profile._bands, self._model, self._form)
        self.names, self.bounds = list(self._function.names), self._function.bounds.copy()
        self._lock = Lock()

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=Lock())

    def __repr__(self) -> str:
        return f"<Likelihood of {self._profile.name}, {self._model}: {len(self.names)} parameters>"

    def _array(self, x: ArrayLike) -> Array:
        vector = np.array(x, float)
        if vector.shape != (len(self.names),):
            remedy = f"Give {len(self.names)} numbers, in the order of names"
            raise InputError("the vector", f"has the shape {vector.shape}", remedy)
        return vector

    def _outside(self, x: Array) -> np.ndarray:
        low, high = self._function.bounds.T
        return np.flatnonzero(~((low <= x) & (x <= high) & np.isfinite(x)))

    def _inside(self, x: ArrayLike) -> Array:
        vector = self._array(x)
        if (outside := self._outside(vector)).size:
            name, (low, high) = self.names[outside[0]], self._function.bounds[outside[0]]
            raise InputError(name, f"is {vector[outside[0]]:g}", f"Give {low:g} to {high:g}")
        return vector

    def log_likelihood(self, x: ArrayLike) -> float:
        """-D/2, or -inf outside the bounds. With a prior, the marginal likelihood's logarithm."""
        if self._outside(vector := self._array(x)).size:
            return -math.inf
        with self._lock, np.errstate(all="ignore"):
            return self._function.ln_likelihood(vector)

    def gradient(self, x: ArrayLike) -> Array:
        """Of `log_likelihood`. It is NaN outside the bounds."""
        if self._outside(vector := self._array(x)).size:
            return np.full(vector.size, np.nan)
        with self._lock, np.errstate(all="ignore"):
            return self._function.gradient(vector)

    def expected(self, x: ArrayLike) -> list[Array]:
        """Each band's counts. With a prior, at the most probable shapes and model's error."""
        with self._lock, np.errstate(all="ignore"):
            return self._function.expected(self._inside(x))

    def vector(self, source: Fit | BeamModel) -> Array:
        """The parameters of a fit or a model, which must have this shape, form and bands."""
        if not isinstance(source, Fit | BeamModel):
            raise InputError(
                "vector", f"was given a {type(source).__name__}", "Give a Fit or a BeamModel"
            )
        best, bands = source._fit.best, self._profile.bands
        names = [band.name for band in best.bands]
        try:
            if source.model != self._model:
                raise ValueError(f"has the beam shape {source.model}")
            # Bands with other names altogether go by their order.
            if len(names) != len(bands) or (names != bands and set(names) & set(bands)):
                raise ValueError(f"has the bands {', '.join(names)}")
            x = self._function.vector(best.theta_a_deg, [band.parameters for band in best.bands])
        except ValueError as error:
            remedy = "Make the Likelihood with the same bands, model and keys of the form"
            raise InputError(f"the {type(source).__name__}", str(error), remedy) from None
        if (
            "model_error" in self.names
            and isinstance(source, Fit)
            and source._fit.solution == "physical"
        ):
            x[self.names.index("model_error")] = source._estimate.model_error
        return x

    def beam_model(self, x: ArrayLike) -> BeamModel:
        """The model at these parameters. With a prior, its shapes are the most probable ones."""
        with self._lock:
            theta_a_deg, parameters = self._function.parameters(self._inside(x))
        bands = tuple(
            BandFit.of(data, band, deviance=0.0)
            for data, band in zip(self._profile._bands, parameters, strict=True)
        )
        best, origin = Minimum(theta_a_deg, bands), "from a vector of parameters"
        given = without_search(self._profile._bands, self._model, best, "given", origin, self._form)
        return BeamModel._of(self._profile.name, given)

    def _physical(self) -> GeometryLikelihood:
        if not isinstance(self._function, GeometryLikelihood):
            raise InputError("the Likelihood", "has no prior", 'Make it with prior="physical"')
        return self._function

    def log_prior(self, x: ArrayLike) -> float:
        """ln of the prior's density in the vector's own units, or -inf outside the bounds."""
        function, vector = self._physical(), self._array(x)
        return -math.inf if self._outside(vector).size else function.ln_prior(vector)

    def prior_transform(self, u: ArrayLike) -> Array:
        """The vector for a point of the unit cube: uniform points give draws from the prior."""
        return self._physical().from_cube(self._array(u))
