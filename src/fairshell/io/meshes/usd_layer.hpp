// The syntax of ASCII USD: a tree of prims whose values are left as text until they are needed.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "fairshell/io/text_file.hpp"

namespace fairshell {

/// Refers into the file's text.
struct UsdValue {
  /// Empty for an attribute that is only declared.
  std::string_view text;
  int line = 0;
  /// The parenthesis after an attribute's value, if there is one.
  std::string_view metadata = {};
};

/// What `add` or `append` puts into a list has a field of its own, such as "references.append".
using UsdFields = std::map<std::string, UsdValue, std::less<>>;

struct UsdPrim {
  /// def, over or class. Empty for the layer itself.
  std::string_view specifier;
  std::string_view type;
  std::string name;
  int line = 0;
  /// Also holds the last variantSet of the body.
  UsdFields metadata;
  UsdFields attributes;
  std::vector<UsdPrim> children;
};

/// The file must outlive the result.
UsdPrim parse_usd_layer(const TextFile& file);

/// All numbers in a value, which come in tuples of the given size. They may be NaN or infinite.
std::vector<double> usd_numbers(const UsdValue& value, std::size_t tuple_size,
                                const TextFile& file);
/// All quoted strings in a value.
std::vector<std::string> usd_strings(const UsdValue& value, const TextFile& file);
/// Every </path> and @asset@ in the list of this name, with its delimiters.
std::vector<std::string_view> usd_targets(const UsdFields& fields, const std::string& name,
                                          const TextFile& file);
UsdFields usd_metadata(const UsdValue& attribute, const TextFile& file);
/// The values of an attribute's timeSamples.
std::vector<UsdValue> usd_samples(const UsdValue& samples, const TextFile& file);

}  // namespace fairshell
