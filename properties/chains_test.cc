// The state machine suites and the laws, over every variant and both generators.
#include <gtest/gtest.h>

#include <algorithm>

#include "harness/contest.h"
#include "properties/suite.h"
#include "ref/decimal.h"
#include "ref/identity.h"
#include "ref/model.h"

namespace dexspec::properties {
namespace {

using ref::operator+;
using ref::operator-;
using ref::operator*;
using ref::operator/;
using trace::Trace;
using Complaint = std::optional<std::string>;

class Chains : public ::testing::TestWithParam<Variant> {
 protected:
  ref::Model model;
};

INSTANTIATE_TEST_SUITE_P(, Chains, ::testing::ValuesIn(variants()),
                         ::testing::PrintToStringParamName());

class Laws : public ::testing::Test {
 protected:
  ref::Model model;
  int cases_met = 0;  ///< Shows that a law was not true merely for want of a case.
};

TEST_P(Chains, GuidedChainsKeepTheInvariants) {
  check_chains({.model = &model}, Style::guided, GetParam());
}

TEST_P(Chains, UnconstrainedChainsKeepTheInvariants) {
  check_chains({.model = &model}, Style::unconstrained, GetParam());
}

template <class Element>
void erase_at(std::vector<Element>& list, std::size_t index) {
  list.erase(list.begin() + static_cast<std::ptrdiff_t>(index));
}

TEST_F(Laws, AFailedTransactionChangesNothing) {
  check_law(model, Style::unconstrained, [&](Trace& chain, Choices&) -> Complaint {
    Trace pruned = chain;
    for (auto& [block, expect] : pruned.steps) {
      for (std::size_t index = expect->txs.size(); index-- > 0;) {
        if (expect->txs[index].code == 0) continue;
        erase_at(block.txs, index);
        erase_at(expect->txs, index);
        ++cases_met;
      }
    }
    const Trace again = harness::filled(pruned, model);
    for (std::size_t index = 0; index < pruned.steps.size(); ++index) {
      const auto& [block, expect] = pruned.steps[index];
      if (const auto difference =
              harness::compare(block, *expect, *again.steps.at(index).expect).difference) {
        return describe(*difference, "with failures", "without");
      }
    }
    return std::nullopt;
  });
  EXPECT_GT(cases_met, 0);
}

ObservedState final_state(const Trace& chain) {
  ObservedState state;
  state.apply(*chain.expect);
  for (const trace::Step& step : chain.steps) state.apply(step.expect->state);
  return state;
}

void append_block(Trace& chain, std::vector<Transaction> txs) {
  const Block& last = chain.steps.back().block;
  chain.steps.push_back(
      {{last.height + 1, last.time + std::chrono::milliseconds{10}, std::move(txs)}});
}

struct RoundTrip {
  Transaction tx;
  Decimal dust;  ///< In human units: by how much a refund may differ from its hold.
};

constexpr std::string_view unused_subaccount = "77";

/// The limit order of this message again, for a subaccount of its own, and its cancellation.
std::optional<RoundTrip> place_and_cancel(Message message) {
  const std::string subaccount{unused_subaccount};
  const auto rename = [&](auto& order) {
    order.order_info.subaccount_id = subaccount;
    order.order_info.cid = "law";
    order.expiration_block = 0;
  };
  if (auto* spot = std::get_if<MsgCreateSpotLimitOrder>(&message.body)) {
    rename(spot->order);
    return RoundTrip{
        {message, MsgCancelSpotOrder{spot->sender, spot->order.market_id, subaccount, "", "law"}},
        0};
  }
  if (auto* derivative = std::get_if<MsgCreateDerivativeLimitOrder>(&message.body)) {
    DerivativeOrder& order = derivative->order;
    rename(order);
    // The refund is the hold times the quantity, rounded, divided by the quantity, rounded.
    const Decimal last_place = ref::power_of_ten(-18);
    return RoundTrip{{message, MsgCancelDerivativeOrder{derivative->sender, order.market_id,
                                                        subaccount, "", 0, "law"}},
                     last_place / order.order_info.quantity + last_place};
  }
  return std::nullopt;
}

std::vector<RoundTrip> round_trips(const Trace& chain) {
  std::vector<RoundTrip> trips;
  for (const trace::Step& step : chain.steps) {
    for (const Transaction& tx : step.block.txs) {
      if (auto trip = place_and_cancel(tx.front())) trips.push_back(std::move(*trip));
    }
  }
  return trips;
}

TEST_F(Laws, PlacingAndCancellingRestoresBalances) {
  check_law(model, Style::guided, [&](Trace& chain, Choices& choices) -> Complaint {
    const std::vector<RoundTrip> trips = round_trips(chain);
    if (trips.empty() || chain.steps.back().expect->halt) return std::nullopt;
    RoundTrip trip = choices.among(trips);
    const auto* spot = std::get_if<MsgCancelSpotOrder>(&trip.tx[1].body);
    const std::string sender =
        spot != nullptr ? spot->sender : std::get<MsgCancelDerivativeOrder>(trip.tx[1].body).sender;
    const Address owner = parse_address(sender).value();

    std::map<Denom, Integer> deposited;
    for (const auto& [key, coins] : final_state(chain).bank) {
      if (key.address != owner || coins < 2) continue;
      deposited[key.denom] = coins / Integer{2};
      trip.tx.insert(
          trip.tx.begin(),
          MsgDeposit{sender, std::string{unused_subaccount}, {key.denom, deposited[key.denom]}});
    }
    append_block(chain, {trip.tx});
    chain = harness::filled(chain, model);
    const BlockResult& result = *chain.steps.back().expect;
    if (result.halt || result.txs[0].code != 0) return std::nullopt;

    ++cases_met;
    const ObservedState after = final_state(chain);
    for (const auto& [denom, coins] : deposited) {
      const Deposit& deposit =
          after.balances.at({ref::own_subaccount(owner, unused_subaccount).value(), denom});
      const auto& decimals = chain.header.genesis.denom_decimals;
      const Decimal dust =
          decimals.contains(denom) ? ref::to_chain(trip.dust, decimals.at(denom)) : 0;
      if (deposit.total_balance != ref::to_decimal(coins) ||
          ref::abs(deposit.available_balance - deposit.total_balance) > dust) {
        return "of " + to_string(coins) + ' ' + denom + ", " +
               to_string(deposit.available_balance) + " is available";
      }
    }
    return std::nullopt;
  });
  EXPECT_GT(cases_met, 0);
}

/// A spot market and a perpetual one, with traders of their own. They share a quote denom and an
/// oracle with the other markets.
struct Island {
  static MarketId id(std::uint8_t last) {
    // The perpetual with the lowest id decides when all are funded, so these come last.
    MarketId market;
    market.bytes.fill(0xff);
    market.bytes.back() = last;
    return market;
  }

  static Address trader(std::uint64_t index) {
    return {std::string(20, static_cast<char>('a' + index))};
  }

  static void add_to(Genesis& genesis) {
    const Decimal tick = "0.001"_decimal;
    genesis.exchange.spot_markets.push_back({.ticker = "ISLAND",
                                             .base_denom = "atom",
                                             .quote_denom = "usdt",
                                             .taker_fee_rate = tick,
                                             .market_id = id(1),
                                             .status = MarketStatus::Active,
                                             .min_price_tick_size = tick,
                                             .min_quantity_tick_size = tick,
                                             .base_decimals = 6,
                                             .quote_decimals = 6});
    genesis.exchange.derivative_markets.push_back(
        {.ticker = "ISLAND",
         .oracle_base = "ATOM",
         .oracle_quote = "USDT",
         .oracle_type = OracleType::PriceFeed,
         .quote_denom = "usdt",
         .market_id = id(2),
         .initial_margin_ratio = "0.05"_decimal,
         .maintenance_margin_ratio = "0.02"_decimal,
         .taker_fee_rate = tick,
         .isPerpetual = true,
         .status = MarketStatus::Active,
         .min_price_tick_size = tick,
         .min_quantity_tick_size = tick,
         .quote_decimals = 6,
         .reduce_margin_ratio = "0.08"_decimal,
         .open_notional_cap = {.uncapped = OpenNotionalCapUncapped{}}});
    const std::int64_t now =
        std::chrono::floor<std::chrono::seconds>(genesis.time).time_since_epoch().count();
    genesis.exchange.perpetual_market_info.push_back({id(2), tick, tick, now + 60, 60});
    genesis.exchange.perpetual_market_funding_state.push_back({id(2), {0, 0, now}});
    for (std::uint64_t index = 0; index < 3; ++index) {
      genesis.bank[trader(index)] = {{"atom", 1'000'000'000'000}, {"usdt", 1'000'000'000'000}};
    }
  }

  static Transaction draw_order(Choices& choices) {
    const std::string sender = to_string(trader(choices.below(3)));
    const SubmittedOrderInfo info{
        .subaccount_id = "1", .price = choices.between(9, 11), .quantity = choices.between(1, 3)};
    const OrderType type = choices.among({OrderType::BUY, OrderType::SELL});
    Transaction tx{MsgDeposit{sender, "1", {"usdt", 100'000'000}},
                   MsgDeposit{sender, "1", {"atom", 3'000'000}}};
    if (choices.one_in(2)) {
      tx.push_back(MsgCreateSpotLimitOrder{sender, {to_string(id(1)), info, type}});
    } else {
      tx.push_back(MsgCreateDerivativeLimitOrder{sender, {to_string(id(2)), info, type, 30}});
    }
    return tx;
  }

  /// What belongs to the other markets and their traders.
  static ObservedState mainland(const ObservedState& whole) {
    const auto on_island = [](const MarketId& market) { return market >= id(1); };
    ObservedState state;
    state.spot_orderbook = whole.spot_orderbook;
    state.derivative_orderbook = whole.derivative_orderbook;
    state.conditional_derivative_orderbooks = whole.conditional_derivative_orderbooks;
    state.positions = whole.positions;
    state.perpetual_market_funding_state = whole.perpetual_market_funding_state;
    state.market_balances = whole.market_balances;
    state.market_volumes = whole.market_volumes;
    state.balances = whole.balances;
    std::erase_if(state.spot_orderbook,
                  [&](const auto& row) { return on_island(row.first.market); });
    std::erase_if(state.derivative_orderbook,
                  [&](const auto& row) { return on_island(row.first.market); });
    std::erase_if(state.positions, [&](const auto& row) { return on_island(row.first.market); });
    std::erase_if(state.perpetual_market_funding_state,
                  [&](const auto& row) { return on_island(row.first); });
    std::erase_if(state.market_balances, [&](const auto& row) { return on_island(row.first); });
    std::erase_if(state.market_volumes, [&](const auto& row) { return on_island(row.first); });
    // The auction subaccount takes the fees of all markets. Like the islanders', its address
    // repeats one byte.
    std::erase_if(state.balances, [](const auto& row) {
      const Bytes32& bytes = row.first.subaccount.bytes;
      return std::count(bytes.begin(), bytes.begin() + 20, bytes[0]) == 20;
    });
    return state;
  }
};

TEST_F(Laws, MarketsThatShareNoSubaccountDoNotAffectEachOther) {
  check_law(model, Style::guided, [&](Trace& chain, Choices& choices) -> Complaint {
    // Reward pools and the cycle of discount buckets belong to all markets together.
    const auto shares_incentives = [](const StateChanges& changes) {
      return !changes.fee_discount_schedule.empty() ||
             !changes.trading_reward_campaign_info.empty();
    };
    if (shares_incentives(*chain.expect)) return std::nullopt;
    chain.steps.erase(std::find_if(chain.steps.begin(), chain.steps.end(),
                                   [&](const trace::Step& step) {
                                     return shares_incentives(step.expect->state);
                                   }),
                      chain.steps.end());
    const ObservedState alone = final_state(chain);

    Island::add_to(chain.header.genesis);
    for (trace::Step& step : chain.steps) {
      auto& txs = step.block.txs;
      for (int count = 0; count < 3; ++count) {
        const std::int64_t position = choices.between(0, std::ssize(txs));
        txs.insert(txs.begin() + position, Island::draw_order(choices));
      }
    }
    chain = harness::filled(chain, model);
    const ObservedState together = final_state(chain);
    cases_met += together.market_volumes.contains(Island::id(2)) ? 1 : 0;
    if (Island::mainland(together) == Island::mainland(alone)) return std::nullopt;
    return "trading in the markets named ISLAND changed another market";
  });
  EXPECT_GT(cases_met, 0);
}

}  // namespace
}  // namespace dexspec::properties
