#include "harness/amounts.h"

#include <map>

#include "ref/decimal.h"
#include "spec/errors.h"
#include "support/json/document.h"
#include "support/text/spelling.h"

namespace dexspec::harness {
namespace {

using ref::operator-;
using support::Json;
using Leaves = std::vector<std::pair<std::string, std::string>>;

void collect_leaves(Json value, const std::string& path, Leaves& leaves) {
  if (value.kind() == Json::Kind::object) {
    for (const auto& [name, member] : value.members()) {
      collect_leaves(member, support::join_path(path, name), leaves);
    }
  } else if (value.kind() == Json::Kind::array) {
    for (std::size_t index = 0; const Json element : value.elements()) {
      collect_leaves(element, path + '[' + std::to_string(index++) + ']', leaves);
    }
  } else if (!value.is_null()) {
    leaves.emplace_back(path, value.kind() == Json::Kind::string ? value.text() : value.dump());
  }
}

Leaves leaves_of(std::string_view text) {
  support::JsonDocument document;
  Leaves leaves;
  collect_leaves(document.parse('[' + std::string{text} + ']').elements().at(0), "", leaves);
  return leaves;
}

}  // namespace

std::string signed_change(std::string_view from, std::string_view to) {
  const auto start = parse_decimal(from);
  const auto end = parse_decimal(to);
  if (!start || !end) return {};
  try {
    const Decimal change = *end - *start;
    const bool is_whole = parse_integer(from) && parse_integer(to);
    return (change > 0 ? "+" : "") + (is_whole ? trimmed(to_string(change)) : to_string(change));
  } catch (const Panic&) {
    return {};  // The two are further apart than any decimal.
  }
}

std::string trimmed(std::string decimal) {
  if (decimal.find('.') == std::string::npos) return decimal;
  decimal.erase(decimal.find_last_not_of('0') + 1);
  if (decimal.ends_with('.')) decimal.pop_back();
  return decimal;
}

std::vector<FieldChange> changed_fields(std::string_view before, std::string_view after) {
  const Leaves old_leaves = leaves_of(before);
  std::map<std::string, std::string> unmatched{old_leaves.begin(), old_leaves.end()};
  std::vector<FieldChange> fields;
  for (const auto& [path, value] : leaves_of(after)) {
    const auto old = unmatched.extract(path);
    const std::string was = old ? old.mapped() : "";
    if (was != value) fields.push_back({path, was, value, signed_change(old ? was : "0", value)});
  }
  for (const auto& [path, was] : old_leaves) {
    if (unmatched.contains(path) && !was.empty()) {
      fields.push_back({path, was, "", signed_change(was, "0")});
    }
  }
  return fields;
}

}  // namespace dexspec::harness
