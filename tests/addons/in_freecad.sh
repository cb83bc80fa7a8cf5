#!/usr/bin/env bash
# in_freecad.sh ZIP MODULE [--window]: installs the workbench, and runs a module's tests in FreeCAD.
set -euo pipefail
source "$(dirname "$0")/private_home.sh"
export FREECAD_USER_HOME=$HOME ADDON_TEST_MODULE=$2
python3 -m zipfile --extract "$1" "$HOME/Mod"
cp "$here/freecad_user.cfg" "$HOME/user.cfg"

if [[ ${3-} == --window ]]; then
  run_tests "${with_display[@]}" freecad "$here/start_in_freecad.py"
else
  run_tests freecadcmd "$here/start_in_freecad.py"
fi
