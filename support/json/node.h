// A cursor on simdjson's tape, whose layout simdjson documents in doc/tape.md. Walking the tape
// directly keeps the parser's large header out of every file but one.
#pragma once

#include <cstring>
#include <span>

#include "support/input_error.h"
#include "support/json/document.h"

namespace dexspec::support {

struct Tape {
  const std::uint64_t* words = nullptr;
  const std::uint8_t* strings = nullptr;
  /// The text of each number that is no 64-bit integer. The tape has its index in its place.
  std::vector<std::string> long_numbers;
  std::size_t text_size = 0;
};

/// A word of the tape is a one-letter tag and 56 bits of payload.
class Node {
 public:
  using Kind = Json::Kind;

  Node(const Tape* tape, std::size_t position) : tape_{tape}, position_{position} {}

  [[nodiscard]] Kind kind() const {
    switch (tag()) {
      case '"':
        return Kind::string;
      case '{':
        return Kind::object;
      case '[':
        return Kind::array;
      case 'n':
        return Kind::null;
      case 't':
      case 'f':
        return Kind::boolean;
      default:
        return Kind::number;
    }
  }
  [[nodiscard]] bool is_null() const { return tag() == 'n'; }
  [[nodiscard]] bool is_true() const { return tag() == 't'; }
  [[nodiscard]] bool is_string() const { return tag() == '"'; }

  [[nodiscard]] std::string_view string() const {
    const std::uint8_t* const start = tape_->strings + payload();
    std::uint32_t size = 0;
    std::memcpy(&size, start, sizeof size);
    return {reinterpret_cast<const char*>(start + sizeof size), size};
  }
  /// A number as it was written.
  [[nodiscard]] std::string number() const;

  /// The children of an array, or the keys and values of an object in turn.
  [[nodiscard]] Node begin() const { return {tape_, position_ + 1}; }
  [[nodiscard]] Node end() const { return {tape_, past_container() - 1}; }
  [[nodiscard]] bool empty() const { return begin() == end(); }
  /// The number of elements or members.
  [[nodiscard]] std::size_t size() const;

  /// The next value of the same parent, which for a key is its value.
  [[nodiscard]] Node next() const {
    switch (tag()) {
      case '{':
      case '[':
        return {tape_, past_container()};
      case 'l':
      case 'u':
      case 'd':
        return {tape_, position_ + 2};
      default:
        return {tape_, position_ + 1};
    }
  }

  // A node is its own iterator, so that `for (const Node element : array)` works.
  Node operator*() const { return *this; }
  Node& operator++() { return *this = next(); }
  bool operator==(const Node& other) const { return position_ == other.position_; }

  /// Returns itself, or throws `InputError` if it is of another kind.
  const Node& require(Kind wanted) const;
  /// The first member with exactly this name.
  [[nodiscard]] std::optional<Node> member(std::string_view name) const;
  [[nodiscard]] std::string dump() const;
  /// A short form for error messages.
  [[nodiscard]] std::string excerpt() const;
  [[nodiscard]] const Tape& tape() const { return *tape_; }

 private:
  friend struct JsonAccess;
  [[nodiscard]] char tag() const { return static_cast<char>(tape_->words[position_] >> 56); }
  [[nodiscard]] std::uint64_t payload() const { return tape_->words[position_] << 8 >> 8; }
  [[nodiscard]] std::size_t past_container() const { return payload() & 0xffffffff; }

  const Tape* tape_;
  std::size_t position_;
};

/// `for (const auto& [key, value] : Members{object})`
struct Members {
  struct Iterator {
    Node key;
    std::pair<std::string_view, Node> operator*() const { return {key.string(), key.next()}; }
    void operator++() { key = key.next().next(); }
    bool operator==(const Iterator&) const = default;
  };
  [[nodiscard]] Iterator begin() const { return {object.begin()}; }
  [[nodiscard]] Iterator end() const { return {object.end()}; }
  Node object;
};

/// Converts between the public view and the cursor.
struct JsonAccess {
  static Node node(Json json) { return {static_cast<const Tape*>(json.document_), json.position_}; }
  static Json json(Node node) {
    Json json;
    json.document_ = node.tape_;
    json.position_ = node.position_;
    return json;
  }
};

/// A step of a field's path: `[2]` or `["inj"]`.
std::string index_step(std::size_t index);
std::string key_step(std::string_view key);

/// A step is a field's name, an index, or a function that makes the text when it is needed.
template <class Step>
std::string step_text(const Step& step) {
  if constexpr (std::is_integral_v<Step>) {
    return index_step(step);
  } else if constexpr (std::is_invocable_v<Step>) {
    return step();
  } else {
    return std::string{step};
  }
}

/// Runs `work`, and places any `InputError` from it inside `step`.
template <class Step, class Work>
decltype(auto) within(const Step& step, const Work& work) {
  try {
    return work();
  } catch (InputError& error) {
    error.inside(step_text(step));
    throw;
  }
}

InputError missing_field(std::string_view name);
InputError repeated_key(std::string_view step);
InputError unknown_field(std::string_view key, std::span<const std::string_view> known);

/// Puts the members of `object` into the empty `slots` that go with their `names`; one that is null
/// counts as absent. Throws `InputError` for any other member and for a repeated one.
void pick(Node object, std::span<const std::string_view> names,
          std::initializer_list<std::optional<Node>*> slots);

}  // namespace dexspec::support
