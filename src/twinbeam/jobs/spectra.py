"""Running fermipy on its configs, which needs the Fermitools."""

from importlib.util import find_spec
from pathlib import Path

from twinbeam.errors import InputError


def fit_spectra(configs: Path, out: Path) -> None:
    if not find_spec("pyLikelihood"):
        raise InputError(
            "the target spectra",
            "needs the Fermitools, which are not installed",
            "Add --sdm conda to the command, or get them with"
            " `conda install -c conda-forge -c fermi fermitools`",
        )
    from fermipy.gtanalysis import GTAnalysis

    out.mkdir(parents=True, exist_ok=True)
    for path in configs.glob("*/config.yaml"):  # It makes the livetime cube that the others name.
        GTAnalysis(str(path), fileio={"outdir": str(out.absolute() / path.parent.name)}).setup()
    for path in sorted(configs.glob("*.yaml")):
        analysis = GTAnalysis(str(path), fileio={"outdir": str(out.absolute() / path.stem)})
        analysis.setup()
        analysis.optimize()
        pulsar = analysis.config["selection"]["target"] or "pulsar"
        analysis.free_source(pulsar)
        analysis.fit()
        analysis.sed(pulsar)
        analysis.write_roi("fit")
