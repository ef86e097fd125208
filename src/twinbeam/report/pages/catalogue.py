"""The catalogue's front page, and the lines that its run ends with."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from textwrap import fill

import numpy as np
from astropy.table import Row, Table

from twinbeam.inference.population import QUANTITIES, SELECTABLE, STATUSES, Entry, class_difference
from twinbeam.inference.posterior.record import Posterior
from twinbeam.inference.posterior.words import ABOUT_INTERVALS
from twinbeam.inference.pulses.pole import ALIGNED_DEG, pole_test
from twinbeam.report.figures.outside_angles import has_outside_angle
from twinbeam.report.figures.population import CLAIMED
from twinbeam.report.labels import counted, pulsar_label
from twinbeam.report.pages import templating

_SYMBOLS = {
    "rho_sin_theta_a": "d sin θB sin ΘA",
    "z_cos_theta_a": "d cos θB cos ΘA",
    "rho": "d sin θB",
    "theta_a_deg": "ΘA",
    "theta_q_line_deg": "θQ",
}
_PHYSICAL = ("rho_sin_theta_a", "z_cos_theta_a", "rho", "theta_a_deg")
_ENOUGH_SITES = 10
_SHOWN = {
    "status": ("Status", ""),
    "class": ("Class", ""),
    "period": ("Period (s)", ".4g"),
    "edot": ("Ė (erg/s)", ".1e"),
    "h_test": ("H", ".0f"),
    "peaks": ("Peaks", ""),
    "separation": ("Separation", ".3f"),
    "radio_lag": ("Radio lag", ".3f"),
    "physical_reliable": ("Physical: reliable", ""),
    "physical_theta_a_deg_90": ("Physical: ΘA (deg)", ""),
    "physical_rho_90": ("Physical: d sin θB", ""),
    "physical_z_90": ("Physical: d cos θB", ""),
    "bands": ("Free fit: bands", ""),
    "complexity": ("Model", ""),
    "deviance": ("Deviance", ".1f"),
    "bins": ("Bins", ""),
    "p_deviance": ("p", ".2g"),
    "theta_a_deg_90": ("ΘA (deg)", ""),
    "rho_90": ("d sin θB", ""),
    "theta_q_line_deg_90": ("θQ as a line (deg)", ""),
    "note": ("Note", ""),
}


def catalogue_summary(entries: Sequence[Entry]) -> str:
    counts = Counter(entry.status for entry in entries)
    tally = ", ".join(f"{counts[s]} {s.replace('_', ' ')}" for s in STATUSES if counts[s])
    lines = [f"{counted(len(entries), 'pulsar')}: {tally}."]
    physical = _physical_lines(entries)
    fitted = [entry for entry in entries if entry.accepted]
    lines += physical
    if fitted or not physical:
        lines += ["The free fit:", *(_free_line(fitted, name) for name in QUANTITIES)]
    lines += [f"{e.name} failed: {e.note}" for e in entries if e.status == "failed"]
    if counts["failed"] or counts["not_run"]:
        lines.append("Run it again to go on with those that have no result.")
    return "\n".join(lines) + "\n"


def _free_line(fitted: Sequence[Entry], name: str) -> str:
    if name in SELECTABLE:
        kinds = Counter(e.properties.kind for e in fitted if e.constrains(name))
        split = f"{kinds.total()} ({kinds['young']} young, {kinds['millisecond']} millisecond)"
        line = f"  {_SYMBOLS[name]} is constrained in {split if kinds else 'none'}."
    else:
        line = f"  {_SYMBOLS[name]} is not measured, even where its interval is narrow."
    if ends := CLAIMED.get(name):
        allowed = sum(entry.allows(name, *ends) for entry in fitted)
        line += f" {allowed} of the {len(fitted)} fitted allow {ends[0]:g} to {ends[1]:g}."
    return line


def _physical_lines(entries: Sequence[Entry]) -> list[str]:
    if not (found := [entry.physical for entry in entries if entry.physical]):
        return []
    settled, faults = [own for own in found if not own.fault], Counter(own.fault for own in found)
    lines = [
        f"The physical solution: {len(settled)} of {len(found)} are reliable, and the beams alone"
        f" fit {sum(own.describes_data for own in found)}."
    ]
    lines += [f"  Left out, {fault}: {count}." for fault, count in faults.items() if fault]
    lines += _site_lines(settled)
    lines += [f"  {_against_the_prior(entries, settled, name)}" for name in _PHYSICAL]
    lines += _pole_lines(entries)
    about = f"{ABOUT_INTERVALS} The medians do not include it."
    return [*lines, fill(about, 100, initial_indent="  ", subsequent_indent="  ")]


def _site_lines(settled: Sequence[Posterior]) -> list[str]:
    """From the total intervals, since the systematic error is as large as the sites' scatter."""
    sites = [own.shared["rho"].in_total for own in settled if not own.shared["rho"].prior_only]
    if len(sites) < _ENOUGH_SITES:
        return []
    low, high = np.median([site.pieces[90][0] for site in sites], axis=0)
    return [
        f"  A typical site lies {low:.2f} to {high:.2f} light-cylinder radii from the spin axis"
        " (90% interval).",
        f"  The interval includes the light cylinder for"
        f" {sum(site.contains(1, 90) for site in sites)} of {len(sites)} sites.",
    ]


def _pole_lines(entries: Sequence[Entry]) -> list[str]:
    loud = (entry.pole_offset_deg for entry in entries if entry.properties.radio_loud is not False)
    if len(offsets := [offset for offset in loud if offset is not None]) < _ENOUGH_SITES:
        return []
    test = pole_test(offsets)
    return [
        f"  The radio peak puts the magnetic pole within {ALIGNED_DEG}° of a beam's axis in"
        f" {test.aligned} of {test.pulsars}.",
        f"  Chance gives a third (V test for alignment: p = {test.p_value:.1g}).",
        f"  On average the pole {'leads' if test.mean_deg > 0 else 'trails'} the nearer axis by"
        f" {abs(test.mean_deg):.0f}° (Rayleigh test: p = {test.rayleigh_p_value:.1g}).",
    ]


def _against_the_prior(entries: Sequence[Entry], settled: Sequence[Posterior], name: str) -> str:
    told = sum(not own.shared[name].prior_only for own in settled)
    line = f"{_SYMBOLS[name]} is narrower than its prior in {told}."
    if split := class_difference(entries, name):
        young, old = (f"{m:.0f}°" if name.endswith("_deg") else f"{m:.2f}" for m in split.middles)
        line += f" Median: {young} young, {old} millisecond (p = {split.p_value:.1g})."
    return line


def catalogue_page(folder: Path, entries: Sequence[Entry], table: Table) -> str:
    filled = [name for name in _SHOWN if any(_cell(row, name)[0] for row in table)]
    rows = [
        {
            "name": entry.name,
            "title": pulsar_label(entry.title, bool(row["simulated"])),
            "model": entry.found and entry.found.fit.model,
            "physical": entry.physical and entry.physical.fit.model,
            "cells": [_cell(row, name) for name in filled],
        }
        for entry, row in zip(entries, table, strict=True)
    ]
    return templating.html(
        "catalogue.html.j2",
        folder,
        analysis=folder.name,
        summary=catalogue_summary(entries),
        headings=[_SHOWN[name][0] for name in filled],
        rows=rows,
        free=any(entry.found for entry in entries),
        physical=any(entry.physical for entry in entries),
        outside=any(own.physical and has_outside_angle(own.psr, own.physical) for own in entries),
    )


def _cell(row: Row, name: str) -> tuple[str, object]:
    """The text, and what to sort it by: an interval by its width."""
    if (value := row[name]) is np.ma.masked:
        return "", ""
    if name.endswith("_90"):
        return value, row[f"{name[:-3]}_high"] - row[f"{name[:-3]}_low"]
    return format(value, _SHOWN[name][1]), value
