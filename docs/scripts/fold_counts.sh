#!/bin/bash
# Prints the table in docs/internals/folds.md, for the samples and the cages of the collection that
# FAIRSHELL_CORPUS names, or for the meshes given: fold_counts.sh [MESH...]
# Needs ./dev build and Python.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

if (($# == 0)); then
  corpus=${FAIRSHELL_CORPUS:?name some meshes, or set FAIRSHELL_CORPUS}
  set -- "$root"/samples/*.obj "$corpus"/{cages,opensubdiv,remeshed}/*
fi

# folds MESH METHOD [OPTION...] prints the number of folded faces, or a dash if there is no surface.
# The smallest picture is the cheapest output that comes with a report.
folds() {
  if "$root/build/bin/fairshell" render "$1" --method "${@:2}" -o "$scratch/unused.png" --size 16 \
    --style zebra --report "$scratch/report.json" --quiet 2>/dev/null; then
    python3 -c 'import json, sys; print(len(json.load(sys.stdin)["folds"]))' <"$scratch/report.json"
  else
    echo "–"
  fi
}

# Removal changes nothing where nothing folds.
kept_and_removed() {
  local kept
  kept=$(folds "$1" "$2" --keep-folds)
  if [[ $kept == [1-9]* ]]; then echo "$kept → $(folds "$1" "$2")"; else echo "$kept"; fi
}

# shellcheck disable=SC2016  # The backquotes are Markdown's.
echo '| Mesh | `g1` | `fair` | `similar` | `direct` | `limit` |'
echo '|---|--:|--:|--:|--:|--:|'
for mesh in "$@"; do
  name=$(basename "$mesh")
  row="| ${name%.*}"
  for method in g1 fair similar; do row+=" | $(kept_and_removed "$mesh" "$method")"; done
  for method in direct limit; do row+=" | $(folds "$mesh" "$method")"; done
  echo "$row |"
done
