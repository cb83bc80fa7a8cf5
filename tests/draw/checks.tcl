# What the Draw tests share. A check that fails is a Tcl error.

proc expect {condition} {
  if {![uplevel [list expr $condition]]} {
    error "not true: $condition, which is [uplevel [list subst $condition]]"
  }
}

proc expect_error {script pattern} {
  if {![catch {uplevel $script} message]} { error "no error from: $script" }
  if {![string match $pattern $message]} { error "$script gave: $message" }
}

proc expect_valid {shape} {
  expect {[string match "*seems to be valid*" [uplevel [list checkshape $shape]]]}
}

proc number_in {shape kind} {
  regexp "$kind +: (\\d+)" [uplevel [list nbshapes $shape]] -> number
  return $number
}

proc volume {shape} {
  regexp {Mass : +(\S+)} [uplevel [list vprops $shape 1e-7 -full]] -> mass
  return $mass
}

proc near {a b {tolerance 1e-6}} {
  expr {abs($a - $b) <= $tolerance * abs($b)}
}

proc make_cube {variable} {
  uplevel [list fsmesh $variable \
    {{0 0 0} {2 0 0} {2 2 0} {0 2 0} {0 0 2} {2 0 2} {2 2 2} {0 2 2}} \
    {{4 3 2 1} {5 6 7 8} {1 2 6 5} {2 3 7 6} {3 4 8 7} {4 1 5 8}}]
}
