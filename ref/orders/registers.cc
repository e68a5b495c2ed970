#include "ref/orders/registers.h"

namespace dexspec::ref {
namespace {

/// By ascending price on both sides.
std::vector<Level> touched_levels(const State& state, const MarketId& market, Side side) {
  std::vector<Level> levels;
  for (const auto& [key, touched] : state.block->touched_levels.under(market, side)) {
    levels.push_back({std::get<Decimal>(key), state.levels.get(key)});
  }
  std::ranges::sort(levels, {}, [](const Level& level) { return sort_key(level.p); });
  return levels;
}

}  // namespace

std::optional<OrderHash> order_with_cid(const State& state, const SubaccountId& subaccount,
                                        const std::string& cid) {
  if (const OrderHash* stored = state.cids.find({subaccount, cid})) return *stored;
  if (const OrderHash* of_this_block = state.block->cids.find({subaccount, cid})) {
    return *of_this_block;
  }
  return {};
}

void reserve_cid(Table<CidKey, OrderHash>& cids, const OrderInfo& info, const OrderHash& hash) {
  if (!info.cid.empty()) cids.set({info.subaccount_id, info.cid}, hash);
}

void free_cid(Table<CidKey, OrderHash>& cids, const OrderInfo& info) {
  if (!info.cid.empty()) cids.erase({info.subaccount_id, info.cid});
}

void change_level(State& state, const LevelKey& level, const Decimal& change) {
  if (change == 0) return;
  // The node stores no sign, which shows when a fault takes an order off its level twice.
  state.levels.set_or_erase(level, abs(state.levels.get(level) + change));
  state.block->touched_levels.insert(level);
}

void emit_orderbook_updates(State& state) {
  std::set<MarketId> markets;
  for (const LevelKey& level : state.block->touched_levels.keys()) {
    markets.insert(std::get<MarketId>(level));
  }
  if (markets.empty()) return;

  state.rule("blocks.orderbook-event");
  EventOrderbookUpdate event;
  for (const MarketId& market : markets) {
    const std::uint64_t sequence = state.sequences.get(market) + 1;
    state.sequences.set(market, sequence);
    auto& updates =
        state.spot_markets.contains(market) ? event.spot_updates : event.derivative_updates;
    updates.push_back({sequence,
                       {market, touched_levels(state, market, Side::buy),
                        touched_levels(state, market, Side::sell)}});
  }
  state.emit(std::move(event));
}

}  // namespace dexspec::ref
