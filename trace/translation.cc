#include "trace/translation.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_split.h>

#include <algorithm>
#include <numeric>

#include "support/json/node.h"
#include "support/json/text.h"
#include "support/text/words.h"

namespace dexspec::trace {
namespace {

std::string in_case_of(std::string_view given, std::string text) {
  if (std::ranges::any_of(given, absl::ascii_isupper)) absl::AsciiStrToUpper(&text);
  return text;
}

/// The indexes of `denoms`, from that of the least to that of the greatest.
std::vector<std::size_t> ranking(const std::vector<Denom>& denoms) {
  std::vector<std::size_t> indexes(denoms.size());
  std::iota(indexes.begin(), indexes.end(), 0);
  std::ranges::stable_sort(indexes, {}, [&](std::size_t index) { return denoms[index]; });
  return indexes;
}

std::optional<std::string_view> denom_of_coin(Node node) {
  if (node.kind() != Node::Kind::object || !node.member("amount")) return std::nullopt;
  const auto denom = node.member("denom");
  return denom && denom->is_string() ? std::optional{denom->string()} : std::nullopt;
}

std::string translated(const Translation& translation, Node node, bool holds_denoms);

std::string translated_list(const Translation& translation, Node list, bool holds_denoms) {
  std::vector<std::string> elements;
  std::vector<Denom> before;
  std::vector<Denom> after;
  for (const Node element : list) {
    elements.push_back(translated(translation, element, holds_denoms));
    const auto denom = denom_of_coin(element);
    if (!denom) continue;
    before.emplace_back(*denom);
    after.push_back(translation.denom(*denom));
  }
  if (before.size() != elements.size()) return json_array(elements);
  // The bank refuses coins that are out of order, so each place keeps the rank that it had.
  const std::vector<std::size_t> places = ranking(before);
  const std::vector<std::size_t> coins = ranking(after);
  std::vector<std::string> ranked(elements.size());
  for (std::size_t rank = 0; rank < ranked.size(); ++rank) {
    ranked[places[rank]] = elements[coins[rank]];
  }
  return json_array(ranked);
}

/// `has_denom_keys` tells a map of amounts from a record.
std::string translated_object(const Translation& translation, Node object, bool has_denom_keys) {
  JsonObject out;
  for (const auto& [key, value] : Members{object}) {
    const std::string name = has_denom_keys ? translation.denom(key) : translation.text(key);
    const bool holds_denoms = key.ends_with("denom") || key.ends_with("denoms") ||
                              key == "denom_decimals" || key == "community_pool" ||
                              parse_address(key, translation.from.prefix);
    out.raw(name, translated(translation, value, holds_denoms));
  }
  return out.str();
}

std::string translated(const Translation& translation, Node node, bool holds_denoms) {
  switch (node.kind()) {
    case Node::Kind::string:
      return quote(holds_denoms ? translation.denom(node.string())
                                : translation.text(node.string()));
    case Node::Kind::array:
      return translated_list(translation, node, holds_denoms);
    case Node::Kind::object:
      return translated_object(translation, node, holds_denoms);
    default:
      return node.dump();
  }
}

}  // namespace

std::string Translation::text(std::string_view given) const {
  for (const char* const role : {"", "valoper"}) {
    if (const auto address = parse_address(given, from.prefix + role)) {
      return in_case_of(given, to_string(*address, to.prefix + role));
    }
  }
  const auto id = parse_hex32(given);
  const auto found = id ? ids.find(*id) : ids.end();
  if (found == ids.end()) return std::string{given};
  return (given.starts_with("0x") ? "0x" : "") + in_case_of(given, to_hex(found->second));
}

Denom Translation::denom(std::string_view given) const {
  if (given == from.denom) return to.denom;
  if (given == to.denom) return from.denom;
  // A denom such as `factory/ADDRESS/NAME` names its maker.
  std::vector<std::string> parts = absl::StrSplit(std::string{given}, '/');
  for (std::string& part : parts) {
    if (parse_address(part, from.prefix)) part = text(part);
  }
  return joined(parts, "/");
}

std::string Translation::json(Json given) const {
  return translated(*this, JsonAccess::node(given), false);
}

}  // namespace dexspec::trace
