fairshell_sources(fairshell_core
  derived_rules.cpp details.cpp energy.cpp exact_scheme.cpp facets.cpp fair_net.cpp
  footprint.cpp grid.cpp height_field.cpp height_pieces.cpp height_surface.cpp lattice.cpp
  limit.cpp masks.cpp mesh_grids.cpp multigrid.cpp props.cpp samples.cpp scattered.cpp
  tangent_planes.cpp thin_plate_surface.cpp ties.cpp)

# GCC vectorises loops of unknown length only on request.
set_source_files_properties(energy.cpp TARGET_DIRECTORY fairshell_core
  PROPERTIES COMPILE_OPTIONS $<$<CXX_COMPILER_ID:GNU>:-ftree-vectorize>)
