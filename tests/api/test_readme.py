"""The README's command and its Python, with what each is said to print."""

import re
import shlex

import pytest
from helpers import CHECKOUT

from twinbeam.cli import main

pytestmark = pytest.mark.usefixtures("mirrored")
NUMBER = r"\d+(?:\.\d+)?"


def example(language):
    text = (CHECKOUT / "README.md").read_text(encoding="utf-8")
    return text.split(f"```{language}\n")[1].split("```")[0].splitlines()


def assert_printed(shown, printed):
    """Another processor acts like another seed, which moves a posterior's numbers a little."""
    for line in (line for line in shown if line != "[...]"):
        pattern = f"({NUMBER})".join(map(re.escape, re.split(NUMBER, line)))
        assert (found := re.search(pattern, printed)), (line, printed)
        expected = list(map(float, re.findall(NUMBER, line)))
        tolerance = {"rel": 0.2} if " to " in line else {"abs": 2e-4}
        assert list(map(float, found.groups())) == pytest.approx(expected, **tolerance)


def test_the_command(tmp_path, capsys):
    command, *shown = example("console")
    assert main(shlex.split(command)[2:]) == 0
    assert_printed(shown, capsys.readouterr().out)
    assert (tmp_path / "fit.png").is_file()


def test_the_five_lines_of_python(capsys):
    lines = example("pycon")
    code = [line.removeprefix(">>> ") for line in lines if line.startswith(">>> ")]
    assert len(code) == 5
    exec("\n".join(code), {})
    assert_printed([line for line in lines if line[:4] != ">>> "], capsys.readouterr().out)
