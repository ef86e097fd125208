"""The beams of a working vector, named as `twinbeam.model.canonical` would, but by the kernel."""

import numpy as np

from twinbeam.fit.landscape import Landscape
from twinbeam.model.equations import Array
from twinbeam.model.working import Working, exchange_beams


def named(land: Landscape, x: Working, quiet: float | None) -> tuple[Working, Array]:
    """Beam1 is the first after the `quiet` phase. Without one, the beams keep their names.

    Also gives each pair's two shares of the pulsed counts.
    """
    fluxes, in_order = zip(
        *(pair.fluxes(quiet or 0.0) for pair in land.curves("check", x)), strict=True
    )
    shares = np.array(fluxes) / np.sum(fluxes)
    if quiet is None or land.form.names_the_beams:
        return x, shares
    rows = zip(x.pairs, in_order, strict=True)
    pairs = np.array([pair if kept else exchange_beams(pair) for pair, kept in rows])
    shares = np.where(np.array(in_order)[:, None], shares, shares[:, ::-1])
    order = np.argsort(-shares.sum(axis=1), kind="stable")
    renamed = Working.of_pairs(pairs[order])
    renamed.pairs.background = x.pairs.background
    return renamed, shares[order]
