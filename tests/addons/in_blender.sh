#!/usr/bin/env bash
# in_blender.sh ZIP MODULE [--window]: installs the exporter, and runs a module's tests in Blender.
set -euo pipefail
source "$(dirname "$0")/private_home.sh"
export ADDON_ZIP=$1 ADDON_TEST_MODULE=$2
blender=(blender --factory-startup -noaudio --threads 1)
script=(--python-exit-code 1 --python "$here/start_in_blender.py")

if [[ ${3-} == --window ]]; then
  run_tests "${with_display[@]}" "${blender[@]}" --window-geometry 0 0 1200 750 "${script[@]}"
else
  run_tests "${blender[@]}" --background "${script[@]}"
fi
