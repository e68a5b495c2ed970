#include "trace/chain_profile.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "support/json/node.h"
#include "support/json/text.h"
#include "support/text/spelling.h"
#include "support/text/words.h"

namespace dexspec::trace {
namespace {

constexpr std::array<std::string_view, 2> profile_parts{"prefix", "denom"};

std::string checked_prefix(std::string_view text) {
  // Bech32 allows 83 characters, and a validator's prefix is seven longer.
  constexpr std::size_t longest = 76;
  const auto is_allowed = [](unsigned char letter) {
    return std::islower(letter) != 0 || std::isdigit(letter) != 0;
  };
  if (text.empty() || text.size() > longest || !std::ranges::all_of(text, is_allowed)) {
    throw InputError{
        "expected 1 to 76 lower-case letters or digits, found " + quote(abridged(text)), "prefix"};
  }
  return std::string{text};
}

std::string checked_denom(std::string_view text) {
  const auto is_allowed = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view{"/:._-"}.find(static_cast<char>(letter)) != std::string_view::npos;
  };
  if (text.size() < 3 || text.size() > 128 ||
      std::isalpha(static_cast<unsigned char>(text[0])) == 0 ||
      !std::ranges::all_of(text, is_allowed)) {
    throw InputError{
        "expected a letter and 2 to 127 letters, digits or /:._-, found " + quote(abridged(text)),
        "denom"};
  }
  return std::string{text};
}

std::optional<SpeltAddress> address_of_any_chain(std::string_view text) {
  constexpr std::string_view validator = "valoper";
  const std::size_t separator = text.rfind('1');
  if (separator == 0 || separator == std::string_view::npos) return std::nullopt;
  std::string prefix{text.substr(0, separator)};
  absl::AsciiStrToLower(&prefix);
  const auto address = parse_address(text, prefix);
  if (!address) return std::nullopt;
  if (prefix.ends_with(validator)) prefix.resize(prefix.size() - validator.size());
  return SpeltAddress{prefix, *address};
}

}  // namespace

ChainProfile decode_chain(Json json) {
  std::optional<Node> prefix, denom;
  pick(JsonAccess::node(json), profile_parts, {&prefix, &denom});
  const auto text_of = [](std::string_view name, Node node) {
    return within(name, [&] { return node.require(Node::Kind::string).string(); });
  };
  ChainProfile chain;
  if (prefix) chain.prefix = checked_prefix(text_of("prefix", *prefix));
  if (denom) chain.denom = checked_denom(text_of("denom", *denom));
  return chain;
}

std::string to_json(const ChainProfile& chain) {
  return JsonObject{}.text("prefix", chain.prefix).text("denom", chain.denom).str();
}

ChainProfile parse_chain(std::string_view text) {
  ChainProfile chain;
  for (const std::string& item : split_list(std::string{text})) {
    const std::size_t sign = item.find('=');
    if (sign == std::string::npos) {
      throw InputError{"expected prefix=PREFIX,denom=DENOM, found " + quote(abridged(item))};
    }
    const std::string part = item.substr(0, sign);
    if (part == "prefix") {
      chain.prefix = checked_prefix(item.substr(sign + 1));
    } else if (part == "denom") {
      chain.denom = checked_denom(item.substr(sign + 1));
    } else {
      throw unknown_field(part, profile_parts);
    }
  }
  return chain;
}

std::string format_chain(const ChainProfile& chain) {
  return "prefix=" + chain.prefix + ",denom=" + chain.denom;
}

std::optional<SpeltAddress> first_address(Json json) {
  const Node node = JsonAccess::node(json);
  if (node.is_string()) return address_of_any_chain(node.string());
  if (node.kind() != Node::Kind::array && node.kind() != Node::Kind::object) return std::nullopt;
  for (const Node child : node) {
    if (auto found = first_address(JsonAccess::json(child))) return found;
  }
  return std::nullopt;
}

std::string advice_to_name_chain(const std::string& prefix) {
  return "the trace's addresses have the prefix " + quote(prefix) +
         R"(, so add "chain": {"prefix": )" + quote(prefix) +
         R"(, "denom": "DENOM"} to its header, or give --chain prefix=)" + one_line(prefix) +
         ",denom=DENOM";
}

}  // namespace dexspec::trace
