import ast
import json
import re
import runpy
import subprocess
import sys
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest
import yaml
from helpers import CHECKOUT, rule_names
from packaging.requirements import Requirement

from twinbeam import __version__

ORDER = [
    "cache errors garbage locks",
    "files",
    "records",
    "data model",
    "fit",
    "inference",
    "report config equations",
    "jobs",
    "api",
    "commands",
    "cli",
    "__init__ __main__",
]
"""Each may import only those on earlier lines."""
RANK = {name: rank for rank, line in enumerate(ORDER) for name in line.split()}
ENVS = sorted(CHECKOUT.glob("envs/*.yaml"))
SOURCES = {
    ".".join(path.relative_to(CHECKOUT / "src").with_suffix("").parts): path
    for path in CHECKOUT.glob("src/twinbeam/**/*.py")
}


def imports_of(module):
    """The modules and names that it imports, also inside functions and only for their types."""
    for node in ast.walk(ast.parse(SOURCES[module].read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (f"{base}.{alias.name}" for alias in node.names)


def imported():
    """For each module, the modules of ours that it imports. Any may import the version."""

    def owner(name):
        found = SOURCES.keys() & {name, f"{name}.__init__"}
        return found.pop() if found else owner(name.rpartition(".")[0])

    def ours(name):
        return name.split(".")[0] == "twinbeam" and name != "twinbeam.__version__"

    return {name: set(map(owner, filter(ours, imports_of(name)))) for name in SOURCES}


def test_imports_point_one_way():
    for module, others in imported().items():
        own = module.split(".")[1]
        layers = {other.split(".")[1] for other in others} - {own}
        assert all(RANK[layer] < RANK[own] for layer in layers), module
        assert own != "model" or layers <= {"cache", "locks"}, "the model knows nothing of files"


def test_modules_and_subpackages_can_be_put_in_order():
    """`prepare` raises an error that names any ring of imports."""
    folders = defaultdict(set)
    for module, others in imported().items():
        for pair in ((module, other) for other in others):
            own, theirs = (name.rpartition(".")[0] for name in pair)
            if own != theirs and min(own.count("."), theirs.count(".")) > 1:
                folders[own].add(theirs)
    assert "twinbeam.fit.search" in folders["twinbeam.fit.shared"]
    TopologicalSorter(folders).prepare()
    TopologicalSorter(imported()).prepare()


def test_a_subpackage_imports_nothing_by_itself():
    """Or reading a record would load Numba. `jobs` and `commands` hold no records."""
    inits = {name for name in SOURCES if name.endswith(".__init__") and name.count(".") > 1}
    importing = {name.removesuffix(".__init__") for name in inits if any(imports_of(name))}
    assert importing <= {"twinbeam.jobs", "twinbeam.commands"}
    assert all(path.with_name("__init__.py").is_file() for path in SOURCES.values())


@pytest.mark.parametrize("path", ENVS, ids=lambda p: p.stem)
def test_conda_pins_follow_the_lock_file_for_their_python(path):
    dependencies = yaml.safe_load(path.read_text())["dependencies"]
    python = {"python_full_version": dependencies[0].removeprefix("python=") + ".0"}
    locked = map(Requirement, (CHECKOUT / "requirements.lock").read_text().splitlines())
    pins = {f"{r.name}{r.specifier}" for r in locked if not r.marker or r.marker.evaluate(python)}
    own = {pin.split(" ")[0] for pin in dependencies[-1]["pip"]}
    if path.stem == "fermitools":  # Its NumPy is older, and pip must keep the one that conda chose.
        [numpy] = (pin for pin in dependencies[:-1] if pin.startswith("numpy=1."))
        assert numpy.replace("=", "==") in own
        own = {pin for pin in own if pin.startswith("fermipy==")}
    assert own
    assert own <= pins
    assert path.with_suffix(".post-deploy.sh").is_file()


def test_no_env_names_the_channel_nodefaults():
    """conda 26.7 takes it for a real channel, and fails on a mirror that lacks it."""
    for path in CHECKOUT.glob("envs/*.yaml"):
        assert "nodefaults" not in yaml.safe_load(path.read_text())["channels"]


def test_every_rule_declares_what_it_needs():
    text = "".join(path.read_text() for path in CHECKOUT.glob("workflow/rules/*.smk"))
    # A rule that is made in a loop goes by the first name in its `name`.
    rules = re.split(r'^(?:rule |checkpoint | +rule:\s+name:\s+"?)', text, flags=re.MULTILINE)[1:]
    rules = [rule for rule in rules if "output:" in rule]
    assert len(rules) == len(list(CHECKOUT.glob("scripts/*.py")))
    for rule in rules:
        name = re.match(r"\w+", rule)[0]
        for part in ("log:", "conda:", "threads:", "=growing(", f"scripts/{name}.py"):
            assert part in rule


def test_only_rules_whose_env_has_numba_import_it():
    text = "".join(path.read_text() for path in CHECKOUT.glob("workflow/rules/*.smk"))
    scripts = re.findall(r"envs/(\w+).yaml.*?scripts/(\w+.py)", text, flags=re.DOTALL)
    modules = {
        node.module
        for env, script in scripts
        for node in ast.parse((CHECKOUT / "scripts" / script).read_text()).body
        if env not in ("fit", "catalogue") and isinstance(node, ast.ImportFrom)
    }
    code = f"import sys, {', '.join(modules)}; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_citation_names_this_version():
    assert yaml.safe_load((CHECKOUT / "CITATION.cff").read_text())["version"] == __version__


def test_the_slurm_profile_groups_only_rules_that_exist():
    profile = yaml.safe_load((CHECKOUT / "profiles/slurm/config.yaml").read_text())
    assert set(profile["groups"]) <= rule_names()
    assert profile["set-resources"] == {rule: {"slot": 1} for rule in profile["groups"]}
    assert set(profile["group-components"]) == set(profile["groups"].values())


def test_the_manual_links_only_to_what_is_there():
    for page in (*CHECKOUT.glob("*.md"), *CHECKOUT.glob("[a-z]*/*.md")):
        for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), (page, path)
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text()) if anchor else []
            slugs = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
            assert not anchor or anchor in slugs, (page, anchor)


def test_the_site_changes_no_pin_and_adds_nothing_to_a_first_install():
    """Both lock files are installed into one .venv."""
    main, site = (
        {pin.split(" ")[0] for pin in (CHECKOUT / name).read_text().splitlines()}
        for name in ("requirements.lock", "docs/requirements.lock")
    )
    names = {pin.partition("==")[0] for pin in main}
    assert "sphinx" not in names
    assert {pin for pin in site if pin.partition("==")[0] in names} <= main


def test_the_tutorial_is_stored_as_one_clean_run():
    """The site shows these outputs, and runs nothing."""
    notebook = json.loads((CHECKOUT / "docs/tutorial.ipynb").read_text())
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    counts = [cell["execution_count"] for cell in cells]
    assert counts == list(range(1, len(cells) + 1)), "run `make tutorial`"
    assert {out["output_type"] for cell in cells for out in cell["outputs"]} == {"execute_result"}


@pytest.mark.parametrize(
    ("machine", "words"),
    [
        (((3, 13), "x86_64", (12, 7), False, False), ""),
        (((3, 14), "x86_64", (), True, True), ""),
        (((3, 11), "aarch64", (), False, False), ""),
        (((3, 12), "arm64", (14, 0), False, True), ""),
        (((3, 10), "x86_64", (), True, False), "3.11 or later"),
        (((3, 14), "x86_64", (15,), True, False), "Rosetta"),
        (((3, 14), "arm64", (15,), False, False), "C compiler"),
        (((3, 11), "aarch64", (), False, True), "fermipy"),
    ],
)
def test_make_names_the_conda_route_where_it_cannot_install(machine, words):
    said = runpy.run_path(str(CHECKOUT / "envs/check_machine.py"))["obstacle"](*machine)
    assert words in said
    assert ("conda create" in said) == bool(words)
