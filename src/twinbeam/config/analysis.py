"""The configuration of an analysis. `config/README.md` explains the keys."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, ValidationError, model_validator

from twinbeam.config.fit import FitSettings
from twinbeam.config.priors import PriorSettings
from twinbeam.config.pulsar import Pulsar
from twinbeam.config.spelling import spelt_out
from twinbeam.config.types import File, Folder, Name, Section, Url
from twinbeam.data.catalogue.files import (
    TABLE_CHECKSUM,
    TABLE_FILE,
    lightcurve_checksums,
    lightcurve_file,
)
from twinbeam.data.catalogue.viewing_angles import outside_angles
from twinbeam.data.remote import addresses
from twinbeam.errors import nearest
from twinbeam.fit.effort import EffortName
from twinbeam.inference.paper.tables import FOLLOW_UP
from twinbeam.inference.paths import SOLUTIONS, AnalysisPaths, SolutionName
from twinbeam.model.form import EXTENSIONS, PAPERS
from twinbeam.model.parameters import MODELS, Model

_TABLES = "definitions comparison published solution intervals families goodness constraints"
_TAKEN = (*MODELS, *_TABLES.split(), "bootstrap", "systematics", "extensions")
_TABLE_OR_LOG = re.compile(r"table_\w+\.(tex|ecsv)|\w+\.log")


class BootstrapSettings(Section):
    replicas: Annotated[int, Field(ge=1, le=10_000)] = 39
    effort: EffortName = "quick"
    in_comparison: bool = False


class ExtensionSettings(Section):
    forms: Annotated[
        list[Literal[tuple(EXTENSIONS)]],  # type: ignore[valid-type]
        AfterValidator(lambda names: list(dict.fromkeys(names))),
    ] = Field(default=["second_pair", "elliptical", "moving_axis"])
    replicas: Annotated[int, Field(ge=3, le=10_000)] = 19
    effort: EffortName = "quick"


def _shape_name(name: str) -> str:
    if not re.fullmatch("[a-z][a-z0-9]*", name) or name in _TAKEN:
        raise ValueError(
            f"{name!r} cannot name a shape. Use a new word in small letters and digits"
        )
    return name


class Config(Section):
    analysis: Name
    pulsars: Annotated[dict[Name, Pulsar], Field(min_length=1, max_length=20_000)]
    models: Annotated[list[Model], Field(min_length=1)] = Field(default=list(MODELS))
    solutions: Annotated[list[SolutionName], Field(min_length=1)] | None = None
    """By default, all that apply."""
    fit: FitSettings = FitSettings()
    priors: PriorSettings = PriorSettings()
    bootstrap: BootstrapSettings = BootstrapSettings()
    extensions: ExtensionSettings = ExtensionSettings()
    shapes: dict[Annotated[str, AfterValidator(_shape_name)], File] = Field(default_factory=dict)
    catalogue: bool = False
    pdf: bool = True
    mirror: Folder | None = None
    offline: bool = False
    lightcurve_url: Url = addresses.LIGHTCURVE_URL
    catalogue_url: Url = addresses.CATALOGUE_URL
    photon_url: Url = addresses.PHOTON_URL
    kernel_urls: tuple[Url, ...] = addresses.KERNEL_URLS
    clock_url: Url = addresses.CLOCK_URL

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, values: Any) -> Any:
        if isinstance(values, Mapping) and "pulsars" in values:
            return {**values, "pulsars": spelt_out(values["pulsars"], values.get("fit"))}
        return values

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        if len(set(self.models)) < len(self.models):
            raise ValueError("models names a model twice. List each once")
        if self.bootstrap.in_comparison and not self.compares:
            raise ValueError("the bootstrap compares two models. List both under models")
        known = (*MODELS, *self.shapes)
        for model in self.models:
            if model not in known:
                remedy = f"{nearest(model, known)}Give plsec, mlp, or a name under shapes"
                raise ValueError(f"models: {model!r} is not a beam shape. {remedy}")
        gathered = self.results.catalogue_files + self.results.physical_catalogue_files
        taken = {path.name for path in gathered} if self.catalogue else self.results.own_names
        names = [name for name in self.pulsars if name in taken or _TABLE_OR_LOG.fullmatch(name)]
        if names:
            raise ValueError(f"{min(names)} is a part of the results. Give the pulsar another name")
        return self

    @model_validator(mode="after")
    def _pulsars_suit_the_analysis(self) -> Self:
        for name in self.pulsars:
            try:
                self._check_pulsar(name)
            except ValidationError as error:
                raise ValueError(f"{name}: {error.errors()[0]['ctx']['error']}") from None
            except ValueError as error:
                raise ValueError(f"{name}: {error}") from None
        return self

    def _check_pulsar(self, name: str) -> None:
        pulsar = self.pulsars[name]
        if self.catalogue and (pulsar.uses_photons or pulsar.simulate or pulsar.constraints):
            raise ValueError(
                "a catalogue takes binned counts, and no constraints."
                " Give its lightcurve or phaseograms, or set catalogue to false"
            )
        form = self.fit_settings(name).form
        for limits in pulsar.constraints.values():
            limits.require_suitable(PAPERS if form == "auto" else form)
        if pulsar.priors.theta_a_deg == "outside" and pulsar.psr not in outside_angles():
            raise ValueError(
                "no outside angle is known for it. Give theta_a_deg a mean and a deviation, as in"
                " [63, 2]"
            )

    @model_validator(mode="after")
    def _solutions_apply(self) -> Self:
        if self.solutions and not self.solutions_made:
            raise ValueError(
                "solutions: the published solution is for the paper's four pulsars, outside a"
                " catalogue. Add free or physical, or say under published which of them a pulsar is"
            )
        if len({self.pulsars[name].published == FOLLOW_UP for name in self.papers_pulsars}) > 1:
            raise ValueError(
                f"published: {FOLLOW_UP} and the first paper's pulsars have unlike reports. Give"
                " each an analysis of its own, or set published to false for one kind"
            )
        return self

    @property
    def results(self) -> AnalysisPaths:
        return AnalysisPaths(Path("results", self.analysis))

    @property
    def solutions_with_pages(self) -> list[SolutionName]:
        """A catalogue has one page and summary for all its solutions, in the free one's place."""
        return ["free"] if self.catalogue else self.solutions_made

    @property
    def solutions_made(self) -> list[SolutionName]:
        """By a whole run: those that are asked for and apply."""
        asked = [name for name in SOLUTIONS if name in (self.solutions or SOLUTIONS)]
        return [name for name in asked if name != "published" or self.papers_pulsars]

    @property
    def papers_pulsars(self) -> list[str]:
        return [
            name for name, own in self.pulsars.items() if own.paper_pulsar and not self.catalogue
        ]

    @property
    def published_models(self) -> tuple[Model, ...]:
        """The follow-up has one beam shape only."""
        follow_up = any(own.published == FOLLOW_UP for own in self.pulsars.values())
        return ("plsec",) if follow_up else MODELS

    @property
    def reproduced(self) -> list[str]:
        """The pulsars whose published solution a whole run makes."""
        return self.papers_pulsars if "published" in self.solutions_made else []

    @property
    def compares(self) -> bool:
        return set(MODELS) <= set(self.models)

    def fit_settings(self, pulsar: str) -> FitSettings:
        """The analysis's settings, overridden by those that the pulsar gives."""
        own = self.pulsars[pulsar]
        settings = FitSettings.model_validate(self.fit.keys_given() | own.fit.keys_given())
        return settings.under(own.constraints.values())

    def physical_settings(self, name: str) -> dict[str, Any]:
        """The arguments of `fit_physical`. Of the form's keys, only `pairs` applies to it."""
        pulsar, fit = self.pulsars[name], self.fit_settings(name)
        priors = self.priors.keys_given() | pulsar.priors.keys_given()
        if priors.get("theta_a_deg") == "outside":
            known = outside_angles().get(pulsar.psr or "")
            priors["theta_a_deg"] = known and [known.angle, (known.minus + known.plus) / 2]
        return {"priors": priors, "pairs": 1 if fit.pairs == 1 else 2, **fit.sampling()}

    def extensions_of(self, pulsar: str) -> list[str]:
        """With `own`, if the pulsar's form is one that the paper's contains or is contained in."""
        own = self.fit_settings(pulsar).form not in (PAPERS, "auto")
        return [*self.extensions.forms, "own"] if own else [*self.extensions.forms]

    def downloads(self) -> dict[str, tuple[str | None, str | None]]:
        """The address and checksum of each file to fetch, by its path under resources/."""
        table = addresses.join(self.catalogue_url, TABLE_FILE), TABLE_CHECKSUM
        found: dict[str, tuple[str | None, str | None]] = {f"3pc/{TABLE_FILE}": table}
        for pulsar in self.pulsars.values():
            if psr := pulsar.catalogue_name:
                url = addresses.join(self.lightcurve_url, lightcurve_file(psr))
                found[f"3pc/{lightcurve_file(psr)}"] = url, lightcurve_checksums()[psr]
            for file in pulsar.inputs:
                in_catalogue = addresses.join(self.photon_url, Path(file.cached).name)
                if not file.path:
                    checksum = file.sha256 and file.sha256.lower()
                    found[file.cached] = in_catalogue if file.psr else file.url, checksum
        return found


def json_schema() -> dict[str, Any]:
    """The keys and their types, for editors. The checks across keys are in the classes alone."""
    schema = Config.model_json_schema()
    schema["required"].remove("analysis")  # The file's name stands in for it.
    named = schema["properties"]["pulsars"]
    named["additionalProperties"] = {"anyOf": [named["additionalProperties"], {"type": "null"}]}
    name = {"type": "string"}
    listed = {"type": "array", "items": {"anyOf": [name, named]}}
    schema["properties"]["pulsars"] = {"anyOf": [named, listed, name]}
    return schema
