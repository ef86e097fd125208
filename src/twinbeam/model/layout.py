"""A form's free parameters in all the bands, as one vector in the paper's terms."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from twinbeam.model.equations import Array
from twinbeam.model.form import OF_ALL_PAIRS, Form
from twinbeam.model.parameters import MODELS, PREFIXES, BandParameters, Model
from twinbeam.model.table import TABLE
from twinbeam.model.working import Working, pair_to_working

_STEP = 1e-30
_SAME = 1e-5


def _default(key: str) -> float:
    return (key in TABLE and TABLE[key].default) or 0.0


class Layout:
    """What all bands share comes first, under its plain name. The rest is `<band>.<name>`."""

    def __init__(self, bands: Sequence[str], model: Model, form: Form) -> None:
        self._model, self._form, self._bands = model, form, bands
        self._keys, self._constants = form.fitted(model), form.constants(model)
        self._unusual = {k: v for k, v in self._constants.items() if v != TABLE[k].default}
        key_of = {name: key for band in bands for name, key in self._columns(band)}
        self.names = sorted(key_of, key=lambda name: key_of[name] not in form.common)
        self.keys = [key_of[name] for name in self.names]
        """For each name, the parameter of a pair that it is."""
        places = [self.names.index(name) for band in bands for name, _ in self._columns(band)]
        # Axes: parameter, band, pair.
        self._places = np.moveaxis(np.reshape(places, (len(bands), form.pairs, -1)), -1, 0)

    def _columns(self, band: str) -> Iterator[tuple[str, str]]:
        for prefix in PREFIXES[: self._form.pairs]:
            for key in self._keys:
                name = key if key in OF_ALL_PAIRS else prefix + key
                yield (name if key in self._form.common else f"{band}.{name}"), key

    def _working(self, values: Any) -> Any:
        x = pair_to_working(self._unusual | dict(zip(self._keys, values, strict=True)), self._model)
        x.background[..., 1:] = 0
        return x

    def _all(self, vector: Array) -> dict[str, Array]:
        """Each with a value for every band and pair."""
        values = self._constants | dict(zip(self._keys, vector[self._places], strict=True))
        return {
            key: np.broadcast_to(value, self._places.shape[1:]) for key, value in values.items()
        }

    def working(self, vector: Array) -> Working:
        """With a row for each band."""
        return cast(Working, self._working(vector[self._places]).reshape(len(self._bands), -1))

    def slopes(self, vector: Array) -> Array:
        """Of `working`, by the complex-step method. Axes: parameter, band, pair, working one."""
        steps = 1j * _STEP * np.eye(len(self._keys))[..., None, None]
        return np.asarray(self._working(vector[self._places][:, None] + steps)).imag / _STEP

    def gradient(self, vector: Array, by_working: Array) -> Array:
        """By the chain rule."""
        slopes = self.slopes(vector)
        terms = (slopes * by_working.reshape(slopes.shape[1:])).sum(axis=-1)
        return np.asarray(np.bincount(self._places.ravel(), terms.ravel()), float)

    def parameters(self, vector: Array) -> tuple[float, list[BandParameters]]:
        """ΘA in degrees, and each band's."""
        values, bands = self._all(vector), []
        theta_a_deg = float(values.pop("theta_a_deg")[0, 0])
        for k in range(len(self._bands)):
            pairs = [
                BandParameters.from_flat({key: value[k, pair] for key, value in values.items()})
                for pair in range(self._form.pairs)
            ]
            pairs[1:] = [replace(pair, background=0.0) for pair in pairs[1:]]
            bands.append(BandParameters.of_pairs(pairs))
        return theta_a_deg, bands

    def vector(self, theta_a_deg: float, bands: Sequence[BandParameters]) -> Array:
        """A ValueError says why these parameters are not of the form."""
        if {len(band.pairs) for band in bands} != {self._form.pairs}:
            raise ValueError("has another number of pairs")
        pairs = [
            [
                pair.flat() | {"theta_a_deg": theta_a_deg, "background": band.background}
                for pair in band.pairs
            ]
            for band in bands
        ]
        given = {
            key: np.array([[pair.get(key, _default(key)) for pair in band] for band in pairs])
            for key in (*self._keys, *self._constants)
        }
        if self._model not in MODELS:  # A user's shape has no use for it.
            given["sharpness"][:] = self._constants["sharpness"]
        vector = np.empty(len(self.names))
        vector[self._places] = [given[key] for key in self._keys]
        for key, kept in self._all(vector).items():
            change = kept - given[key]
            if key in TABLE and TABLE[key].circular:
                change -= TABLE[key].turn * np.round(change / TABLE[key].turn)
            if (np.abs(change) > _SAME * (1 + np.abs(kept))).any():
                rule = f"{kept.flat[0]:g}" if key in self._constants else "the same in all bands"
                raise ValueError(f"does not have {key} {rule}")
        return vector
