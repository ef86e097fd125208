"""The caption that a figure's PNG file holds, for the pages and the manuscript."""

from pathlib import Path

from PIL import Image


def read_caption(path: Path) -> str:
    """Empty for a figure that has not been drawn."""
    if not path.is_file():
        return ""
    with Image.open(path) as image:
        return str(image.info.get("Description", ""))
