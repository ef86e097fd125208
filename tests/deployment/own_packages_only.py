"""Snakemake lends a script all of its own packages, which would hide a gap in an environment."""

import sys
from importlib.machinery import PathFinder


class OwnPackagesOnly:
    """Takes effect when the script proper starts, by importing twinbeam."""

    own = tuple(sys.path)

    def find_spec(self, name, path=None, target=None):
        if name == "twinbeam":
            sys.path[:] = self.own
            PathFinder.invalidate_caches()


sys.meta_path.insert(0, OwnPackagesOnly())
