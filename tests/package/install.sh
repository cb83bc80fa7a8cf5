#!/usr/bin/env bash
# install.sh BUILD_FOLDER: an installed tree works, even after it is moved.
set -euo pipefail
cmake --install "$1" --prefix "$PWD/first" >/dev/null
mv first prefix
"$(dirname "$0")/use_installed.sh" "$(pwd -P)/prefix"
