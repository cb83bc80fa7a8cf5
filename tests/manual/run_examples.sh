#!/usr/bin/env bash
# Runs the examples on a page of the manual, in order. By the language of a block:
#   sh      its commands that begin with "fairshell" run, and must succeed
#   tcl     runs in Draw, after the page's earlier Tcl blocks
#   cpp     must be an excerpt of a compiled file, indentation aside
# A block with title="NAME" after its language is written to that file instead.
set -euo pipefail
page=$1
root=$(cd "$(dirname "$0")/../.." && pwd)

fail() {
  printf '%s:%s: %s\n' "$page" "$block_line" "$1" >&2
  exit 1
}

without_blanks() { tr -d '[:space:]'; }

check_excerpt() {
  local code
  code=$(find "$root/samples" "$root/tests" -name '*.cpp' -exec cat {} + | without_blanks)
  grep -qFf <(without_blanks <<<"$1") <<<"$code" || fail "this is in no file of samples/ or tests/"
}

run_commands() {
  local command
  # Without -r, a backslash continues the line as it does in a shell.
  while read command; do
    [[ $command == fairshell* ]] || continue
    bash -o pipefail -c "$command" </dev/null || fail "failed: $command"
  done <<<"$1"
}

take_block() {
  if [[ $1 =~ title=\"([^\"]+)\" ]]; then
    printf '%s' "$2" >"${BASH_REMATCH[1]}"
  elif [[ $1 == sh ]]; then
    run_commands "$2"
  elif [[ $1 == tcl ]]; then
    printf '%s' "$2" >>page.tcl
  elif [[ $1 == cpp ]]; then
    check_excerpt "$2"
  fi
}

number=0 block_line=0 inside=false
while IFS= read -r line; do
  ((++number))
  if [[ ! $line =~ ^\ *\`\`\`(.*) ]]; then
    block+=$line$'\n'
  elif $inside; then
    inside=false
    take_block "$info" "$block"
  else
    inside=true info=${BASH_REMATCH[1]} block='' block_line=$number
  fi
done <"$page"

[[ ! -f page.tcl ]] || fairshell-draw page.tcl
