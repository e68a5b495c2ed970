#include "invariants/liquidations.h"

#include <algorithm>

#include "invariants/names.h"

namespace dexspec::invariants {

std::optional<PositionKey> target_of(const Deed& deed) {
  std::optional<PositionKey> target;
  const auto read = [&](const auto* message) {
    if (!message) return;
    target = {market_named(message->market_id),
              subaccount_named(message->sender, message->subaccount_id)};
  };
  read(deed.as<MsgLiquidatePosition>());
  read(deed.as<MsgOffsetPosition>());
  read(deed.as<MsgEmergencySettleMarket>());
  return target;
}

std::map<const Match*, std::size_t> liquidating_deeds(const Activity& activity) {
  std::map<const Match*, std::size_t> found;
  auto next = activity.deeds.begin();
  for (const Match& match : activity.matches) {
    if (!match.is_liquidation) continue;
    const auto fill = std::ranges::find(match.fills, true, &Fill::is_liquidation);
    if (fill == match.fills.end()) continue;
    const auto deed = std::find_if(next, activity.deeds.end(), [&](const Deed& each) {
      return each.transaction == match.transaction &&
             target_of(each) == PositionKey{match.market->id, fill->subaccount};
    });
    if (deed == activity.deeds.end()) continue;
    found[&match] = deed - activity.deeds.begin();
    // An offset can meet the book before it meets the positions.
    const bool goes_on = deed->as<MsgOffsetPosition>() && fill->type == ExecutionType::Market;
    next = goes_on ? deed : deed + 1;
  }
  return found;
}

}  // namespace dexspec::invariants
