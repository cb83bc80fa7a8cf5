#!/usr/bin/env bash
# check.sh FOLDER: says which files of meshes.tsv are missing or differ, and where each comes from.
set -euo pipefail
folder=${1:?usage: check.sh FOLDER}
good=0 bad=0
while IFS=$'\t' read -r file repository path commit checksum made _; do
  if [[ ! -f $folder/$file ]]; then
    fault="is missing"
  elif [[ $(sha256sum <"$folder/$file") == "$checksum "* ]]; then
    fault=
  elif [[ $made == copy ]]; then
    fault="differs"
  else
    fault=
    echo "$file differs, as a converted file may"
  fi
  if [[ -z $fault ]]; then
    good=$((good + 1))
  else
    bad=$((bad + 1))
    echo "$file $fault: it is made ($made) from $path in $repository at $commit"
  fi
done < <(tail -n +2 "$(dirname "$0")/meshes.tsv")
echo "$good of $((good + bad)) files are in place"
((bad == 0))
