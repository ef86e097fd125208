"""Starts and hops for two pairs of beams.

Most hops give one pair a hop of its own, and keep the other's curves. The rest share the profile
out anew between the pairs, which is what a descent is slowest to do.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.random import Generator

from twinbeam.fit.landscape import Landscape
from twinbeam.fit.search import hops, starts
from twinbeam.fit.search.hops import Hop
from twinbeam.fit.search.starts import node_phases, one_of
from twinbeam.model.equations import Array
from twinbeam.model.working import Working

Move = Callable[[Hop], Working]


def _joined(land: Landscape, first: Working, second: Working) -> Working:
    return land.clip(Working.of_pairs([first, second]), first.theta_a)


def _each_pair(hop: Hop) -> list[Hop]:
    """In a random order, and each on the whole background."""
    pairs = hop.parent.pairs[hop.rng.permutation(2)]
    pairs.background = hop.parent.background
    return [replace(hop, parent=pair) for pair in pairs]


def _kept(hop: Hop) -> Working:
    here = hop.parent_land is hop.land and hop.parent.theta_a == hop.theta_a
    return hop.parent if here else hops.keep_geometry(hop)


def _of_one(move: Move) -> Move:
    def moved(hop: Hop) -> Working:
        first, second = _each_pair(hop)
        return _joined(hop.land, move(first), _kept(second))

    return moved


def _of_both(move: Move) -> Move:
    return lambda hop: _joined(hop.land, *map(move, _each_pair(hop)))


def _bump(rng: Generator) -> Callable[[Array], Array]:
    """A share of the counts that peaks at a random phase."""
    middle, narrowness = rng.uniform(0, math.tau), one_of(rng, 1, 4, 16, 60)
    height = one_of(rng, 0.05, 0.2, 0.5, 0.8)
    return lambda phases: height * (np.exp(narrowness * (np.cos(phases - middle) - 1)) + 0.003)


def _new_pair(
    land: Landscape, theta_a: float, rates: Array, background: float, rng: Generator
) -> Working:
    """A fresh start for a pair that is to give these rates, at the band's own phases."""
    return starts.fresh_start(land.showing(rates + background, background), theta_a, rng)


def add_pair(land: Landscape, x: Working, rng: Generator) -> Working:
    """Hand part of one pair's counts to a new one."""
    share, theta_a, background = _bump(rng), float(x.theta_a), float(x.background)
    curves = Hop(land, theta_a, rng, x, land).curves(x) + np.log1p(-share(node_phases(x)))
    rates = share(land.phases) * land.excess(land.phases, background)
    return _joined(
        land, land.follow(x, theta_a, curves), _new_pair(land, theta_a, rates, background, rng)
    )


def fresh_start(land: Landscape, theta_a: float, rng: Generator) -> Working:
    x = starts.fresh_start(land, theta_a, rng)
    land.descend("coarse", x, 25)
    return add_pair(land, x, rng)


def replace_pair(hop: Hop) -> Working:
    """Keep one pair, and start the other afresh on the counts that this leaves."""
    x, land = _kept(_each_pair(hop)[0]), hop.land
    left = np.maximum(land.smooth - land.rates(x), 0)
    return _joined(land, x, _new_pair(land, hop.theta_a, left, float(x.background), hop.rng))


def drop_pair(hop: Hop) -> Working:
    """Let the brighter pair take over the profile, and then add a new one."""
    x = max(map(_kept, _each_pair(hop)), key=lambda pair: hop.land.rates(pair).sum()).copy()
    hop.land.descend("coarse", x, 10)
    return add_pair(hop.land, x, hop.rng)


def trade(hop: Hop) -> Working:
    """Keep both geometries, and move the counts around some phase from one pair to the other."""
    land, share = hop.land, _bump(hop.rng)
    giver, taker = (replace(each, parent=_kept(each), parent_land=land) for each in _each_pair(hop))
    first, second = giver.parent, taker.parent
    less = giver.curves(first) + np.log1p(-share(node_phases(first)))
    gift = share(land.phases) * (land.rates(first) - first.background) / 2
    gift = np.interp(node_phases(second), land.phases, gift, period=math.tau)
    more = np.logaddexp(taker.curves(second), np.log(np.maximum(gift, 1e-30)))
    return _joined(
        land, land.follow(first, hop.theta_a, less), land.follow(second, hop.theta_a, more)
    )


HOPS: hops.Hops = (
    (_of_one(hops.keep_curves), "here", 4),
    (_of_both(hops.keep_curves), "leading", 0.5),
    (_of_one(hops.keep_curves), "leading", 2),
    (_of_both(hops.keep_geometry), "other band", 1),
    (hops.morph, "other band", 1.5),
    (partial(hops.carry_over, otherwise=_of_both(hops.keep_geometry)), "beside", 1),
    (_of_one(hops.reshape), "here", 2),
    (_of_one(hops.nudge), "here", 2),
    (_of_one(hops.respace), "here", 0.7),
    (hops.distort_data, "here", 3),
    (replace_pair, "here", 3),
    (drop_pair, "here", 2),
    (trade, "here", 2),
)
