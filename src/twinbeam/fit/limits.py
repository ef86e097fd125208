"""The limits of the working parameters: the usual ones, and those of a form or a constraint."""

import math
from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from twinbeam.errors import InputError
from twinbeam.model.form import PAPERS, Form
from twinbeam.model.parameters import PREFIXES, Model
from twinbeam.model.table import POLYNOMIALS, TABLE, UNLIMITED, fit_limits
from twinbeam.model.user_shapes import own_ranges
from twinbeam.model.working import CONVERSIONS, NAMES, Working, place_of

Ranges = Mapping[int, tuple[float, float]]
"""By the `place_of` a working parameter. Equal ends freeze one."""
Box = Working
"""Two rows: the lower limits and the upper."""

MINIMUM_BINS = PAPERS.parameters("plsec", 1)
THETA_A_RANGE_DEG = TABLE["theta_a_deg"].limits
THETA_A_RANGE = (math.radians(THETA_A_RANGE_DEG[0]), math.radians(THETA_A_RANGE_DEG[1]))
SLOWEST = 0.02
_OFF_POLE = 0.005


def require_enough_bins(source: object, bins: int, least: int = MINIMUM_BINS) -> None:
    if bins < least:
        raise InputError(
            source,
            f"has {bins} bins, fewer than the {least} parameters of a band",
            "Bin the photons more finely",
        )


def held_by_limits(
    own: Mapping[str, tuple[float, float]], theta_a: float, shrink: float = 1.0
) -> dict[int, tuple[float, float]]:
    """Those of these limits on the paper's parameters that limit single working ones of a pair."""
    sin, cos, held = shrink * math.sin(theta_a), shrink * math.cos(theta_a), {}
    for name in own.keys() & CONVERSIONS.keys():
        low, high = sorted(CONVERSIONS[name].forth(end, sin, cos) for end in own[name])
        held[place_of(name)] = low, high
    # A polynomial that ends early does so in any basis.
    for terms in POLYNOMIALS.values():
        for name in reversed(terms):
            if own.get(name) != (0, 0):
                break
            held[place_of(name)] = 0.0, 0.0
    return held


@lru_cache(maxsize=256)
def usual_box(theta_a: float, pairs: int = 1, signed: bool = False) -> Box:
    """With ΘA frozen. A fit stops just short of the poles, of γ = 1 and of zero counts.

    The background of `signed` data may be negative: too much may have been subtracted.
    """
    ends = Working.zeros(2)
    ends.T[:], ends.own = UNLIMITED, [[0], [1]]
    # The paper's parameters must be within their limits after rounding too.
    limits = {name: fit_limits(name) for name in CONVERSIONS}
    for place, own in held_by_limits(limits, theta_a, shrink=1 - 1e-12).items():
        ends[:, place] = own
    ends.theta_a, ends.theta_c = theta_a, (_OFF_POLE, math.pi - _OFF_POLE)
    ends[0].speed, ends[0].spread = SLOWEST, 1e-12
    ends[0].background = -math.inf if signed else 1e-9
    ends = Working.of_pairs([ends] * pairs)
    ends.pairs.background[:, 1:] = 0
    return ends


def box(
    form: Form, model: Model, theta_a: float, pairs: int, held: Ranges, signed: bool = False
) -> Box:
    """The usual limits, narrowed for each pair by the form, and then by what is `held`."""
    usual, fixed = usual_box(theta_a, pairs, signed), form.constants(model)
    ends, by_form = usual.copy(), held_by_limits({k: (v, v) for k, v in fixed.items()}, theta_a)
    if "index0" in fixed:  # The other terms are 0 then.
        by_form[place_of("index0")] = fixed["index0"], fixed["index0"]
    for place, own in by_form.items():
        ends.pairs[..., place] = np.reshape(own, (2, 1))
    ends.pairs.own[..., len(own_ranges(model)) :] = 0
    for place, own in held.items():
        ends[:, place] = own
    narrowed = clip(ends, usual)
    # The limit on γ is one of convenience, and a given solution may lie beyond it.
    narrowed.pairs.speed = np.maximum(narrowed.pairs.speed, ends.pairs.speed)
    return narrowed


def clip(x: Working, ends: Box) -> Working:
    """The nearest vector, or rows of vectors, within the limits."""
    limit = np.asarray(ends)
    return np.minimum(np.maximum(np.asarray(x), limit[0]), limit[1]).view(Working)


def turn_towards(x: Working, ends: Box) -> None:
    """Add whole turns to the angles that have limits, to bring them nearest to those."""
    for prefix in PREFIXES[: x.pair_count]:
        for place in (place_of(f"{prefix}theta_q_deg"), place_of(f"{prefix}t0")):
            if math.isfinite(middle := ends.item(0, place) / 2 + ends.item(1, place) / 2):
                x[..., place] -= math.tau * np.round((x[..., place] - middle) / math.tau)


def clear_of_limits(x: Working, ends: Box) -> np.ndarray:
    """Which parameters are free to move either way."""
    return np.asarray(np.abs(x - ends).min(axis=0) > 1e-8)


def names_at_limit(x: Working, ends: Box) -> tuple[str, ...]:
    """The names of those of a band's parameters that sit at a usual limit, and are not frozen."""
    near = ~clear_of_limits(x, usual_box(x.theta_a, x.pair_count)) & (ends[0] < ends[1])
    near[place_of("background")] &= np.isfinite(ends[0].background)
    in_order = dict.fromkeys((*CONVERSIONS, *NAMES))
    names = (prefix + name for prefix in PREFIXES[: x.pair_count] for name in in_order)
    return tuple(name for name in names if near[place_of(name)])
