// Amounts in JSON values: which of them changed, by how much, and their text for people.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace dexspec::harness {

/// `to - from` with its sign, in their own format. Empty unless both are numbers.
std::string signed_change(std::string_view from, std::string_view to);

/// A decimal's text without the zeros at the end of its fraction.
std::string trimmed(std::string decimal);

struct FieldChange {
  std::string field;   ///< Its path in the value; empty for the value itself.
  std::string before;  ///< Empty if the field was not there.
  std::string after;
  std::string change;  ///< Empty if the field is no number.
};

/// The plain values that differ between two JSON texts.
std::vector<FieldChange> changed_fields(std::string_view before, std::string_view after);

}  // namespace dexspec::harness
