// The sizes beyond which Fairshell refuses at once, rather than run out of memory or time.
#pragma once

#include <string>
#include <string_view>

#include "fairshell/types.hpp"

namespace fairshell {

struct Limit {
  long long most;
  /// What is counted, in the plural.
  std::string_view things;
  std::string_view advice;

  constexpr bool allows(long long count) const { return count <= most; }

  /// Throws ErrorCode::limit_exceeded. `subject` is what has too many: "the mesh", "vertex 3".
  [[noreturn]] void refuse(const std::string& subject) const {
    throw Error(ErrorCode::limit_exceeded, subject + " has more than the limit of " +
                                               std::to_string(most) + " " + std::string(things) +
                                               "; " + std::string(advice));
  }

  void check(long long count, std::string_view subject) const {
    if (!allows(count)) refuse(std::string(subject));
  }
};

// Together these keep every index, also into a mesh split twice, well within an int.
namespace limits {

inline constexpr Limit file_bytes{2'000'000'000, "bytes", "export less, or a coarser mesh"};
inline constexpr Limit vertices{20'000'000, "vertices", "use a coarser mesh"};
inline constexpr Limit faces{5'000'000, "faces", "use a coarser mesh"};
inline constexpr Limit face_corners{20'000'000, "face corners", "use a coarser mesh"};
inline constexpr Limit valence{1000, "edges", "remodel the pole with fewer"};
inline constexpr Limit face_sides{1000, "sides", "divide it into smaller faces"};
inline constexpr Limit patches{20'000'000, "patches", "use a coarser mesh or a larger tolerance"};
inline constexpr Limit shape_faces{5'000'000, "B-rep faces", "use the quad or the packed layout"};

/// Products of several coordinates must neither overflow nor vanish.
inline constexpr double largest_coordinate = 1e15;
inline constexpr double smallest_diagonal = 1e-15;

}  // namespace limits
}  // namespace fairshell
