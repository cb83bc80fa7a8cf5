#!/usr/bin/env bash
# library.sh BUILD_FOLDER: the programs of release 1.0 build against the installed package, and pass.
set -euo pipefail
cmake --install "$1" --prefix "$PWD/prefix" >/dev/null
cmake -S "$(dirname "$0")" -B programs -G Ninja -DCMAKE_PREFIX_PATH="$PWD/prefix"
cmake --build programs
programs/use_core
programs/use_occt
