"""Time one fit for `against_release.py`, with whichever twinbeam is on the path."""

import argparse
import json
import shutil
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import twinbeam


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--model", help="without one, only the time to start is measured")
    parser.add_argument("--effort")
    parser.add_argument("--seed", type=int)
    parser.add_argument("--intervals", action="store_true")
    parser.add_argument("--out", type=Path)
    options = parser.parse_args()
    profile = twinbeam.load_phaseograms(*sorted(options.folder.glob("*.ecsv")))
    found = {"start_seconds": seconds_to_start(profile), "intervals_seconds": 0.0}
    if options.model:
        start, search = time.process_time(), {"effort": options.effort, "seed": options.seed}
        fit = twinbeam.fit_beams(profile, options.model, complexity="paper", **search)
        found["fit_seconds"] = time.process_time() - start
        found |= {"deviance": fit.deviance, "theta_a_deg": fit.theta_a_deg}
        if options.intervals:
            start, lowest = time.process_time(), fit.with_intervals().deviance
            found |= {"intervals_seconds": time.process_time() - start, "lowest": lowest}
        if options.out:
            options.out.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory() as folder:
                shutil.copy(fit.save(folder), options.out)
    print(json.dumps(found))


def seconds_to_start(profile: twinbeam.Profile) -> float:
    """From Python's own start to the end of a fit's first descent, where that fit is cut short."""
    from twinbeam.fit.landscape import Landscape

    descend = Landscape.descend

    def once(*arguments: Any, **keywords: Any) -> None:
        descend(*arguments, **keywords)
        raise InterruptedError

    Landscape.descend = once
    with suppress(InterruptedError):
        twinbeam.fit_beams(profile, effort="quick", complexity="paper")
    Landscape.descend = descend
    return time.process_time()


if __name__ == "__main__":
    main()
