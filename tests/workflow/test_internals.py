"""What relies on Snakemake's internals must only warn if they change."""

from types import SimpleNamespace

import pytest
from snakemake.scheduling.job_scheduler import JobRateLimiter
from snakemake.settings.types import MaxJobsPerTimespan

from twinbeam.jobs import internals


@pytest.mark.parametrize(
    "function",
    [
        internals.config_files,
        internals.uses_conda,
        internals.lift_default_rate_limit,
        internals.require_plain_names,
    ],
)
def test_an_unknown_snakemake_gets_a_warning(function, capsys):
    assert not function(object())
    assert "does not know this version of Snakemake" in capsys.readouterr().err


@pytest.mark.parametrize(("limit", "lifted"), [("100/1s", True), ("5/1m", False)])
def test_only_the_default_rate_limit_is_lifted(limit, lifted):
    limiter = JobRateLimiter(MaxJobsPerTimespan.parse_choice(limit))
    scheduler = SimpleNamespace(job_rate_limiter=limiter)
    internals.lift_default_rate_limit(SimpleNamespace(scheduler=scheduler))
    assert scheduler.job_rate_limiter is (None if lifted else limiter)
