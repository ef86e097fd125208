"""How much work the physical solution does at each effort."""

from typing import NamedTuple

from twinbeam.fit.effort import EffortName


class Plan(NamedTuple):
    searches: int
    """For modes. Up to twice as many are made, until the best two agree."""
    hops: int
    """Rounds of each search, for each pair of beams."""
    runs: int
    warm_up: int
    """Rounds that only fit a run's proposal."""
    effective: int
    """A run goes on until every coordinate has this effective size, and R̂ is below 1.02."""
    rounds: int
    """The most for each pair of beams. One pair gets twice as many, if it has not converged."""
    draws: int
    live_points: int
    """Of each of dynesty's two runs, if it is the sampler."""

    def stages(self, pairs: int) -> int:
        """The most that a progress bar counts."""
        return (self.searches * self.hops + self.rounds) * pairs + self.runs + self.warm_up


PLANS: dict[EffortName, Plan] = {
    "quick": Plan(
        searches=2, hops=2, runs=2, warm_up=2, effective=150, rounds=5, draws=600, live_points=150
    ),
    "standard": Plan(
        searches=3, hops=4, runs=2, warm_up=4, effective=400, rounds=12, draws=1500, live_points=400
    ),
    "thorough": Plan(
        searches=4,
        hops=15,
        runs=4,
        warm_up=12,
        effective=2000,
        rounds=25,
        draws=4000,
        live_points=1500,
    ),
}
