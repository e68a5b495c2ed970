// A place where two results differ.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace dexspec::harness {

inline constexpr std::string_view absent = "(absent)";

struct Difference {
  std::int64_t height = 1;
  std::optional<std::size_t> transaction;  ///< Its index in the block.
  std::string field;  ///< Such as `txs[0].code` or `state["balances/0x…/inj"].total_balance`.
  /// What similar differences share: `code`, `state.balances.total_balance`,
  /// `EventBatchSpotExecution.trades.fee`.
  std::string kind;
  std::string expected;  ///< JSON text, or `absent`.
  std::string actual;
  std::string excess;    ///< Actual minus expected, if both are numbers.
  std::string event;     ///< The `@type` of the event that holds the field, if one does.
  std::string messages;  ///< The transaction as a JSON array, if there is one.
  std::string log;       ///< Why the transaction failed, on whichever side it did.
};

/// With no ids or amounts in it: `mismatch in state.balances.total_balance`.
std::string cause_of(const Difference& difference);

/// Indented lines for a person, each with its line break. The labels name the two sides.
std::string describe(const Difference& difference, std::string_view expected_label = "expected",
                     std::string_view actual_label = "actual");
std::string to_json(const Difference& difference);

}  // namespace dexspec::harness
