// The cycle of fee discount buckets. No state key shows the current one, or the past volumes.
#pragma once

#include "invariants/figures/trades.h"
#include "spec/genesis.h"

namespace dexspec::invariants::figures {

/// Whether a campaign or a schedule lists the market as disqualified.
bool is_listed(const std::vector<std::string>& ids, const MarketId& market);

/// The cycle during a block's transactions, or after its proposals.
struct Cycle {
  const FeeDiscountSchedule* schedule = nullptr;
  std::int64_t bucket = 0;  ///< The start of the current one.
  bool has_history = false;
  bool counts_imported_options = false;
};

class Buckets {
 public:
  explicit Buckets(const Genesis& genesis);

  /// The answers below are about this step.
  void advance(const Step& step);
  void check(const Step& step, const Trades& trades, Verdict& verdict) const;

  [[nodiscard]] const Cycle& early() const { return early_; }
  [[nodiscard]] const Cycle& late() const { return late_; }
  [[nodiscard]] const Cycle& of(const Match& match) const {
    return match.transaction ? early_ : late_;
  }
  [[nodiscard]] bool has_restarted() const { return has_restarted_; }
  /// Whether a proposal deleted all stored tiers, as a restart does.
  [[nodiscard]] bool has_forgotten_tiers() const { return has_forgotten_tiers_; }
  /// The accounts in the bucket that was dropped.
  [[nodiscard]] const std::set<Address>& dropped() const { return dropped_; }
  /// The past volume and the current bucket when the transactions began.
  [[nodiscard]] Exact volume_at_start(const Step& step, const Address& account) const;

 private:
  using Table = Rows<std::int64_t, std::vector<AccountVolume>>;

  void turn(const Table& table, const FeeDiscountSchedule& schedule, std::int64_t now);
  void follow_proposals(const Step& step);
  [[nodiscard]] bool is_cleared(std::int64_t bucket) const;
  [[nodiscard]] std::map<Address, Range> additions(const Step& step, const Trades& trades) const;

  Cycle early_;
  Cycle late_;
  bool has_restarted_ = false;
  bool has_forgotten_tiers_ = false;
  std::optional<std::int64_t> dropped_bucket_;
  std::set<Address> dropped_;
  std::map<Address, Exact> past_volumes_;
  std::set<MarketId> imported_options_;  ///< They qualify only once a proposal sets a schedule.
};

}  // namespace dexspec::invariants::figures
