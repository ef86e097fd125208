"""What the published solution shows, in sentences that can be quoted."""

from collections.abc import Iterator

from twinbeam.inference.paper.claims import size_claim
from twinbeam.inference.solutions.published import PublishedSolution


def residual_range(pulsar: PublishedSolution) -> str:
    """Over its bands, such as "0.7-2.5%"."""
    shares = [100 * match.residual for match in pulsar.matches]
    return "-".join(dict.fromkeys(f"{end:.1f}" for end in (min(shares), max(shares)))) + "%"


def bound(pulsar: PublishedSolution) -> str:
    own, other = pulsar.paper.model.upper(), pulsar.other.model.upper()
    words = (
        f"On these counts, the tabulated {own} solution is preferred to the best {other} fit by"
        f" 2Δln L ≤ {pulsar.bound}, where the paper finds {size_claim(pulsar.paper)[1]} on its own"
        " counts."
    )
    if pulsar.bound < 0:
        words += f" That is, we found a fit with {other} that is better than the tables."
    return f"{words} Only the free fit can say which shape is the better."


def caveats(pulsar: PublishedSolution) -> Iterator[str]:
    if pulsar.simulated:
        yield "These data are simulated, so they say nothing about the real pulsar."
    if any(band.emin_gev is None for band in pulsar.best.fit.best.bands):
        in_order = len(pulsar.bands) == len(pulsar.paper.bands)
        how = "by their order" if in_order else "by taking its second band for each"
        yield f"Bands without energies were matched to the paper's {how}."
    if pulsar.depends_on_root:
        yield (
            "The match depends on the choice of root: the time delay has three near the pulses."
            " We take the outer one, and the paper does not say which it takes."
        )
