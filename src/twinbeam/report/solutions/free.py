"""The report of the free solution, whose page is the front page of the analysis."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import yaml
from astropy.table import Table

from twinbeam.files import write_json, write_text
from twinbeam.inference.comparison.shapes import SIGN
from twinbeam.inference.paths import SolutionName
from twinbeam.inference.posterior.words import ABOUT_INTERVALS
from twinbeam.inference.scorecard.required import MARGINS, RULES, judge_free
from twinbeam.inference.solutions.free import FreeSolution
from twinbeam.model.form import FOUR_BEAM, PAPERS
from twinbeam.report.findings import QUESTIONS, findings, findings_text
from twinbeam.report.labels import cautions, verdict_label
from twinbeam.report.pages.provenance import provenance
from twinbeam.report.pages.scorecard import Question
from twinbeam.report.solutions.base import Overview, Report
from twinbeam.report.tables.against_paper import deviances_sheet, geometries_sheet
from twinbeam.report.tables.comparison import comparison_sheet
from twinbeam.report.tables.definitions import definitions_sheet
from twinbeam.report.tables.four_beam import four_beam_sheet
from twinbeam.report.tables.free import constraints_sheet, families_sheet, goodness_sheet
from twinbeam.report.tables.intervals import intervals_sheet
from twinbeam.report.tables.macros import macros
from twinbeam.report.tables.parameters import parameters_sheet
from twinbeam.report.tables.pulses import pulses_sheet, summary_sheet
from twinbeam.report.tables.same_counts import same_counts_in_words, same_counts_sheet
from twinbeam.report.tables.sheet import Sheet

_OUTCOMES = {
    "agrees": "Yes",
    "disagrees": "No, they speak against it",
    "cannot tell": "They cannot tell",
}


class FreeReport(Report[FreeSolution]):
    NAME, TITLE = "free", "The free fit"
    ABOUT = "no prior, and a geometry for each band"

    def sheets(self) -> dict[str, Sheet]:
        pulsars = self.pulsars
        follow_ups = [own for own in pulsars if _beside_follow_up(own)]
        compared = {"comparison": comparison_sheet(pulsars)} if pulsars[0].comparison else {}
        return {
            "summary": summary_sheet(pulsars),
            "pulses": pulses_sheet(pulsars),
            **compared,
            "intervals": intervals_sheet(pulsars),
            "families": families_sheet(pulsars),
            "goodness": goodness_sheet(pulsars),
            "constraints": constraints_sheet(pulsars),
            "solution": deviances_sheet(pulsars),
            "published": four_beam_sheet(follow_ups) if follow_ups else geometries_sheet(pulsars),
            "same_counts": same_counts_sheet(pulsars),
            **{model: parameters_sheet(pulsars, model) for model in pulsars[0].estimates},
            "definitions": definitions_sheet(),
        }

    def write_tables(self) -> None:
        super().write_tables()
        write_text(self.paths.macros, macros(self.pulsars))

    def comparisons_of_forms(self) -> list[str]:
        return list(same_counts_in_words(self.pulsars))

    def overview(self) -> Overview:
        rows, ratios, beside, notes = [], [], [], []
        for pulsar in self.pulsars:
            for model, found in pulsar.estimates.items():
                fit, p_value = found.fit, f"{found.goodness.joint.deviance_p_value:.2g}"
                deviance = f"{fit.best.deviance:.1f} / {fit.bins}"
                angle = f"{fit.best.theta_a_deg:.0f}" if fit.pulsed else "-"
                interval = found.theta_a_in_words("")
                rows.append([pulsar.label, model.upper(), deviance, p_value, angle, interval])
                form = "" if fit.form == PAPERS else str(fit.form)
                if words := "; ".join(filter(None, [form, cautions(fit.flags)])):
                    notes.append(f"{pulsar.label}, {model.upper()}: {words}")
            if test := pulsar.comparison:
                ratios.append(
                    f"{pulsar.label}: {test.difference_in_words}, {verdict_label(test.verdict)}"
                    f" (search scatter {test.scatter:.0f}, Vuong p = {test.vuong_p_value:.2g})"
                )
            if (above := pulsar.lead_over_published) is not None:
                neither = "; neither fits" if _neither_fits(pulsar) else ""
                beside.append(f"{pulsar.label}: {above:+.0f} in deviance{neither}")
        return Overview(
            ["pulsar", "shape", "deviance / bins", "p", "ΘA (deg)", "90% interval"],
            rows,
            ["p is the chance of so high a deviance, were the model right."],
            {
                f"2Δln L ({SIGN})": ratios,
                "The published solution, against the free fit": beside,
                "Forms of the model": self.comparisons_of_forms(),
                "Constrained fits": [line for own in self.pulsars for line in _constrained(own)],
                "Notes": notes,
            },
        )

    def paragraphs(self) -> Iterator[str]:
        physical = [other for other in self.others if other.NAME == "physical"]
        yield from physical[0].paragraphs() if physical else [self.pulse_lines()]
        yield from super().paragraphs()

    def question(self) -> Question:
        answers = {p: (_about_fit(p), judge_free(p)) for p in self.pulsars if p.geometry_search}
        count = Counter(row.outcome for _, rows in answers.values() for row in rows)
        total = (
            f"Of {count.total()} claims, the data require {count['agrees']}, speak against"
            f" {count['disagrees']}, and leave {count['cannot tell']} open."
        )
        words = "Do the data require it, in the free fit?"
        return Question(2, words, answers, RULES, _OUTCOMES, total, MARGINS)

    def figures_behind(self, pulsar: FreeSolution) -> dict[str, list[str]]:
        """Each answer's, by the keys of QUESTIONS."""
        own, others = pulsar.name, {report.NAME: report for report in self.others}

        def of(solution: SolutionName, best_only: bool, *kinds: str) -> list[str]:
            if solution not in pulsar.others:
                return []
            return list(others[solution].figures(pulsar.others[solution], best_only, kinds))

        behind = {
            "Pulses?": [f"{own}/pulses", *([f"{own}/phase_energy"] if own in self.photons else [])],
            "Geometry?": of("physical", False),
            "Wind?": [f"{own}/wind"] if pulsar.pulses and pulsar.pulses.lead.peaks else [],
            "Reproduced?": of("published", True, "profile", "tracks"),
            "Unique?": [f"{own}/viewing_angle", *self.figures(pulsar, kinds=["families"])],
        }
        if pulsar.comparison:
            behind["Beam shape?"] = list(self.figures(pulsar, kinds=["profile"]))
        return behind

    def write_page(self, solutions: Sequence[SolutionName], **values: Any) -> None:
        """`values` are the `config`, whether there is a `pdf`, and the path of any `neighbours`."""
        record = provenance(self.results, self.pulsars, values["config"])
        write_json(self.results.provenance, record)
        found = [findings(pulsar, self.photons.get(pulsar.name)) for pulsar in self.pulsars]
        notes = [*self.comparisons_of_forms(), *self.data_credits]
        write_text(self.results.findings, findings_text(found, notes))
        near = values["neighbours"]
        super().write_page(
            solutions,
            findings=found,
            questions=QUESTIONS,
            about_priors=ABOUT_INTERVALS if any(own.with_priors for own in found) else "",
            neighbours=Table.read(near, format="ascii.ecsv", encoding="utf-8") if near else None,
            provenance=record,
            config=yaml.safe_dump(values["config"], sort_keys=False, allow_unicode=True),
            has_pdf=values["pdf"],
        )


def _beside_follow_up(pulsar: FreeSolution) -> bool:
    fit, theirs = pulsar.fits.get("plsec"), pulsar.published
    return bool(theirs and theirs.paper.is_follow_up and fit and fit.form == FOUR_BEAM)


def _neither_fits(pulsar: FreeSolution) -> bool:
    held = pulsar.published
    return bool(held and held.best.poor_fit and pulsar.estimates[held.paper.model].poor_fit)


def _constrained(pulsar: FreeSolution) -> Iterator[str]:
    for found in pulsar.constrained:
        limits = found.constraint.in_words([data.name for data in pulsar.bands])
        cost = "" if found.cost is None else f"{found.cost:+.1f} in deviance, "
        margin = pulsar.fits[found.model].margin
        yield (
            f"{pulsar.label}, {found.model.upper()}, {found.constraint.name} ({limits}):"
            f" {cost}{found.reading(margin)} (the margin is {margin:.0f})"
        )


def _about_fit(pulsar: FreeSolution) -> str:
    assert pulsar.paper
    assert pulsar.geometry_search
    found = pulsar.estimates[pulsar.paper.model]
    fit, free = found.fit, found.fit.best.deviance
    margins = f"a margin of {fit.margin:.0f} and a wide margin of {fit.wide_margin:.0f}"
    text = f"The free fit has a deviance of {free:.0f}, with {margins}."
    if (above := pulsar.lead_over_published) is not None:
        side = "above" if above >= 0 else "below"
        text += f" The published solution lies {abs(above):.0f} {side} it."
    if _neither_fits(pulsar):
        text += " Neither fits the data."
    elif found.poor_fit:
        text += " The free fit does not fit the data."
    lowest = min((minimum.deviance for minimum in pulsar.geometry_search.minima), default=free)
    if lowest < free - 1:
        text += f" A constrained fit reached {lowest:.1f}, so the free fit is not the deepest."
    return text
