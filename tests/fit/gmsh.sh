#!/usr/bin/env bash
# Gmsh fills with tetrahedra the solids fitted to a scan and to a part with sharp edges.
set -euxo pipefail

for mesh in samples/scan.obj "${FAIRSHELL_CORPUS:+$FAIRSHELL_CORPUS/scans/fandisk.obj}"; do
  [[ $mesh ]] || continue
  fairshell fit "$mesh" -o fit.step --faces packed --strict
  gmsh fit.step -3 -format msh2 -o fit.msh -v 2
  awk '/^\$/ { section = $1 } section == "$Elements" && $2 == 4 { ++count } END { exit count < 100 }' fit.msh
done
