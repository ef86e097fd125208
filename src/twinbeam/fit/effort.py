"""How much work a fit does. Work is counted, never timed, so a seed always gives one result."""

from dataclasses import dataclass, replace
from typing import Literal

from twinbeam.model.form import PAPERS, Form

EffortName = Literal["quick", "standard", "thorough"]
FEW_CELLS_SHARE = 1 / 3
"""The work of a search at one or a few values of ΘA, over that for the whole grid."""
_FOLLOW_UP_SHARE = 0.2
_TWO_PAIRS = 3
"""The work of a search for two pairs of beams, over that for one."""


@dataclass(frozen=True)
class Effort:
    searches: int
    """Independent searches, each from its own random starts."""
    search_work: float
    """For each band in each search, in evaluations of the model at its coarsest."""
    pooled_work: float
    """For each band, once the searches' finds are pooled."""
    refined_cells: int
    """How many of the best values on the grid of ΘA are refined between the grid's points."""
    other_minima: int

    @property
    def work(self) -> float:
        """For each band, in all."""
        return self.searches * self.search_work + self.pooled_work

    def for_form(self, form: Form) -> "Effort":
        """A reduced model has far fewer minima: its work falls as the square of its parameters."""
        own, full = (replace(f, pairs=1).parameters("plsec", 1) for f in (form, PAPERS))
        share = min(own / full, 1) ** 2 * (_TWO_PAIRS if form.pairs > 1 else 1)
        return self.scaled(share * (FEW_CELLS_SHARE if "theta_a_deg" in form.fixed else 1))

    def along_theta_a(self) -> "Effort":
        """For a part of the range of ΘA, where a free fit has searched and gives its minima."""
        return replace(self, searches=1).scaled(_FOLLOW_UP_SHARE)

    def scaled(self, share: float) -> "Effort":
        return replace(
            self, search_work=share * self.search_work, pooled_work=share * self.pooled_work
        )


EFFORTS: dict[EffortName, Effort] = {
    "quick": Effort(2, 3.3e4, 3.3e4, refined_cells=1, other_minima=2),
    "standard": Effort(5, 1.15e5, 4e5, refined_cells=3, other_minima=4),
    "thorough": Effort(12, 1.7e5, 1.3e6, refined_cells=5, other_minima=6),
}
