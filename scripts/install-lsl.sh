#!/bin/bash
# Installs conda-forge's liblsl into artifacts/lsl, for the LSL tests. They skip without it.
set -euo pipefail
cd "$(dirname "$0")/.."
prefix=$PWD/artifacts/lsl

if [[ -e $prefix/lib/liblsl.so ]]; then
  exit 0
fi

if ! command -v micromamba >/dev/null; then
  echo "micromamba is not installed, so liblsl is left out and the LSL tests will skip."
  exit 0
fi

# Later builds need a newer libstdc++ than Debian 12's, which the .NET runtime has loaded by then.
micromamba create --yes --quiet --prefix "$prefix" --override-channels --channel conda-forge liblsl=1.16.2
echo "To record LSL streams: export EDGE_LIBLSL=$prefix/lib/liblsl.so"
