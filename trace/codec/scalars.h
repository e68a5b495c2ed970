// The text of each kind of scalar.
#pragma once

#include "spec/record.h"
#include "trace/codec/shape.h"

namespace dexspec::trace {

extern const ScalarShape text_shape;
extern const ScalarShape boolean_shape;
extern const ScalarShape int32_shape;
extern const ScalarShape uint32_shape;
extern const ScalarShape int64_shape;
extern const ScalarShape uint64_shape;
extern const ScalarShape integer_shape;
extern const ScalarShape decimal_shape;
extern const ScalarShape address_shape;
extern const ScalarShape time_shape;
extern const ScalarShape timestamp_shape;
extern const ScalarShape duration_shape;
extern const ScalarShape blob_shape;
extern const ScalarShape bytes20_shape;
// An id's only member is its bytes, so one shape serves ids of all kinds.
extern const ScalarShape hex32_shape;
extern const ScalarShape bytes32_shape;

/// Completes "expected ...", in the current dialect.
std::string description_of(const ScalarShape& shape);

/// Whether this is an `Integer` or a `Decimal` that has no value.
bool is_unset(const ScalarShape& shape, const void* value);
/// Has no effect on the other scalars.
void make_unset(const ScalarShape& shape, void* value);

/// The node's name for status 5, which `MarketStatus` lists as the documents' `Suspended`.
inline constexpr std::string_view force_paused = "ForcePaused";
/// The value of an enum that has this name in any release.
std::optional<std::int32_t> value_named(std::string_view name, const ScalarShape& shape);
/// An enum's value from its name, or from its number if `open`.
std::optional<std::int32_t> parse_enum(std::string_view text, const ScalarShape& shape, bool open);
void print_enum(std::int32_t value, const ScalarShape& shape, std::string& out);

}  // namespace dexspec::trace
