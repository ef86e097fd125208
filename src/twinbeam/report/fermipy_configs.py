"""fermipy configs for phase-resolved spectra."""

from collections.abc import Mapping
from typing import Any

from fermipy import defaults
from fermipy.config import ConfigSchema
from fermipy.utils import merge_dict

from twinbeam.data.catalogue.neighbours import CATALOGUE
from twinbeam.errors import InputError
from twinbeam.inference.intervals.record import Pieces

_SECTIONS = """
    binning curvature data extension fileio gtlike lightcurve localize logging ltcube mc model
    optimizer plotting psmap residmap roiopt sed selection sourcefind tscube tsmap
"""
LIVETIME = "livetime"
"""The folder of the one livetime cube, which does not depend on the pulse phase."""
_NEW_SOURCE = "pulsar"
_STANDARD: dict[str, Any] = {
    "binning": {"roiwidth": 10.0, "binsz": 0.1, "binsperdec": 8.0},
    "selection": {
        "emin": 100.0,
        "emax": 300_000.0,
        "zmax": 90.0,
        "evclass": 128,
        "evtype": 3,
        "filter": "DATA_QUAL>0 && LAT_CONFIG==1",
    },
    "gtlike": {"edisp": True, "irfs": "P8R3_SOURCE_V3", "edisp_disable": ["isodiff"]},
    "model": {
        "src_roiwidth": 15.0,
        "galdiff": ["$FERMI_DIFFUSE_DIR/gll_iem_v07.fits"],
        "isodiff": ["$FERMI_DIFFUSE_DIR/iso_P8R3_SOURCE_V3_v1.txt"],
        "catalogs": [CATALOGUE],
    },
}


def fermipy_config(
    name: str,
    pieces: Pieces,
    target: str | None,
    position: tuple[float, float],
    own: Mapping[str, Any],
) -> dict[str, Any]:
    """`target` is the pulsar's name in 4FGL, if it has one, and `own` the user's sections.

    fermipy hands gtselect one phasemin and phasemax for each component, so each piece is one. It
    does not scale the exposure by itself: `expscale` does, for the diffuse sources too. Without
    pieces, the config is that of the whole turn, which makes the livetime cube for the others.
    """
    ours: dict[str, Any] = {"selection": {"target": target or _NEW_SOURCE}}
    ours["fileio"] = {"outdir": name}
    if pieces:
        ours["data"] = {"ltcube": f"../{LIVETIME}/ltcube_00.fits"}  # From its own outdir.
    if not target:
        place = dict(zip(("ra", "dec"), position, strict=True))
        source = {"name": _NEW_SOURCE, "SpectrumType": "PowerLaw", "SpatialModel": "PointSource"}
        ours["model"] = {"sources": [source | place]}
        ours["selection"] = place
    config: dict[str, Any] = merge_dict(_STANDARD, ours, add_new_keys=True)
    config = merge_dict(config, dict(own), add_new_keys=True)
    components = [
        {
            "selection": {"phasemin": low, "phasemax": high},
            "gtlike": {"expscale": round(high - low, 6)},
        }
        for low, high in pieces
    ]
    if components:
        config["components"] = components
    _validate(config)
    return config


def _validate(config: dict[str, Any]) -> None:
    """GTAnalysis builds its schema from these sections, but needs the Fermitools to import."""
    sections = {name: getattr(defaults, name) for name in _SECTIONS.split()}
    schema = ConfigSchema(sections, components=(None, "", list))
    try:
        for part in (config, *config.get("components", ())):
            schema.create_config(part)
    except (KeyError, TypeError, ValueError) as error:
        cause = f"fermipy refuses them ({error})"
        raise InputError("the settings under fermipy", cause, "Mend them in the config") from None
