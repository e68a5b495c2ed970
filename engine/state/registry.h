// Interning: from the texts and ids of messages to the entities that they name. An entity is made
// on first mention, empty, so making one is never undone.
#pragma once

#include <memory>

#include "engine/markets/market.h"
#include "spec/rule_set.h"

namespace dexspec::engine {

/// A market id as a message spells it.
struct MarketName {
  Market* market = nullptr;  ///< Null if the text is no id.
  Digest text_digest{};
};

class Registry {
 public:
  explicit Registry(const RuleSet& rules);
  ~Registry();

  Token& token(std::string_view denom);
  Account& account(const Address& address);
  /// The account of an address in spec/chain.h, which is spelt there as on Injective.
  Account& module_account(std::string_view address);
  const Party& party(std::string_view text);
  Subaccount& subaccount(const SubaccountId& id);
  Subaccount& numbered_subaccount(const Party& owner, std::uint32_t number);
  /// Null unless the text is 64 hex digits.
  Subaccount* full_subaccount(std::string_view text);
  /// Null unless the text names one of the sender's subaccounts, in the short or the full form.
  Subaccount* own_subaccount(const Party& sender, std::string_view text);
  Market& market(const MarketId& id);
  const MarketName& market_name(std::string_view text);

  Holding& holding(Account& account, Token& token);
  Wallet& wallet(Subaccount& subaccount, Token& token);
  Trader& trader(Market& market, Subaccount& subaccount);

  /// The level at this price, or null. The caller may set it.
  PriceLevel*& level(const BookSide& side, const Dec& price);
  void forget_level(const BookSide& side, const Dec& price);

  /// It collects the protocol's fees.
  Subaccount& auction_subaccount();

 private:
  struct Maps;
  const RuleSet& rules_;
  std::unique_ptr<Maps> maps_;
};

inline constexpr std::size_t longest_short_form = 3;

/// The number in the short form of a subaccount, which may have a sign.
std::optional<int> parse_short_subaccount(std::string_view text);

}  // namespace dexspec::engine
