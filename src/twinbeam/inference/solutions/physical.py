"""The physical solution: a posterior for each beam shape, and the shapes' Bayes factor."""

from twinbeam.inference.posterior.record import BayesFactor, Posterior
from twinbeam.inference.solutions.base import Solution
from twinbeam.model.parameters import MODELS


class PhysicalSolution(Solution[Posterior]):
    ESTIMATE = Posterior

    @property
    def best(self) -> Posterior:
        return max(self.estimates.values(), key=lambda found: found.sampling.ln_evidence)

    @property
    def plsec_over_mlp(self) -> BayesFactor | None:
        if not set(MODELS) <= set(self.estimates):
            return None
        return BayesFactor.of(*(self.estimates[model].sampling for model in MODELS))

    @property
    def quoted(self) -> list[Posterior]:
        """The best, or all that are reliable if the Bayes factor decides nothing."""
        factor = self.plsec_over_mlp
        if factor and factor.converged and factor.verdict(*MODELS) not in MODELS:
            return [found for found in self.estimates.values() if found.reliable]
        return [self.best]
