// The oracle's prices at each moment of a block. The state shows only where they end.
#pragma once

#include "invariants/coinbase.h"
#include "invariants/ledger.h"
#include "spec/genesis.h"
#include "spec/rule_set.h"

namespace dexspec::invariants {

/// To 18 places, as spec/numbers.md rounds a product or a quotient. For the few claims in which the
/// last digit of a price decides.
Exact as_decimal(const Exact& number);

/// Each block starts from the recorded prices, so a wrong one is wrong in one block only.
class Oracle {
 public:
  struct Record {
    Exact price;
    Exact cumulative_price;
    std::int64_t timestamp = 0;

    static std::optional<Record> of(const PriceState* stored);
    friend bool operator==(const Record&, const Record&) = default;
  };

  Oracle() = default;
  Oracle(const Genesis& genesis, const RuleSet& rules);

  /// Follows the relays of one step. The answers below are about that step.
  void advance(const Transition& transition, std::int64_t now);

  /// A market's mark price after the first `deeds` of `Activity::deeds`: 0 for the start of the
  /// block, and all of them for its end. Nothing if the oracle has no price for it. It is exact: a
  /// quotient of two dollar prices is rounded as the node rounds it.
  [[nodiscard]] std::optional<Exact> mark(const Market& market, std::size_t deeds) const;

  /// The cumulative prices of a market's base and quote at the block's time, which no relay of the
  /// block moves.
  [[nodiscard]] std::optional<std::pair<Exact, Exact>> cumulative_prices(
      const Market& market) const;

  /// What the state must show for each key that a relay or a grant addressed.
  [[nodiscard]] std::map<PriceKey, std::optional<Record>> outcome() const;

  /// A successful relay.
  struct Offer {
    PriceKey key;
    std::string_view sender;
    bool is_by_relayer = false;
  };
  [[nodiscard]] const std::vector<Offer>& offers() const { return offers_; }

 private:
  /// What the oracle knows a price by. A state key may spell it otherwise.
  using Name = std::string;

  /// One price in this step.
  struct Course {
    PriceKey first_key;
    std::map<std::size_t, Record> records;  ///< By the number of deeds after which each holds.
  };

  void relay(const MsgRelayPriceFeedPrice& message);
  void relay(const MsgRelayProviderPrices& message);
  void relay(const MsgRelayPythPrices& message);
  void relay(const MsgRelayBandRates& message);
  void relay(const AssetPair& pair);
  /// Returns whether the price was taken.
  bool take(const Name& name, const Exact& price);
  void store(const Name& name, const Exact& price);
  void import_other_oracles(const Genesis& genesis);
  [[nodiscard]] std::optional<Exact> price(const Market& market, std::size_t deeds) const;
  /// What one side of a quotient is made of, which for Band is not its price.
  [[nodiscard]] std::optional<Exact> term(OracleType type, const std::string& id,
                                          std::size_t deeds) const;
  void grant_feed(const std::string& base, const std::string& quote,
                  const std::vector<std::string>& relayers);
  void grant(const std::string& source, const std::vector<std::string>& relayers);
  void note_offer(const Name& name, const std::string& source, std::string_view sender);
  Name address_feed(const std::string& base, const std::string& quote);
  /// Nothing for a type whose prices are not in dollars.
  [[nodiscard]] std::optional<Record> dollar_record(OracleType type, const std::string& id,
                                                    std::size_t deeds) const;
  Course& course_of(const Name& name);
  [[nodiscard]] const PriceKey& key_of(const Name& name) const;
  [[nodiscard]] std::optional<Record> record(const Name& name, std::size_t deeds) const;

  RuleSet rules_;
  std::map<Name, PriceKey> spellings_;
  /// A feed, a provider or another oracle, and a relayer's address in lower case.
  std::set<std::pair<std::string, std::string>> relayers_;
  std::map<Name, std::int64_t> publish_times_;
  std::map<Name, std::uint64_t> stork_times_;
  std::map<Name, Exact> imported_rates_;  ///< Of Band, until their first relay.
  std::map<std::string, Exact> chainlink_answers_;
  CoinbaseHistory coinbase_;

  // These describe the last step only.
  const Rows<PriceKey, PriceState>* start_ = nullptr;
  std::int64_t now_ = 0;
  std::size_t deeds_ = 0;
  std::map<Name, Course> courses_;
  std::vector<Offer> offers_;
};

}  // namespace dexspec::invariants
