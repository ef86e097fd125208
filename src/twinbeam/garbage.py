"""For processes that are twinbeam's own. A program that imports it keeps its own settings."""

import gc


def collect_rarely() -> None:
    """The garbage collector would take a quarter of the time of importing the libraries."""
    gc.set_threshold(100_000)
