"""Other ways to do an analysis, and the record of a fit repeated in one (see docs/formats.md)."""

from dataclasses import dataclass
from typing import Any, Literal

from twinbeam.model.equations import SUB_BEAMS
from twinbeam.model.parameters import Model


@dataclass(frozen=True)
class Variant:
    label: str
    needs: Literal["photons", "radius", "weights"] | None = None
    merged_bins: int = 1
    split_bins: int = 1
    radius_share: float = 1.0
    weighted: bool = True
    sub_beams: int = SUB_BEAMS


VARIANTS = {
    "control": Variant("no change"),
    "half_bins": Variant("half the bins", merged_bins=2),
    "quarter_bins": Variant("a quarter of the bins", merged_bins=4),
    "double_bins": Variant("twice the bins", "photons", split_bins=2),
    "two_thirds_aperture": Variant("2/3 of the aperture", "radius", radius_share=2 / 3),
    "third_aperture": Variant("1/3 of the aperture", "radius", radius_share=1 / 3),
    "unweighted": Variant("no weights", "weights", weighted=False),
    "five_sub_beams": Variant("5 sub-beams", sub_beams=5),
    "nine_sub_beams": Variant("9 sub-beams", sub_beams=9),
}


@dataclass(frozen=True)
class Repeat:
    """Each of the two fits has its `deviance`, and the shifts in `theta_a_deg` and in `bands`.

    `followed` is None if it failed. The background's shift is in counts per original bin.
    """

    variant: str
    model: Model
    bins: int
    followed: dict[str, Any] | None
    searched: dict[str, Any]
    simulated: bool
