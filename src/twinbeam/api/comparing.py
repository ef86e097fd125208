"""The two beam shapes, compared."""

from typing import Any

import numpy as np
from astropy.table import Table

from twinbeam.api.fits import Fit
from twinbeam.api.showing import Result
from twinbeam.errors import InputError
from twinbeam.inference.comparison import shapes
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.report.labels import cautions, verdict_label
from twinbeam.report.tables.comparison import comparison_sheet


class Comparison(Result):
    """The likelihood ratio of the two beam shapes, and its verdict. Comes from `compare`."""

    def __init__(self, results: FreeSolution) -> None:
        assert results.comparison
        self._results, self._test = results, results.comparison

    @property
    def two_delta_ln_l(self) -> float:
        """2Δln L: MLP's deviance minus PLSEC's, so a positive value favours PLSEC."""
        return self._test.two_delta_ln_l

    @property
    def penalised_difference(self) -> float:
        """2Δln L less ln(bins) for each parameter that PLSEC has more. The test is made on this."""
        return self._test.advantage

    @property
    def p_value(self) -> float:
        """Vuong's, for both shapes being equally near the truth."""
        return self._test.vuong_p_value

    @property
    def verdict(self) -> str:
        """`plsec`, `mlp` or `undecided`."""
        return self._test.verdict

    def to_table(self) -> Table:
        """A row for each band, and one for all."""
        return comparison_sheet([self._results]).data()

    def __str__(self) -> str:
        test, name = self._test, self._results.label
        lines = [
            f"{name}: {verdict_label(test.verdict)}",
            f"  2 Delta ln L = {test.difference_in_words}",
            f"  ({shapes.SIGN})",
            f"  parameters: {test.plsec.parameters} for PLSEC, {test.mlp.parameters} for MLP",
            f"  search scatter {test.scatter:.0f}, Vuong p = {test.vuong_p_value:.2g}",
        ]
        if words := cautions(test.flags):
            lines.append(f"  note: {words}")
        return "\n".join(lines)


def compare(first: Fit, second: Fit) -> Comparison:
    """Test the two beam shapes against each other, by Vuong's (1989) test.

    Parameters
    ----------
    first, second : Fit
        A PLSEC and an MLP fit of the same profile, in either order.

    Returns
    -------
    Comparison
    """
    if "physical" in (first._fit.solution, second._fit.solution):
        cause = "has priors, so a likelihood ratio does not apply"
        raise InputError("a physical fit", cause, "Take the difference of the fits' ln_evidence")
    ours, theirs = ([data.counts for data in fit.profile._bands] for fit in (first, second))
    same = len(ours) == len(theirs) and all(map(np.array_equal, ours, theirs))
    if not same or {first.model, second.model} != {"plsec", "mlp"}:
        cause = "are not a PLSEC and an MLP fit of the same profile"
        raise InputError("the two fits", cause, "Fit both models to one profile")
    estimates: dict[str, Any] = {fit.model: fit._estimate for fit in (first, second)}
    name, bands = first.profile.name, first.profile._bands
    test = shapes.compare(bands, estimates["plsec"].fit, estimates["mlp"].fit)
    return Comparison(FreeSolution(name, name, bands, estimates, comparison=test))
