#include "ref/orders/batches.h"

#include "ref/core/checks.h"
#include "ref/derivatives/cancel.h"
#include "ref/derivatives/orders.h"
#include "ref/formulas/status.h"
#include "ref/orders/cancellation.h"
#include "ref/spot/cancel.h"
#include "ref/spot/orders.h"

namespace dexspec::ref {
namespace {

/// Where a response reports on one list of orders.
struct Report {
  std::vector<std::string>& hashes;
  std::vector<std::string>& created_cids;
  std::vector<std::string>& failed_cids;
};

/// One batch message while it runs.
struct Run {
  State& state;
  const std::string& sender;
  EventOrderFail failures{.account = account_bytes(address_from(sender))};
  /// A market is read once for the whole message, even if an atomic order pauses it.
  std::map<tuple<Family, MarketId>, std::optional<Market>> markets;

  const std::optional<Market>& market_of(const DerivativeOrder& order, Family family) {
    const MarketId id = market_id_from(order.market_id);
    if (!markets.contains({family, id})) markets[{family, id}] = open_market(state, family, id);
    return markets[{family, id}];
  }

  /// `place` sets the hash as soon as it has one.
  std::optional<Error> create(const Report& report, const std::string& cid,
                              const std::function<void(OrderHash&)>& place) {
    OrderHash hash;
    const std::optional<Error> failure = attempt([&] { place(hash); });
    report.hashes.push_back(failure ? std::to_string(failure->code) : to_string(hash));
    (failure ? report.failed_cids : report.created_cids).push_back(cid);
    if (failure) {
      failures.hashes.push_back(hash);
      failures.flags.push_back(failure->code);
      failures.cids.push_back(cid);
    }
    return failure;
  }

  std::optional<Error> create(const Report& report, const SpotOrder& order, Style style) {
    return create(report, order.order_info.cid, [&](OrderHash& hash) {
      if (style == Style::market) admit_spot_market_order(state, sender, order);
      hash = next_order_hash(state, sender, order);
      if (style == Style::market) {
        place_spot_market_order(state, sender, order, hash);
      } else {
        place_spot_limit_order(state, sender, order, hash);
      }
    });
  }

  std::optional<Error> create(const Report& report, const Market& market,
                              const DerivativeOrder& order, Style style) {
    return create(report, order.order_info.cid, [&](OrderHash& hash) {
      hash = next_order_hash(state, sender, order);
      place_derivative_order(state, market, {sender, order, hash, style});
    });
  }

  void emit_failures() {
    if (!failures.hashes.empty()) state.emit(failures);
  }
};

void stop_if_a_loop(const Context& context, const std::optional<Error>& failure) {
  if (failure && context.rules.batches_are_loops) throw Rejection{*failure};
}

void cancel_all(Run& run, Family family, const std::vector<std::string>& markets,
                const std::string& subaccount_text) {
  for (const std::string& text : markets) {
    run.state.rule("orders.cancel-all");
    const MarketId market{lenient_hex32(text)};
    const SubaccountId subaccount = own_subaccount_from(run.sender, subaccount_text);
    if (family == Family::spot) {
      cancel_all_spot_orders(run.state, market, subaccount);
    } else {
      cancel_all_derivative_orders(run.state, family, market, subaccount);
    }
  }
}

/// An unknown market fails here without an event.
std::vector<bool> cancel_each(Run& run, Family family, const std::vector<OrderData>& orders) {
  std::vector<bool> success;
  for (const OrderData& data : orders) {
    const MarketId id = market_id_from(data.market_id);
    const bool is_known = family == Family::spot ? run.state.spot_markets.contains(id)
                                                 : find_market(run.state, family, id).has_value();
    success.push_back(is_known && try_to_cancel(run.state, family, run.sender, data));
  }
  return success;
}

// An order for a market that is not open leaves an empty hash and no other trace.

void create_each(Run& run, Style style, const std::vector<SpotOrder>& orders,
                 const Report& report) {
  for (const SpotOrder& order : orders) {
    if (allows_orders(run.state.spot_markets.get(market_id_from(order.market_id)).status)) {
      run.create(report, order, style);
    } else {
      report.hashes.emplace_back();
    }
  }
}

void create_each(Run& run, Family family, Style style, const std::vector<DerivativeOrder>& orders,
                 const Report& report) {
  for (const DerivativeOrder& order : orders) {
    if (const auto& market = run.market_of(order, family)) {
      // Unlike the single message, this one leaves a binary limit order's excess margin alone.
      run.create(report, *market,
                 style == Style::market ? without_excess_margin(run.state, *market, order) : order,
                 style);
    } else {
      report.hashes.emplace_back();
    }
  }
}

}  // namespace

void check(const Context& context, const MsgBatchCreateSpotLimitOrders& message) {
  address_from(message.sender);
  require(!message.orders.empty(), error::order_not_found);
  for (const SpotOrder& order : message.orders) check_spot_order(context, message.sender, order);
}

BatchCreateResponse execute(State& state, const MsgBatchCreateSpotLimitOrders& message) {
  state.rule("orders.batch-create");
  Run run{state, message.sender};
  BatchCreateResponse response;
  const Report report{response.order_hashes, response.created_orders_cids,
                      response.failed_orders_cids};
  for (const SpotOrder& order : message.orders) {
    stop_if_a_loop(state, run.create(report, order, Style::limit));
  }
  run.emit_failures();
  return response;
}

void check(const Context& context, const MsgBatchCreateDerivativeLimitOrders& message) {
  address_from(message.sender);
  require(!message.orders.empty(), error::order_not_found);
  for (const DerivativeOrder& order : message.orders) {
    check_derivative_order(context, message.sender, order, Family::derivative);
  }
}

BatchCreateResponse execute(State& state, const MsgBatchCreateDerivativeLimitOrders& message) {
  state.rule("orders.batch-create");
  Run run{state, message.sender};
  BatchCreateResponse response;
  const Report report{response.order_hashes, response.created_orders_cids,
                      response.failed_orders_cids};
  for (const DerivativeOrder& order : message.orders) {
    if (const auto& market = run.market_of(order, Family::derivative)) {
      stop_if_a_loop(state, run.create(report, *market, order, Style::limit));
    } else {
      stop_if_a_loop(state, error::derivative_market_not_found);
      report.hashes.push_back(std::to_string(error::derivative_market_not_found.code));
    }
  }
  // This one message leaves out empty client ids.
  std::erase(response.created_orders_cids, "");
  std::erase(response.failed_orders_cids, "");
  run.emit_failures();
  return response;
}

BatchUpdateResponse execute(State& state, const MsgBatchUpdateOrders& message) {
  state.rule("orders.batch-update");
  using enum Family;
  Run run{state, message.sender};
  BatchUpdateResponse out;

  cancel_all(run, spot, message.spot_market_ids_to_cancel_all, message.subaccount_id);
  cancel_all(run, derivative, message.derivative_market_ids_to_cancel_all, message.subaccount_id);
  cancel_all(run, binary, message.binary_options_market_ids_to_cancel_all, message.subaccount_id);

  out.spot_cancel_success = cancel_each(run, spot, message.spot_orders_to_cancel);
  out.derivative_cancel_success = cancel_each(run, derivative, message.derivative_orders_to_cancel);
  out.binary_options_cancel_success =
      cancel_each(run, binary, message.binary_options_orders_to_cancel);

  create_each(run, Style::market, message.spot_market_orders_to_create,
              {out.spot_market_order_hashes, out.created_spot_market_orders_cids,
               out.failed_spot_market_orders_cids});
  create_each(run, Style::limit, message.spot_orders_to_create,
              {out.spot_order_hashes, out.created_spot_orders_cids, out.failed_spot_orders_cids});
  create_each(run, derivative, Style::market, message.derivative_market_orders_to_create,
              {out.derivative_market_order_hashes, out.created_derivative_market_orders_cids,
               out.failed_derivative_market_orders_cids});
  create_each(run, derivative, Style::limit, message.derivative_orders_to_create,
              {out.derivative_order_hashes, out.created_derivative_orders_cids,
               out.failed_derivative_orders_cids});
  create_each(
      run, binary, Style::market, message.binary_options_market_orders_to_create,
      {out.binary_options_market_order_hashes, out.created_binary_options_market_orders_cids,
       out.failed_binary_options_market_orders_cids});
  create_each(run, binary, Style::limit, message.binary_options_orders_to_create,
              {out.binary_options_order_hashes, out.created_binary_options_orders_cids,
               out.failed_binary_options_orders_cids});

  run.emit_failures();
  return out;
}

}  // namespace dexspec::ref
