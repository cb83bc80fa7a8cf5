#include "fairshell/io/meshes/obj_tags.hpp"

#include "fairshell/io/words.hpp"
#include "fairshell/support/limits.hpp"

namespace fairshell {
namespace {

struct TagArguments {
  std::vector<int> integers;
  std::vector<double> reals;
  std::string word;

  /// One value may stand for all, and none means sharp.
  double sharpness(std::size_t index) const {
    return reals.empty() ? infinitely_sharp : reals[reals.size() == 1 ? 0 : index];
  }
  bool has_sharpness_for(std::size_t count) const {
    return reals.size() <= 1 || reals.size() == count;
  }
};

TagArguments read_tag_arguments(std::string_view words, const TextFile& file) {
  std::string_view counts = take_word(words);
  if (counts.find('/') == std::string_view::npos) {
    file.fail("a tag needs the counts of its values, as in \"t crease 2/1/0 4 5 10\"");
  }
  TagArguments arguments;
  for (long long n = file.integer(take_until(counts, '/')); n > 0; --n) {
    const long long value = file.integer(take_word(words));
    if (value < 0 || !limits::vertices.allows(value)) {
      file.fail("the tag's value " + std::to_string(value) + " is out of range");
    }
    arguments.integers.push_back(static_cast<int>(value));
  }
  for (long long n = file.integer(take_until(counts, '/')); n > 0; --n) {
    arguments.reals.push_back(file.number(take_word(words)));
  }
  arguments.word = lower_case(take_word(words));
  if (parse_number(arguments.word)) file.fail("the tag has more values than its counts say");
  return arguments;
}

void read_crease_tag(const TagArguments& tag, const TextFile& file, Mesh& mesh) {
  const std::size_t edges = tag.integers.size() / 2;
  if (tag.integers.size() % 2 != 0 || !tag.has_sharpness_for(edges)) {
    file.fail("a crease tag needs pairs of vertices, and one sharpness for all or for each");
  }
  for (std::size_t i = 0; i < edges; ++i) {
    mesh.creases.push_back(
        {VertexId(tag.integers[2 * i]), VertexId(tag.integers[2 * i + 1]), tag.sharpness(i)});
  }
}

void read_corner_tag(const TagArguments& tag, const TextFile& file, Mesh& mesh) {
  if (!tag.has_sharpness_for(tag.integers.size())) {
    file.fail("a corner tag needs one sharpness for all its vertices or for each");
  }
  for (std::size_t i = 0; i < tag.integers.size(); ++i) {
    mesh.corners.push_back({VertexId(tag.integers[i]), tag.sharpness(i)});
  }
}

BoundaryRule tagged_boundary_rule(const TagArguments& tag, const TextFile& file) {
  if (tag.integers.size() != 1 || tag.integers[0] > 2) {
    file.fail("an interpolateboundary tag needs one of the values 0, 1 and 2");
  }
  return tag.integers[0] == 1 ? BoundaryRule::keep_corners : BoundaryRule::round_corners;
}

CreaseRule tagged_crease_rule(const TagArguments& tag, const TextFile& file) {
  if (tag.word == "chaikin") return CreaseRule::chaikin;
  if (tag.word != "normal" && tag.word != "uniform") {
    file.fail("a creasemethod tag needs the word normal or chaikin");
  }
  return CreaseRule::uniform;
}

}  // namespace

void read_obj_tag(std::string_view words, const TextFile& file, Mesh& mesh) {
  const std::string name = lower_case(take_word(words));
  const auto arguments = [&] { return read_tag_arguments(words, file); };
  if (name == "crease") {
    read_crease_tag(arguments(), file, mesh);
  } else if (name == "corner") {
    read_corner_tag(arguments(), file, mesh);
  } else if (name == "hole") {
    for (const int face : arguments().integers) mesh.holes.emplace_back(face);
  } else if (name == "interpolateboundary") {
    mesh.boundary_rule = tagged_boundary_rule(arguments(), file);
  } else if (name == "creasemethod") {
    mesh.crease_rule = tagged_crease_rule(arguments(), file);
  }
}

}  // namespace fairshell
