# The CAD demonstration of Bonneau and Hahmann's figure 13: interpolates the vase, hollows it with a
# solid of revolution, rounds the rim and cuts it in half.
#
#   fairshell-draw hollow_vase.tcl [OUT.step [METHOD [LAYOUT]]]

set defaults {half_vase.step g1 packed}
lassign [concat $argv [lrange $defaults [llength $argv] end]] output method layout

fsread cage [file join [file dirname [info script]] .. vase.obj]
fsconvert vase cage -method $method -faces $layout

# The cavity follows the vase's wall from within, and ends above its top. Both tools are turned off
# the planes of symmetry: a seam or a cut that lies in one defeats Open CASCADE at the fillet.
bsplinecurve profile 3 9  0 4  1 1  2 1  3 1  4 1  5 1  6 1  7 1  8 4 \
  0 7 32 1    0 17 32 1   0 28 47 1   0 49 82 1   0 56 108 1  0 47 128 1 \
  0 25 138 1  0 16 153 1  0 17 180 1  0 21 196 1  0 26 210 1
mkedge wall profile
polyline rest 0 26 210  0 0 210  0 0 32  0 7 32
wire outline wall rest
mkplane section outline
revol cavity section 0 0 0  0 0 1  360
trotate cavity 0 0 0  0 0 1  210

bcut hollow vase cavity
savehistory history
generated rim history [lindex [explode cavity f] 0]
fillet rounded hollow 2 rim

box back -100 0 -10  200 100 230
trotate back 0 0 0  0 0 1  2
bcommon half rounded back
fswrite half $output
