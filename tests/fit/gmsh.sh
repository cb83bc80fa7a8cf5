#!/usr/bin/env bash
# Gmsh fills with tetrahedra the solids fitted to a scan and to a part with sharp edges.
set -euxo pipefail

fill() {
  gmsh fit.step -3 -format msh2 -o fit.msh -v 2
  awk '/^\$/ { section = $1 } section == "$Elements" && $2 == 4 { ++count } END { exit count < 100 }' fit.msh
}

fairshell fit samples/scan.obj -o fit.step --faces packed --strict
fill
[[ ${FAIRSHELL_CORPUS:-} ]] || exit 0

fairshell fit "$FAIRSHELL_CORPUS/scans/fandisk.obj" -o fit.step --strict
fill
fairshell fit "$FAIRSHELL_CORPUS/scans/fandisk.obj" -o fit.step --faces packed --strict
fill
