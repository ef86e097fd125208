"""A fit as a JSON file (see docs/formats.md)."""

import math
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

from twinbeam import __version__
from twinbeam.errors import InputError
from twinbeam.files import reading_json, write_json
from twinbeam.fit.result import FitResult, Minimum, Options, Rival, ViewPoint
from twinbeam.model.form import Form
from twinbeam.model.parameters import MODELS
from twinbeam.model.user_shapes import OWN_SHAPES

FORMAT_VERSION = 1


def write_fit(fit: FitResult, path: Path) -> None:
    content = {
        "format_version": FORMAT_VERSION,
        "model": fit.model,
        "solution": fit.solution,
        "origin": fit.origin,
        "form": fit.form.to_dict(),
        "own_parameters": list(OWN_SHAPES[fit.model].ranges) if fit.model in OWN_SHAPES else [],
        "rivals": [asdict(rival) for rival in fit.rivals],
        "flags": fit.flags,
        "converged": fit.converged,
        "rejected": fit.rejected,
        "at_limit": fit.at_limit,
        "pulsation": {"significant": fit.pulsed, "p_value": fit.pulsation_p_value},
        **fit.best.to_dict(),
        "searches": {
            "total": len(fit.search_deviances),
            "reached_minimum": fit.searches_at_minimum,
            "deviances": [end if end < math.inf else None for end in fit.search_deviances],
        },
        "theta_a_curve": [{**asdict(p), "deviance": p.deviance} for p in fit.theta_a_curve],
        "other_minima": [minimum.to_dict() for minimum in fit.other_minima],
        "effort": fit.effort,
        "seed": fit.seed,
        "twinbeam_version": __version__,
        "library_versions": {name: version(name) for name in ("numba", "numpy", "scipy")},
        "survey": [options.to_dict() for options in fit.survey],
    }
    write_json(path, content)


def read_fit(path: Path) -> FitResult:
    with reading_json(path, FORMAT_VERSION) as content:
        if content["model"] not in (*MODELS, *OWN_SHAPES):
            cause = f"is a fit of the beam shape {content['model']!r}, which is not known"
            raise InputError(path, cause, "Name its file under shapes in the config")
        return FitResult(
            model=content["model"],
            best=Minimum.from_dict(content),
            other_minima=tuple(map(Minimum.from_dict, content["other_minima"])),
            theta_a_curve=tuple(
                ViewPoint(point["theta_a_deg"], tuple(point["band_deviances"]))
                for point in content["theta_a_curve"]
            ),
            search_deviances=tuple(
                math.inf if end is None else end for end in content["searches"]["deviances"]
            ),
            pulsation_p_value=content["pulsation"]["p_value"],
            simulated="simulated" in content["flags"],
            effort=content["effort"],
            seed=content["seed"],
            survey=tuple(map(Options.from_dict, content.get("survey", ()))),
            rejected=content.get("rejected", False),
            form=Form.from_dict(content.get("form", {})),
            solution=content.get("solution", "free"),
            origin=content.get("origin", ""),
            rivals=tuple(
                Rival(Form.from_dict(rival["form"]), rival["parameters"], rival["deviance"])
                for rival in content.get("rivals", ())
            ),
        )
