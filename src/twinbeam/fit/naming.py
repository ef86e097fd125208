"""The beams of a working vector, named as `twinbeam.model.canonical` would, but by the kernel."""

import numpy as np

from twinbeam.fit.landscape import Landscape
from twinbeam.model.kernel import layout as at
from twinbeam.model.kernel.layout import Array
from twinbeam.model.working import exchange_beams, pairs_of


def named(land: Landscape, x: Array, quiet: float | None) -> tuple[Array, Array]:
    """Beam1 is the first after the `quiet` phase. Without one, the beams keep their names.

    Also gives each pair's two shares of the pulsed counts.
    """
    shares, in_order = land.beam_fluxes(x, quiet or 0.0)
    if quiet is None or land.form.names_the_beams:
        return x, shares
    rows = zip(pairs_of(x), in_order, strict=True)
    pairs = np.array([pair if kept else exchange_beams(pair) for pair, kept in rows])
    shares = np.where(np.array(in_order)[:, None], shares, shares[:, ::-1])
    order = np.argsort(-shares.sum(axis=1), kind="stable")
    renamed = pairs[order].flatten()
    renamed[at.BACKGROUND :: land.width] = x[at.BACKGROUND :: land.width]
    return renamed, shares[order]
