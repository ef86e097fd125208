"""The physical solution's draws from dynesty, as an outside check on our sampler."""

import numpy as np

from twinbeam.inference import nested_sampling
from twinbeam.inference.posterior.anchored import AnchoredLikelihood
from twinbeam.inference.posterior.convergence import Diagnosis, mixing, traces_of
from twinbeam.inference.posterior.sampler import Sampled
from twinbeam.inference.posterior.whole import GeometryLikelihood


def sample_nested(
    likelihood: AnchoredLikelihood, live_points: int, seed: int, progress: bool
) -> Sampled:
    """It sees only the public likelihood and prior. Its two runs stand for two chains."""
    function = GeometryLikelihood(likelihood)
    phases = [place for place, name in enumerate(function.names) if name.endswith("t0")]
    found = nested_sampling.sample(
        function.ln_likelihood,
        function.from_cube,
        len(function.names),
        seed=seed,
        progress=progress,
        live_points=live_points,
        periodic=phases,
    )
    y = function.whole_points(np.stack(found.of_each_run, axis=1))
    r_hat = mixing(traces_of(y, likelihood.whole_space))[0]
    diagnosis = Diagnosis(r_hat, found.effective_size, found.ln_evidence, found.ln_evidence_error)
    return Sampled(function.points(found.draws), diagnosis)
