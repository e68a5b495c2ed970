#include "invariants/authz/coverage.h"

#include "invariants/exact.h"

namespace dexspec::invariants::authz {
namespace {

/// An order, a cancellation or an emptying of a market.
struct Target {
  bool is_spot = false;
  std::string_view subaccount;
  std::string_view market;
};

struct Targets {
  std::vector<Target> list;
  const Coin* coin = nullptr;

  template <class Part>
  void add(const Part& part, [[maybe_unused]] bool is_spot = false) {
    if constexpr (is_v1beta1<Part>) {
      std::visit([this](const auto& twin) { this->add(twin); }, part.twin);
    } else if constexpr (requires { part.begin()->market_id; }) {
      for (const auto& item : part) add(item, is_spot);
    } else if constexpr (requires { part.order.market_id; }) {
      add(part.order);
    } else if constexpr (requires { part.orders; }) {
      add(part.orders);
    } else if constexpr (requires { part.data; }) {
      add(part.data);
    } else if constexpr (requires { part.order_info; }) {
      list.push_back({is_spot, part.order_info.subaccount_id, part.market_id});
    } else if constexpr (requires { part.order_hash; }) {
      list.push_back({is_spot, part.subaccount_id, part.market_id});
    } else if constexpr (requires { part.amount.denom; }) {
      coin = &part.amount;
    }
  }

  void add(const MsgBatchUpdateOrders& batch) {
    const auto add_family = [&](bool is_spot, const auto& emptied, const auto&... lists) {
      for (const std::string& market : emptied)
        list.push_back({is_spot, batch.subaccount_id, market});
      (add(lists, is_spot), ...);
    };
    add_family(true, batch.spot_market_ids_to_cancel_all, batch.spot_orders_to_cancel,
               batch.spot_orders_to_create, batch.spot_market_orders_to_create);
    add_family(false, batch.derivative_market_ids_to_cancel_all, batch.derivative_orders_to_cancel,
               batch.derivative_orders_to_create, batch.derivative_market_orders_to_create);
    add_family(false, batch.binary_options_market_ids_to_cancel_all,
               batch.binary_options_orders_to_cancel, batch.binary_options_orders_to_create,
               batch.binary_options_market_orders_to_create);
  }
};

std::optional<std::string> beyond(const Targets& targets, std::string_view subaccount,
                                  const std::vector<std::string>& spot_markets,
                                  const std::vector<std::string>& other_markets) {
  for (const Target& target : targets.list) {
    if (target.subaccount != subaccount) return "the subaccount " + std::string{target.subaccount};
    if (std::ranges::count(target.is_spot ? spot_markets : other_markets, target.market) == 0) {
      return "the market " + std::string{target.market};
    }
  }
  return std::nullopt;
}

std::optional<std::string> beyond(const Coin* coin, const std::vector<Coin>& limit) {
  const auto has_room = [&](const Coin& most) {
    return most.denom == coin->denom && Exact{most.amount} >= coin->amount;
  };
  if (!coin || limit.empty() || std::ranges::any_of(limit, has_room)) return std::nullopt;
  return Exact{coin->amount}.text() + ' ' + coin->denom;
}

}  // namespace

std::optional<std::string> excess(const Authorization& authorization, const Message& message) {
  Targets targets;
  std::visit([&](const auto& body) { targets.add(body); }, message.body);
  const auto judge = [&](const auto& kind, Api /*api*/) -> std::optional<std::string> {
    if constexpr (requires { kind.market_ids; }) {
      return beyond(targets, kind.subaccount_id, kind.market_ids, kind.market_ids);
    } else if constexpr (requires { kind.spot_markets; }) {
      return beyond(targets, kind.subaccount_id, kind.spot_markets, kind.derivative_markets);
    } else if constexpr (requires { kind.spend_limit; }) {
      return beyond(targets.coin, kind.spend_limit);
    }
    return std::nullopt;
  };
  return visit_authorization(authorization, judge);
}

}  // namespace dexspec::invariants::authz
