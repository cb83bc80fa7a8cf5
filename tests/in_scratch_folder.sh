#!/usr/bin/env bash
# in_scratch_folder.sh BIN_FOLDER COMMAND...: see add_script_test() in scripts.cmake.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp -R "$(dirname "$0")/../samples" "$scratch"
cd "$scratch"
PATH=$1:$PATH
"${@:2}"
