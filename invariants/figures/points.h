// Reward points. No state key shows a market's multipliers, which can outlive their campaign.
#pragma once

#include "invariants/figures/pools.h"
#include "invariants/figures/trades.h"
#include "spec/genesis.h"

namespace dexspec::invariants::figures {

class Earnings {
 public:
  explicit Earnings(const Genesis& genesis);

  void check(const Step& step, const Trades& trades, const PoolMoves& moves, Verdict& verdict);

 private:
  void qualify(const MarketId& market, const Denom& quote);
  void adopt(const TradingRewardCampaignInfo& campaign);
  void forget_campaigns();
  void follow(const Step& step, const std::vector<Event>& events, bool& has_pools);
  void earn(const Trade& trade, const std::map<Address, std::size_t>& leavers,
            std::map<Address, Range>& earned) const;
  std::map<Address, Range> earned_in(const Step& step, const Trades& trades, bool has_pools);

  std::optional<TradingRewardCampaignInfo> campaign_;
  std::map<MarketId, Denom> quotes_;  ///< Of the markets launched so far.
  std::set<MarketId> qualified_;
  std::map<MarketId, PointsMultiplier> boosts_;
  std::set<Address> opted_out_;
};

}  // namespace dexspec::invariants::figures
