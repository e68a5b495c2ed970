#include "support/json/node.h"

#include <algorithm>
#include <array>
#include <bit>

#include "support/json/text.h"
#include "support/text/spelling.h"

namespace dexspec::support {
namespace {

void append_json(std::string& out, Node node) {
  switch (node.kind()) {
    case Node::Kind::null:
      out += "null";
      return;
    case Node::Kind::boolean:
      out += node.is_true() ? "true" : "false";
      return;
    case Node::Kind::number:
      out += node.number();
      return;
    case Node::Kind::string:
      append_quoted(out, node.string());
      return;
    case Node::Kind::array:
    case Node::Kind::object:
      break;
  }
  const bool is_object = node.kind() == Node::Kind::object;
  out += is_object ? '{' : '[';
  std::size_t index = 0;
  for (const Node child : node) {
    if (index > 0) out += is_object && index % 2 == 1 ? ':' : ',';
    append_json(out, child);
    ++index;
  }
  out += is_object ? '}' : ']';
}

std::string name_of(Node::Kind kind) {
  constexpr std::array names{"null",     "true or false", "a number",
                             "a string", "a list",        "an object"};
  return names[static_cast<std::size_t>(kind)];
}

}  // namespace

std::string Node::number() const {
  const std::uint64_t bits = tape_->words[position_ + 1];
  if (tag() == 'u') return std::to_string(bits);
  if (tag() == 'l') return std::to_string(static_cast<std::int64_t>(bits));
  return tape_->long_numbers.at(static_cast<std::size_t>(std::bit_cast<double>(bits)));
}

std::size_t Node::size() const {
  constexpr std::size_t saturated = 0xffffff;
  if (const std::size_t count = payload() >> 32; count < saturated) return count;
  std::size_t children = 0;
  for (Node child = begin(); child != end(); ++child) ++children;
  return tag() == '{' ? children / 2 : children;
}

const Node& Node::require(Kind wanted) const {
  if (kind() != wanted) throw InputError{"expected " + name_of(wanted) + ", found " + excerpt()};
  return *this;
}

std::optional<Node> Node::member(std::string_view name) const {
  for (const auto& [key, value] : Members{*this}) {
    if (key == name) return value;
  }
  return std::nullopt;
}

std::string Node::dump() const {
  std::string out;
  append_json(out, *this);
  return out;
}

std::string Node::excerpt() const {
  if (kind() == Kind::array || kind() == Kind::object) return name_of(kind());
  return is_string() ? quote(abridged(string())) : abridged(dump());
}

std::string index_step(std::size_t index) { return '[' + std::to_string(index) + ']'; }
std::string key_step(std::string_view key) { return '[' + quote(abridged(key, 300)) + ']'; }

InputError missing_field(std::string_view name) {
  return InputError{"this field is missing", std::string{name}};
}

InputError repeated_key(std::string_view step) {
  return InputError{"duplicate key; keep only one", std::string{step}};
}

InputError unknown_field(std::string_view key, std::span<const std::string_view> known) {
  return InputError{"unknown field" + suggestion(key, known), key.empty() ? "\"\"" : abridged(key)};
}

void pick(Node object, std::span<const std::string_view> names,
          std::initializer_list<std::optional<Node>*> slots) {
  for (const auto& member : Members{object.require(Node::Kind::object)}) {
    auto name = std::ranges::find(names, member.first);
    if (name == names.end()) {
      name = std::ranges::find_if(names, [&](auto known) { return spells(member.first, known); });
    }
    if (name == names.end()) throw unknown_field(member.first, names);
    std::optional<Node>& slot = *slots.begin()[name - names.begin()];
    if (slot) throw repeated_key(member.first);
    slot = member.second;
  }
  for (std::optional<Node>* const slot : slots) {
    if (*slot && (*slot)->is_null()) slot->reset();
  }
}

}  // namespace dexspec::support
