#!/usr/bin/env bash
# Snakemake runs this in each new environment. It links in the very twinbeam that runs the workflow,
# be that a checkout or an installed package.
set -euo pipefail
packages=$(python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
ln -s "$TWINBEAM_PACKAGE" "$packages/twinbeam"
