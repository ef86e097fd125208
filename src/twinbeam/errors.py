"""The one exception that stands for a mistake in the input rather than in twinbeam."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the source, the cause and the remedy."""

    def __init__(self, source: object, cause: str, remedy: str) -> None:
        super().__init__(source, cause, remedy)

    def __str__(self) -> str:
        source, cause, remedy = self.args
        return f"{source}: {cause}. {remedy}."


def plain_name(word: str) -> str:
    """As twinbeam spells its own names, however it was typed or pasted."""
    return word.strip().lower()


def nearest(word: str, known: Iterable[str]) -> str:
    """Return "Did you mean ...? " for a word that is misspelt or cut short, or else nothing."""
    by_folded, word = {name.casefold(): name for name in known}, word.casefold()
    matches = [name for name in by_folded if len(word) > 2 and name.startswith(word)][:3]
    matches = matches or get_close_matches(word, by_folded, n=3)
    return f"Did you mean {' or '.join(by_folded[m] for m in matches)}? " if matches else ""
