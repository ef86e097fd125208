"""Examples of the two beam shapes (the paper's Fig. 2). No data enter."""

import numpy as np
from matplotlib.figure import Figure

from twinbeam.model.equations import ln_count_rate
from twinbeam.model.parameters import BandParameters, Model
from twinbeam.report.figures import style

_EXAMPLES: dict[Model, tuple[str, str, float, list[tuple[float, float]]]] = {
    "plsec": (r"\Gamma", r"\beta", 60, [(-2, 2), (-1, 10), (0, 2), (0.3, 10)]),
    "mlp": (r"\lambda", r"\zeta", 15, [(0.5, 1), (3, 1), (0.1, 2), (0.02, 4)]),
}
"""The symbols of the index and the sharpness, the radius in degrees, and pairs of values."""
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC3311")
"""As in the paper: for PLSEC, blue and orange are hollow, and green and red centrally peaked."""


def shapes_figure() -> Figure:
    psi = np.linspace(1, 120, 600)
    with style.new_figure(style.COLUMN_WIDTH, 4.6) as figure:
        for axes, model in zip(figure.subplots(2, sharex=True), _EXAMPLES, strict=True):
            index, sharpness, radius, pairs = _EXAMPLES[model]
            for number, (power, sharp) in enumerate(pairs):
                # At ε = 1 only the first term of each polynomial counts, and no geometry.
                band = BandParameters(0, 0, 0, 0, 0, 1, 0, 0, (), (power,), radius, (), sharp, 0)
                ln_rate = ln_count_rate(psi, np.ones_like(psi), band, model)
                label = f"${index} = {power:g}$, ${sharpness} = {sharp:g}$"
                look = style.band_look(number) | {"color": _COLOURS[number]}
                axes.plot(psi, np.exp(ln_rate - ln_rate.max()), label=label, **look)
            symbol = r"\Psi_c" if model == "plsec" else r"\Psi_p"
            axes.legend(
                title=f"{model.upper()}, ${symbol}$ = {radius}°",
                loc="lower center",
                bbox_to_anchor=(0.5, 1),
                ncols=2,
            )
            axes.set(xlim=(0, 120), ylim=(0, 1.05), ylabel="Count rate over its peak")
        axes.set_xlabel(r"Angle from the beam's axis, $\psi$ (deg)")
        figure.set_label("Examples of the two beam shapes. No data enter.")
    return figure
