// Invents a chain, a block at a time. It sees only what a trace shows, so it can drive any
// implementation, and it signs with the accounts that the real node's adapter has keys for.
#pragma once

#include <memory>
#include <set>
#include <span>

#include "properties/choices.h"
#include "spec/block.h"
#include "spec/genesis.h"
#include "spec/rule_set.h"

namespace dexspec::properties {

enum class Style : std::uint8_t {
  guided,         ///< Looks at the state to make mostly valid messages, and avoids known faults.
  unconstrained,  ///< Puts any value in any field, to reach the refusals and the known faults.
};
BOOST_DESCRIBE_ENUM(Style, guided, unconstrained)

struct Recipe {
  Style style = Style::guided;
  std::size_t blocks = 100;
  std::string focus;  ///< One of `focus_areas`, or empty to let the choices pick the areas.
  RuleSet rules;
  /// Type URLs such as `/injective.exchange.v2.MsgDeposit`, or none for all. With some, the chain
  /// has only those, inside proposals too, and its genesis has only what they need.
  std::set<std::string> messages;
  ChainProfile chain;

  [[nodiscard]] Dialect dialect() const { return {rules.release, chain}; }
};

/// Throws `std::invalid_argument` for a message that the recipe's release does not have.
void check_messages(const Recipe& recipe);

/// Such as `spot` and `liquidation`.
std::span<const std::string_view> focus_areas();

class Generator {
 public:
  /// Draws the genesis and the mix of messages. `choices` must outlive the generator. Throws
  /// `std::invalid_argument` for an unknown focus or message.
  Generator(Choices& choices, const Recipe& recipe);
  ~Generator();

  [[nodiscard]] const Genesis& genesis() const;

  /// The block that follows the last one drawn. `state` is the whole state after that one.
  Block next_block(const ObservedState& state);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace dexspec::properties
