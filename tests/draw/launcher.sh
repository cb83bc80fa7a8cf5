#!/usr/bin/env bash
# The launcher passes on a script's arguments and its failure, and Draw's own options.
set -euxo pipefail

echo 'puts "<[lindex $argv 1]> of $argc"' >echo.tcl
[[ $(fairshell-draw echo.tcl first 'a {b $c') == *'<a {b $c> of 2'* ]]

echo 'fsread m none.obj' >fail.tcl
status=0
fairshell-draw fail.tcl || status=$?
((status == 1))

echo 'exit 3' >exit.tcl
fairshell-draw exit.tcl || status=$?
((status == 3))

echo 'puts "own start-up file"' >DrawAppliInit
[[ $(fairshell-draw -b -c 'puts [info commands fsconvert]') == *'own start-up file'*fsconvert* ]]
