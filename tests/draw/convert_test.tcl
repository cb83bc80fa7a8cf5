source [file dirname [info script]]/checks.tcl

make_cube m
expect {[string match "*mesh*" [whatis m]]}
expect {[fsvertex m 7] eq {2.0 2.0 2.0}}
expect {[dict get [fsinfo m] inner_valences] eq {3 8}}

fsconvert s m
expect_valid s
set report [fsreport s]
expect {[dict get $report faces] == 24 && [number_in s FACE] == 24}
expect {[dict get $report max_normal_jump] < 1e-8}
expect {[dict get $report folds] eq {} && [dict get $report repairs flipped_faces] == 0}

fsconvert packed m -faces packed
expect {[number_in packed FACE] == 6 && [near [volume packed] [volume s]]}
fsconvert sharp m --crease-angle 30
expect {[near [volume sharp] 8]}
fsconvert planes m -crease-angle 30 -faces cad
expect {[number_in planes FACE] == 6 && [number_in planes EDGE] == 12 && [near [volume planes] 8]}

# The shapes are ordinary ones.
box b 1 -5 -5 10 10 10
bcut half packed b
expect {[near [volume half] [expr {[volume s] / 2}]]}
save packed packed.brep
restore packed.brep restored
expect {[near [volume restored] [volume s]]}

pload DATAEXCHANGE
fswrite half half.step -unit cm -name {a "half"}
testreadstep half.step back
expect {[near [volume back] [expr {1000 * [volume half]}]]}

fswrite m m.obj
fsread again m.obj
copy again twin
fsconvert twin twin
expect {[near [volume twin] [volume s]]}

expect {[string match "*--crease-angle DEG*" $Draw_Helps(fsconvert)]}
pload -Fairshell
expect {[llength [lsearch -all $Draw_Groups(Fairshell\ commands) fsconvert]] == 1}
