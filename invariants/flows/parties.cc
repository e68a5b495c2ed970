// A trade is booked to the subaccount and the fee recipient that its order named.
#include <algorithm>

#include "invariants/flows/flows.h"

namespace dexspec::invariants::flows {
namespace {

struct Parties {
  SubaccountId subaccount;
  Bytes20 fee_recipient{};
};

/// An address of another length keeps its last 20 bytes, or is filled with zeros in front.
Bytes20 last_bytes(const Address& account) {
  Bytes20 bytes{};
  std::copy_n(account.bytes.rbegin(), std::min(account.bytes.size(), bytes.size()), bytes.rbegin());
  return bytes;
}

class PartyFinder {
 public:
  explicit PartyFinder(Flows& flows) : flows_{flows} {
    std::map<OrderHash, const OrderInfo*> fired;
    for (const Event& event : flows.step.result.end_events) {
      if (const auto* gone = std::get_if<EventCancelConditionalDerivativeOrder>(&event.body)) {
        if (const auto& order = gone->limit_order) fired[order->order_hash] = &order->order_info;
        if (const auto& order = gone->market_order) fired[order->order_hash] = &order->order_info;
      } else if (const auto* trigger =
                     std::get_if<EventConditionalDerivativeOrderTrigger>(&event.body)) {
        triggered_[trigger->placed_order_hash] = row(fired, trigger->triggered_order_hash);
      }
    }
  }

  /// Nothing for an order that the trace does not show.
  std::optional<Parties> parties(const Fill& fill, const Moment& moment) {
    const Snapshot& before = flows_.step.before;
    const OrderKey key{moment.match->market->id, fill.side, fill.hash};
    if (const Submission* order = find(flows_.timeline.submissions, fill.hash)) {
      return submitted(*order->sender, *order->info);
    }
    if (const auto* order = find(before.spot_orderbook, key)) return stored(order->order_info);
    if (const auto* order = find(before.derivative_orderbook, key))
      return stored(order->order_info);
    if (const OrderInfo* info = row(triggered_, fill.hash)) {
      // It is placed anew, by its owner.
      Parties parties = stored(*info);
      if (info->fee_recipient.empty())
        parties.fee_recipient = last_bytes(owner_of(parties.subaccount));
      return parties;
    }
    // No response gives the hash of a liquidator's order.
    const auto* liquidation = moment.deed ? moment.deed->as<MsgLiquidatePosition>() : nullptr;
    if (!liquidation || !liquidation->order || fill.is_liquidation) return {};
    return submitted(liquidation->sender, liquidation->order->order_info);
  }

 private:
  Parties stored(const OrderInfo& info) {
    return {info.subaccount_id, last_bytes(flows_.addresses.account(info.fee_recipient))};
  }

  template <class Info>
  Parties submitted(const std::string& sender, const Info& info) {
    const std::string& recipient = info.fee_recipient.empty() ? sender : info.fee_recipient;
    return {flows_.addresses.subaccount(sender, info.subaccount_id),
            last_bytes(flows_.addresses.account(recipient))};
  }

  Flows& flows_;
  std::map<OrderHash, const OrderInfo*> triggered_;
};

}  // namespace

void check_parties(Flows& flows) {
  if (flows.step.activity.matches.empty()) return;
  Verdict& verdict = flows.verdicts[trades_name_their_parties];
  PartyFinder finder{flows};
  for (const Moment& moment : flows.timeline.moments) {
    for (const Trade& trade : moment.trades) {
      const Fill& fill = trade.fill;
      const auto named = finder.parties(fill, moment);
      if (!named || verdict.holds(named->subaccount == fill.subaccount &&
                                  named->fee_recipient == fill.fee_recipient)) {
        continue;
      }
      verdict.report(about(fill, *moment.match), "its fee recipient is ",
                     to_string(address_of(fill.fee_recipient)), ", but the order is of ",
                     to_string(named->subaccount), " and names ",
                     to_string(address_of(named->fee_recipient)));
    }
  }
}

}  // namespace dexspec::invariants::flows
