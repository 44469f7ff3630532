#!/bin/bash
# Installs conda-forge's liblsl into artifacts/lsl, for the LSL tests.
set -euo pipefail
cd "$(dirname "$0")/.."
prefix=$PWD/artifacts/lsl

if [[ -e $prefix/lib/liblsl.so ]]; then
  exit 0
fi

if ! command -v micromamba >/dev/null; then
  echo "micromamba is not installed, and the LSL tests need it to install liblsl." >&2
  exit 1
fi

micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge liblsl=1.17.5
echo "To record LSL streams: export EDGE_LIBLSL=$prefix/lib/liblsl.so"
