# Frozen with release 1.0: uses every Draw command. Run it beside the samples folder.

proc expect {condition} {
  if {![uplevel [list expr $condition]]} { error "not true: $condition" }
}

proc volume {shape} {
  regexp {Mass : +(\S+)} [uplevel [list vprops $shape 1e-7 -full]] -> mass
  return $mass
}

fsread cube samples/cube.obj
expect {[dict get [fsinfo cube] vertices] == 8 && [fsvertex cube 8] eq {1.0 1.0 1.0}}
fsconvert solid cube -faces quad --method g1
expect {[dict get [fsreport solid] faces] == 6 && [dict get [fsreport solid] max_normal_jump] < 1e-9}

# The shape follows each kind of edit.
foreach {edit undo} {
  {fsmove cube 8 1.2 1.2 1.2} {fsmove cube 8 1 1 1}
  {fsnormal cube 8 1 1 2}     {fsnormal cube 8 0 0 0}
  {fscorner cube 8}           {fscorner cube 8 0}
  {fscrease cube 7 8}         {fscrease cube 7 8 0}
} {
  set before [volume solid]
  eval $edit
  set change [expr {abs([volume solid] - $before)}]
  eval $undo
  expect {$change > 1e-4 && abs([volume solid] - $before) < $change / 10}
}
foreach {a b} {1 2 2 4 4 3 3 1 5 6 6 8 8 7 7 5 1 5 2 6 3 7 4 8} { fscrease cube $a $b }
expect {abs([volume solid] - 8) < 1e-6}

fsmesh box {{-1 -1 -1} {1 -1 -1} {1 1 -1} {-1 1 -1} {-1 -1 1} {1 -1 1} {1 1 1} {-1 1 1}} \
  {{4 3 2 1} {5 6 7 8} {1 2 6 5} {2 3 7 6} {3 4 8 7} {4 1 5 8}}
fsconvert round box -method direct -faces packed
fscontrol cage round
expect {abs([lindex [fsvertex cage 7] 0] - 2) < 1e-9}

fsheights land samples/hills.csv -base -1 -scheme local -tolerance 0.05
expect {[dict get [fsreport land] solids] == 1}

fswrite cage cage.obj
fswrite solid solid.step -unit cm -name die -step-schema ap242 -pcurves
fswrite solid solid.stl -stl-deflection 0.1
foreach file {cage.obj solid.step solid.stl} { expect {[file size $file] > 0} }
expect {[catch {fsread missing none.obj}]}
