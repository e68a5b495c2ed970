#include "trace/codec/state_keys.h"

#include <boost/mp11/algorithm.hpp>

#include "support/json/node.h"
#include "trace/codec/scalars.h"

namespace dexspec::trace {
namespace {

template <class Key>
using Parts = boost::describe::describe_members<Key, boost::describe::mod_public>;

constexpr auto hex_pairs = [] {
  constexpr std::string_view digits = "0123456789abcdef";
  std::array<std::array<char, 2>, 256> pairs{};
  for (std::size_t byte = 0; byte < pairs.size(); ++byte) {
    pairs[byte] = {digits[byte >> 4], digits[byte & 15]};
  }
  return pairs;
}();

/// Not `to_string`, which allocates: every key that is read is printed again to check it.
template <class Kind>
void print_part(const Id<Kind>& id, std::string& out) {
  std::array<char, 2 + 2 * sizeof(Bytes32)> text{'0', 'x'};
  for (std::size_t index = 0; index < id.bytes.size(); ++index) {
    std::memcpy(&text[2 + 2 * index], hex_pairs[id.bytes[index]].data(), 2);
  }
  out.append(text.data(), text.size());
}
void print_part(const Address& address, std::string& out) { out += to_string(address); }
void print_part(std::int64_t number, std::string& out) { out += std::to_string(number); }
void print_part(std::uint64_t number, std::string& out) { out += std::to_string(number); }
void print_part(const std::string& text, std::string& out) { out += text; }
void print_part(Side side, std::string& out) { out += side == Side::buy ? "buy" : "sell"; }

template <class Key>
void print_parts(const Key& key, std::string& out) {
  if constexpr (boost::describe::has_describe_members<Key>::value) {
    boost::mp11::mp_for_each<Parts<Key>>([&](auto part) { print_parts(key.*part.pointer, out); });
  } else {
    print_part(key, out += '/');
  }
}

template <class Kind>
void parse_part(std::string_view text, Id<Kind>& id) {
  hex32_shape.parse(text, &id.bytes);
}
void parse_part(std::string_view text, Address& address) { address_shape.parse(text, &address); }
void parse_part(std::string_view text, std::int64_t& number) { int64_shape.parse(text, &number); }
void parse_part(std::string_view text, std::uint64_t& number) { uint64_shape.parse(text, &number); }
void parse_part(std::string_view text, std::string& part) { part = text; }
void parse_part(std::string_view text, Side& side) {
  side = text == "buy" ? Side::buy : Side::sell;
}

/// Takes what it can. Free text, which may hold slashes, is always the last part.
template <class Key>
void parse_parts(std::string_view& text, Key& key) {
  if constexpr (boost::describe::has_describe_members<Key>::value) {
    boost::mp11::mp_for_each<Parts<Key>>([&](auto part) { parse_parts(text, key.*part.pointer); });
  } else if (!text.empty()) {
    text.remove_prefix(1);
    const std::string_view part =
        std::is_same_v<Key, std::string> ? text : text.substr(0, text.find('/'));
    parse_part(part, key);
    text.remove_prefix(part.size());
  }
}

template <class Key>
std::vector<std::size_t> order(std::string_view table, std::span<const std::string_view> texts) {
  std::map<Key, std::size_t> sorted;
  for (std::size_t index = 0; index < texts.size(); ++index) {
    const auto step = [&] { return key_step(std::string{table}.append(texts[index])); };
    auto key = StateKey<Key>::parse(texts[index]);
    if (!key) throw InputError{"malformed state key; see docs/trace-format.md", step()};
    if (!sorted.emplace(*std::move(key), index).second) throw repeated_key(step());
  }
  std::vector<std::size_t> indexes;
  indexes.reserve(sorted.size());
  for (const auto& [key, index] : sorted) indexes.push_back(index);
  return indexes;
}

}  // namespace

template <class Key>
std::string StateKey<Key>::print(std::string_view table, const Key& key) {
  std::string text;
  text.reserve(table.size() + 2 * sizeof(Key) + 16);
  print_parts(key, text.append(table));
  return text;
}

template <class Key>
std::optional<Key> StateKey<Key>::parse(std::string_view text) {
  Key key{};
  std::string_view rest = text;
  parse_parts(rest, key);
  if (print("", key) != text) return std::nullopt;
  return key;
}

template <class Key>
const KeyShape StateKey<Key>::shape{order<Key>};

template struct StateKey<Whole>;
template struct StateKey<MarketId>;
template struct StateKey<SubaccountId>;
template struct StateKey<Address>;
template struct StateKey<std::int64_t>;
template struct StateKey<std::uint64_t>;
template struct StateKey<std::string>;
template struct StateKey<OrderKey>;
template struct StateKey<BalanceKey>;
template struct StateKey<PositionKey>;
template struct StateKey<VolumeKey>;
template struct StateKey<BankKey>;
template struct StateKey<GrantKey>;

}  // namespace dexspec::trace
