#include "fairshell/io/meshes/usd_layer.hpp"

#include <cmath>
#include <limits>

#include "fairshell/io/meshes/usd_scanner.hpp"
#include "fairshell/io/words.hpp"
#include "fairshell/support/text.hpp"

namespace fairshell {
namespace {

using TokenKind = UsdToken::Kind;

constexpr int deepest_prim = 100;

bool ends_statement(const UsdToken& token) {
  return token.kind == TokenKind::end || token.kind == TokenKind::separator ||
         token.is_one_of(")}");
}

/// Reads "qualifiers type[] name = value (metadata)", of which only the name must be there.
void read_usd_field(UsdScanner& scanner, UsdFields& fields) {
  const UsdToken first = scanner.peek();
  std::string_view name;
  while (!ends_statement(scanner.peek()) && !scanner.peek().is_one_of("=(")) {
    const UsdToken token = scanner.take_group();
    if (token.kind == TokenKind::word) name = token.text;
  }
  UsdValue value{{}, first.line};
  if (scanner.peek().is_one_of("=")) {
    scanner.take();
    scanner.skip_separators();
    if (ends_statement(scanner.peek())) scanner.fail("a value is missing after =");
    const UsdToken token = scanner.take_group();
    value = {token.text, token.line};
    if (scanner.peek().kind == TokenKind::reference) scanner.take();
  }
  if (scanner.peek().is_one_of("(")) value.metadata = scanner.take_group().text;
  if (scanner.peek().text.data() == first.text.data()) {
    scanner.fail("unexpected " + excerpt(first.text));
  }
  if (first.text == "delete" || first.text == "reorder") return;
  const bool is_last_in_list = first.text == "append" || first.text == "add";
  fields[std::string(name) + (is_last_in_list ? "." + std::string(first.text) : "")] = value;
}

/// The fields between parentheses, if such come next.
UsdFields read_usd_metadata(UsdScanner& scanner) {
  UsdFields fields;
  scanner.skip_separators();
  if (!scanner.peek().is_one_of("(")) return fields;
  scanner.take();
  for (scanner.skip_separators(); !scanner.peek().is_one_of(")"); scanner.skip_separators()) {
    if (scanner.peek().kind == TokenKind::end) scanner.fail("the file ends before a closing )");
    read_usd_field(scanner, fields);
  }
  scanner.take();
  scanner.skip_separators();
  return fields;
}

bool is_specifier(const UsdToken& token) {
  return token.text == "def" || token.text == "over" || token.text == "class";
}

UsdPrim read_usd_prim(UsdScanner& scanner, int depth) {
  if (depth > deepest_prim) {
    scanner.fail("prims are nested more than " + std::to_string(deepest_prim) + " deep");
  }
  UsdPrim prim;
  prim.line = scanner.peek().line;
  prim.specifier = scanner.take().text;
  if (scanner.peek().kind == TokenKind::word) prim.type = scanner.take().text;
  if (scanner.peek().kind != TokenKind::string) scanner.fail("a prim needs a name in quotes");
  prim.name = unquoted(scanner.take().text);
  prim.metadata = read_usd_metadata(scanner);
  if (!scanner.peek().is_one_of("{")) scanner.fail("expected the { of " + excerpt(prim.name));
  scanner.take();

  for (scanner.skip_separators(); !scanner.peek().is_one_of("}"); scanner.skip_separators()) {
    if (scanner.peek().kind == TokenKind::end) {
      scanner.fail("the file ends inside " + excerpt(prim.name) + "; it was cut short");
    }
    if (is_specifier(scanner.peek())) {
      prim.children.push_back(read_usd_prim(scanner, depth + 1));
    } else {
      read_usd_field(scanner,
                     scanner.peek().text == "variantSet" ? prim.metadata : prim.attributes);
    }
  }
  scanner.take();
  return prim;
}

}  // namespace

UsdPrim parse_usd_layer(const TextFile& file) {
  UsdScanner scanner(file, file.text(), 1);
  UsdPrim layer;
  layer.metadata = read_usd_metadata(scanner);
  for (; scanner.peek().kind != TokenKind::end; scanner.skip_separators()) {
    if (is_specifier(scanner.peek())) {
      layer.children.push_back(read_usd_prim(scanner, 1));
    } else if (scanner.peek().text == "reorder") {
      read_usd_field(scanner, layer.metadata);
    } else {
      scanner.fail("expected def, over or class, not " + excerpt(scanner.peek().text));
    }
  }
  return layer;
}

std::vector<double> usd_numbers(const UsdValue& value, std::size_t tuple_size,
                                const TextFile& file) {
  std::vector<double> numbers;
  UsdScanner scanner(file, value.text, value.line);
  std::size_t tuple_start = 0;
  const auto refuse_tuple = [&] {
    scanner.fail("expected " + counted(static_cast<long long>(tuple_size), "number") +
                 " in each parenthesis, with decimal points and not commas");
  };
  for (; scanner.peek().kind != TokenKind::end; scanner.take()) {
    const UsdToken& token = scanner.peek();
    if (token.is_one_of("(")) tuple_start = numbers.size();
    if (token.is_one_of(")") && numbers.size() > tuple_start) {
      if (numbers.size() != tuple_start + tuple_size) refuse_tuple();
      tuple_start = numbers.size();
    }
    if (token.kind == TokenKind::symbol || token.kind == TokenKind::separator) continue;
    const std::optional<double> number = parse_number(token.text);
    if (!number && !spells_non_finite(token.text)) scanner.fail(number_fault(token.text));
    const double infinity = std::numeric_limits<double>::infinity();
    numbers.push_back(number.value_or(token.text == "inf" ? infinity : std::nan("")));
  }
  if (numbers.size() % tuple_size != 0) refuse_tuple();
  return numbers;
}

std::vector<std::string> usd_strings(const UsdValue& value, const TextFile& file) {
  std::vector<std::string> strings;
  UsdScanner scanner(file, value.text, value.line);
  for (; scanner.peek().kind != TokenKind::end; scanner.take()) {
    if (scanner.peek().kind == TokenKind::word) {
      scanner.fail(excerpt(scanner.peek().text) + " needs straight quotes round it");
    }
    if (scanner.peek().kind == TokenKind::string) strings.push_back(unquoted(scanner.peek().text));
  }
  return strings;
}

std::vector<std::string_view> usd_targets(const UsdFields& fields, const std::string& name,
                                          const TextFile& file) {
  std::vector<std::string_view> targets;
  for (const char* edit : {"", ".add", ".append"}) {
    const auto field = fields.find(name + edit);
    if (field == fields.end()) continue;
    UsdScanner scanner(file, field->second.text, field->second.line);
    for (; scanner.peek().kind != TokenKind::end; scanner.take()) {
      if (scanner.peek().kind == TokenKind::reference) targets.push_back(scanner.peek().text);
    }
  }
  return targets;
}

UsdFields usd_metadata(const UsdValue& attribute, const TextFile& file) {
  UsdScanner scanner(file, attribute.metadata, attribute.line);
  return read_usd_metadata(scanner);
}

std::vector<UsdValue> usd_samples(const UsdValue& samples, const TextFile& file) {
  std::vector<UsdValue> values;
  UsdScanner scanner(file, samples.text, samples.line);
  while (scanner.peek().kind != TokenKind::end) {
    const UsdToken time = scanner.take();
    if (time.kind != TokenKind::word || !ends_with(time.text, ":")) continue;
    const UsdToken value = scanner.take_group();
    values.push_back({value.text, value.line});
  }
  return values;
}

}  // namespace fairshell
