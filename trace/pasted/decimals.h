// Whether the decimals of some JSON are text, as in a trace, or times 10^18, as on the wire.
#pragma once

#include "support/json/node.h"
#include "trace/codec/shape.h"

namespace dexspec::trace {

/// A decimal that is not zero.
struct GivenDecimal {
  std::string path;
  std::string_view field;
  std::string text;

  [[nodiscard]] bool has_point() const { return text.find_first_of(".eE") != std::string::npos; }
  /// What it means if it is a wire value.
  [[nodiscard]] std::string from_wire() const;
};

/// What one record shows of the way in which it was printed. A typed part inside it may have been
/// printed in another way, and is left out.
struct Print {
  std::vector<GivenDecimal> decimals;
  bool has_camel_case = false;  ///< Protobuf's own JSON has it, and that has wire values.

  Print(Node object, const RecordShape& shape);
};

enum class Decimals : std::uint8_t { text, wire };

/// Nothing if the print does not settle it. `is_protobuf` says that the envelope is protobuf's.
std::optional<Decimals> settled_decimals(const Print& print, Api api, bool is_protobuf);

/// An error about the first decimal that looks like a wire value, in a trace's `txs` or `genesis`.
std::optional<InputError> wire_suspect(Node node, const Shape& shape);

}  // namespace dexspec::trace
