"""What happened to a pulsar's photons: the cuts, the folding, and the check against 3PC."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from twinbeam.data.photons.selection_notes import SelectionRecord, read_selection
from twinbeam.data.timing.record import Folding, read_folding
from twinbeam.inference.paths import PulsarPaths
from twinbeam.inference.selfcheck.record import SelfCheck
from twinbeam.records import read_record
from twinbeam.report.labels import counted, pulsar_label


@dataclass(frozen=True)
class PhotonNotes:
    folding: Folding
    selection: SelectionRecord
    check: SelfCheck | None

    def lines(self, title: str) -> Iterator[str]:
        count = len(self.folding.substitutions + self.folding.warnings)
        more = f" ({counted(count, 'warning')} in folding.json)" if count else ""
        yield f"{pulsar_label(title, self.folding.simulated)}: {self.folding}{more}"
        yield from (f"  {note}" for note in self.selection.sentences)
        yield from (f"  {line}" for line in str(self.check or "").splitlines())

    @classmethod
    def read(cls, paths: Iterable[str]) -> dict[str, Self]:
        """By pulsar, from the records folding.json, selection.json and selfcheck.json."""
        given = set(map(Path, paths))
        return {
            own.folder.name: cls(
                read_folding(own.folding),
                read_selection(own.selection),
                read_record(SelfCheck, own.selfcheck) if own.selfcheck in given else None,
            )
            for own in map(PulsarPaths, sorted({path.parent for path in given}))
        }
