#pragma once

#include <string>

#include "fairshell/options.hpp"

namespace fairshell::test {

/// A quad and four triangles, numbered from 1.
Mesh pyramid();

/// Prepares the mesh, and aborts if the cage breaks one of its promises.
void check_prepared(const Mesh& mesh, const Options& options);

/// Reads a file of this name and contents, and checks the mesh as above if it is small.
void check_file(const char* name, const std::string& bytes);

}  // namespace fairshell::test
