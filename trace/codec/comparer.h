// Walks parsed JSON and a typed value side by side, to find where they first differ. Nothing is
// decoded or printed while they agree.
#pragma once

#include "support/json/node.h"
#include "trace/codec/encoder.h"
#include "trace/codec/vocabulary.h"
#include "trace/compare.h"

namespace dexspec::trace {

/// Each function returns whether the two sides agree. If not, `difference` says how, with a path
/// that every caller on the way out makes longer.
class Comparer {
 public:
  explicit Comparer(Sections sections) : partial_{sections == Sections::given} {}

  bool same(Node expected, const Shape& shape, const void* actual);
  bool same_record(Node expected, const RecordShape& shape, const void* actual, bool typed = false);
  bool same_state(Node expected, const StateChanges& actual);

  /// Compares `size` actual elements with `compare(node, index)`; `show(index)` prints one.
  template <class Compare, class Show>
  bool same_elements(Node expected, std::size_t size, const Compare& compare, const Show& show) {
    std::size_t index = 0;
    for (const Node element : expected.require(Node::Kind::array)) {
      const auto agree = [&] {
        return index < size ? compare(element, index) : differ(element.dump(), absent);
      };
      if (!inside(index, agree)) return false;
      ++index;
    }
    return index == size || inside(index, [&] { return differ(absent, show(index)); });
  }

  /// Runs `compare`, and places its difference or error inside `step`; see `within`.
  template <class Step, class Compare>
  bool inside(const Step& step, const Compare& compare) {
    if (within(step, compare)) return true;
    add_step(step_text(step));
    return false;
  }

  /// Notes a difference and returns false.
  bool differ(std::string_view expected, std::string_view actual);
  /// Whether what the expectation leaves out is not compared.
  [[nodiscard]] bool partial() const { return partial_; }

  static constexpr std::string_view absent = "(absent)";
  Difference difference;

 private:
  bool same_scalar(Node expected, const ScalarShape& shape, const void* actual) const;
  bool same_or_null(Node expected, const Shape& shape, const void* actual);
  bool same_choice(Node expected, const ChoiceShape& shape, const void* actual);
  bool same_rows(Node expected, const std::vector<StateRow>& rows, bool is_state);
  bool is_shown(const RecordShape& shape, const Field& field, const void* record) const;
  bool mismatch(Node expected, const Shape& shape, const void* actual);
  void add_step(std::string_view step);
  [[nodiscard]] Style style() const { return in_event_ ? Style::event : Style::plain; }

  bool partial_;
  bool in_event_ = false;
  std::string_view field_;  ///< The name of the innermost field.
};

}  // namespace dexspec::trace
