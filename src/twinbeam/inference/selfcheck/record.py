"""The record of how folded photons compare with 3PC's light curve (see docs/selfcheck.md)."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class ComparedBand:
    emin_gev: float
    emax_gev: float | None
    photons: int
    scale: float
    constant: float
    """In counts per bin."""
    counts: list[float]
    """The photons in 3PC's bins, after the shift."""
    expected: list[float]
    variance: list[float]
    """Of counts less expected, from the noise in both."""


@dataclass(frozen=True)
class SelfCheck:
    psr: str
    simulated: bool
    left_out: str | None = None
    """Why there is no comparison."""
    weighted: bool = False
    shift: float | None = None
    """Turns to add to the photons' phases to reach 3PC's. None if they do not tell."""
    shift_error: float | None = None
    smear: float = 0.0
    """The standard deviation, in turns, of the Gaussian that best turns 3PC's pulse into theirs."""
    chi_square: float = 0.0
    degrees_of_freedom: int = 0
    p_values: dict[str, float] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    """A warning for each kind of fault that was found."""
    bands: list[ComparedBand] = field(default_factory=list)

    @property
    def warnings(self) -> list[str]:
        return list(self.faults.values())

    @property
    def verdict(self) -> str:
        """One line, without the warnings."""
        theirs = f"3PC's light curve of {self.psr}"
        if self.left_out:
            return f"the check against {theirs} was left out: {self.left_out}"
        if "no_pulse" in self.faults:
            return f"could NOT be matched with {theirs}"
        details = "shift ambiguous"
        if self.shift is not None:
            error = max(self.shift_error or 0, 1e-4)
            details = f"shift {round(self.shift, 4) + 0.0:+.4f} +- {error:.4f} turns"
        if self.degrees_of_freedom:
            details += f", chi2 {self.chi_square:.0f} / {self.degrees_of_freedom}"
        outcome = "FAILS the check against" if self.faults else "agrees with"
        return f"{outcome} {theirs} ({details})"

    def __str__(self) -> str:
        return "\n".join([self.verdict, *(f"  warning: {words}" for words in self.warnings)])
