// Exact comparison of a result with what was expected. Only free text is left out.
#pragma once

#include <optional>
#include <string>

#include "spec/block.h"
#include "support/json/document.h"
#include "trace/input_error.h"

namespace dexspec::trace {

/// The first place where two results differ, in the order in which a block runs.
struct Difference {
  std::int64_t height = 1;
  std::optional<std::size_t> transaction;  ///< Its index in the block.
  std::string field;     ///< Such as `txs[0].code` or `state["balances/0x…/inj"].total_balance`.
  std::string expected;  ///< JSON text, or `(absent)`.
  std::string actual;
  std::string excess;    ///< Actual minus expected, if both are numbers.
  std::string event;     ///< The `@type` of the event that holds the field, if one does.
  std::string messages;  ///< The transaction as a JSON array, if there is one.
  std::string log;       ///< Why the transaction failed, on whichever side it did.
};

/// How much of an `expect` must be there.
enum class Sections : std::uint8_t {
  all,    ///< Every field and key; a section that is left out must be empty in the result.
  given,  ///< A section, field or state key that is left out is not compared.
};

/// Compares with an `expect` as it was parsed, which is the fastest way. A missing field or a
/// malformed value is a difference; an unknown or repeated field throws `InputError`.
std::optional<Difference> compare(Json expect, const StateChanges& actual,
                                  Sections sections = Sections::all);
std::optional<Difference> compare(Json expect, const Block& block, const BlockResult& actual,
                                  Sections sections = Sections::all);

/// Compares two results of a header, or of a block.
std::optional<Difference> compare(const StateChanges& expected, const StateChanges& actual);
std::optional<Difference> compare(const BlockResult& expected, const Block& block,
                                  const BlockResult& actual);

/// Indented lines for a person, each with its line break. The labels name the two sides.
std::string describe(const Difference& difference, std::string_view expected_label = "expected",
                     std::string_view actual_label = "actual");
std::string to_json(const Difference& difference);

}  // namespace dexspec::trace
