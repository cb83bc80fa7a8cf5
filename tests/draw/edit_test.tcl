source [file dirname [info script]]/checks.tcl

fsread m samples/vase.obj
fsconvert s m -faces quad
copy s unmoved
set original [volume s]
set old_faces [lmap face [explode s f] { renamevar $face old_$face; set face old_$face }]

lassign [fsvertex m 1] x y z
fsmove m 1 $x $y [expr {$z - 1}]
expect_valid s
expect {[volume s] > $original + 1 && [near [volume unmoved] $original]}
vertex v $x $y [expr {$z - 1}]
distmini gap v s
expect {[dval gap_val] < 1e-9}
set kept 0
foreach old $old_faces new [explode s f] {
  incr kept [expr {![string match "*not same*" [compare $old $new]]}]
}
expect {$kept > [llength $old_faces] / 2 && $kept < [llength $old_faces]}

make_cube cube
fsconvert c cube -faces quad
set round [volume c]
set edges {1 2 2 3 3 4 4 1 5 6 6 7 7 8 8 5 1 5 2 6 3 7 4 8}
foreach {a b} $edges { fscrease cube $a $b }
expect {[near [volume c] 8]}
foreach {a b} $edges { fscrease cube $b $a 0 }
expect {[near [volume c] $round]}
fscorner cube 1
expect {![near [volume c] $round]}
fscorner cube 1 0

fsnormal cube 7 1 1 2
expect {![near [volume c] $round]}
fsnormal cube 7 0 0 0
expect {[near [volume c] $round 1e-3]}

# A variable that was given another value no longer follows the mesh.
box c 1 1 1
fsmove cube 7 3 3 3
expect {[near [volume c] 1]}
