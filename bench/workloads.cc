#include "bench/workloads.h"

#include <random>

namespace dexspec::bench {
namespace {

/// The recording deposits, launches a spot market, launches a perpetual, and then trades.
constexpr std::size_t recorded_setup_blocks = 3;
constexpr std::size_t orders_per_message = 10;

/// What the other workloads need to know of the recording.
struct Stage {
  std::vector<std::string> makers;  ///< Each has funds in its subaccount 1.
  std::string spot_market;
  std::string perpetual_market;
  std::string relayer;
};

Stage stage_of(const trace::Trace& recorded) {
  const auto& quotes = std::get<MsgBatchUpdateOrders>(
      recorded.steps.at(recorded_setup_blocks).block.txs.at(0).at(0).body);
  Stage stage{.spot_market = quotes.spot_market_ids_to_cancel_all.at(0),
              .perpetual_market = quotes.derivative_market_ids_to_cancel_all.at(0),
              .relayer = recorded.header.genesis.exchange.params.exchange_admins.at(0)};
  for (const Transaction& tx : recorded.steps.front().block.txs) {
    stage.makers.push_back(std::get<MsgDeposit>(tx.at(0).body).sender);
  }
  return stage;
}

/// A workload that starts as the recording does, and goes on with `own(0)`, `own(1)` and so on.
template <class Own>
Workload after_setup(const trace::Trace& recorded, std::size_t own_setup_blocks, Own own) {
  return {.header = recorded.header,
          .setup_blocks = recorded_setup_blocks + own_setup_blocks,
          .transactions = [&recorded, own](std::size_t index) mutable {
            return index < recorded_setup_blocks ? recorded.steps[index].block.txs
                                                 : own(index - recorded_setup_blocks);
          }};
}

Decimal thousandths(std::size_t count) {
  const std::string places = std::to_string(1000 + count % 1000).substr(1);
  return parse_decimal(std::to_string(count / 1000) + '.' + places).value();
}

/// The book has a slot for each order. The slot fixes its maker, side and cid.
class DeepBook {
 public:
  static constexpr std::size_t orders_per_block = 200;
  static constexpr std::size_t orders_per_setup_block = 1000;

  DeepBook(Stage stage, std::size_t resting) : stage_{std::move(stage)}, resting_{resting} {}

  std::vector<Transaction> operator()(std::size_t index) {
    const bool fills_book = index * orders_per_setup_block < resting_;
    const std::size_t orders = fills_book ? orders_per_setup_block : orders_per_block;
    std::vector<Transaction> txs;
    for (std::size_t count = 0; count < orders; count += orders_per_message) {
      txs.push_back({fills_book ? fill_slots() : replace_slots()});
    }
    return txs;
  }

 private:
  static constexpr std::size_t middle = 100'000;  // In thousandths.

  [[nodiscard]] std::size_t slots_per_maker() const { return resting_ / stage_.makers.size(); }

  SpotOrder order_in(std::size_t slot) {
    const bool is_buy = slot % 2 == 0;
    const std::size_t distance = 1 + random_() % (resting_ / 20);
    return {stage_.spot_market,
            {"1", "", thousandths(is_buy ? middle - distance : middle + distance),
             thousandths(1 + random_() % 200), std::to_string(slot)},
            is_buy ? OrderType::BUY : OrderType::SELL};
  }

  MsgBatchUpdateOrders fill_slots() {
    MsgBatchUpdateOrders message{.sender = stage_.makers[filled_ / slots_per_maker()]};
    for (std::size_t count = 0; count < orders_per_message; ++count) {
      message.spot_orders_to_create.push_back(order_in(filled_++ % slots_per_maker()));
    }
    return message;
  }

  MsgBatchUpdateOrders replace_slots() {
    MsgBatchUpdateOrders message{.sender = stage_.makers[random_() % stage_.makers.size()]};
    const std::size_t stride = slots_per_maker() / orders_per_message;
    for (std::size_t count = 0; count < orders_per_message; ++count) {
      SpotOrder order = order_in(count * stride + random_() % stride);
      if (random_() % 20 == 0) {
        const bool is_buy = order.order_type == OrderType::BUY;
        order.order_info.price =
            thousandths(is_buy ? middle + resting_ / 20 : middle - resting_ / 20);
      }
      message.spot_orders_to_cancel.push_back(
          {.market_id = stage_.spot_market, .subaccount_id = "1", .cid = order.order_info.cid});
      message.spot_orders_to_create.push_back(std::move(order));
    }
    return message;
  }

  Stage stage_;
  std::size_t resting_;
  std::size_t filled_ = 0;
  std::mt19937_64 random_{1};
};

/// Everyone but the first maker buys on thin margin in several subaccounts. The first maker sells
/// to them, and later bids for what is liquidated.
class LiquidationWave {
 public:
  static constexpr std::size_t positions = 1000;
  static constexpr std::size_t per_block = 100;
  static constexpr std::size_t setup_blocks = 2;

  explicit LiquidationWave(Stage stage) : stage_{std::move(stage)} {}

  std::vector<Transaction> operator()(std::size_t index) const {
    if (index == 0) return open_positions();
    if (index == 1) return drop_price();
    std::vector<Transaction> txs;
    for (std::size_t count = 0; count < per_block; ++count) {
      const std::size_t number = (index - setup_blocks) * per_block + count;
      txs.push_back(
          {MsgLiquidatePosition{stage_.relayer, subaccount(number), stage_.perpetual_market}});
    }
    return txs;
  }

 private:
  [[nodiscard]] const std::string& owner(std::size_t number) const {
    return stage_.makers[1 + number % (stage_.makers.size() - 1)];
  }

  [[nodiscard]] std::string subaccount(std::size_t number) const {
    SubaccountId id;
    std::ranges::copy(parse_address(owner(number)).value().bytes, id.bytes.begin());
    id.bytes.back() = static_cast<std::uint8_t>(2 + number / (stage_.makers.size() - 1));
    return to_string(id);
  }

  [[nodiscard]] Message makers_order(OrderType type, const Decimal& price, int quantity) const {
    return MsgCreateDerivativeLimitOrder{
        stage_.makers.front(),
        {stage_.perpetual_market, {"1", "", price, quantity}, type, quantity * 10}};
  }

  [[nodiscard]] std::vector<Transaction> open_positions() const {
    std::vector<Transaction> txs{{makers_order(OrderType::SELL, 10, positions * 10)}};
    for (std::size_t number = 0; number < positions; ++number) {
      const DerivativeOrder buy{
          stage_.perpetual_market, {subaccount(number), "", 10, 10}, OrderType::BUY, 10};
      txs.push_back({MsgDeposit{owner(number), subaccount(number), {"usdt", 11'000'000}},
                     MsgCreateDerivativeLimitOrder{owner(number), buy}});
    }
    return txs;
  }

  [[nodiscard]] std::vector<Transaction> drop_price() const {
    std::vector<Transaction> txs{
        {MsgRelayPriceFeedPrice{stage_.relayer, {"ATOM"}, {"USDT"}, {"9.15"_decimal}}}};
    for (std::size_t step = 0; step < 100; ++step) {
      txs.push_back({makers_order(OrderType::BUY_PO, thousandths(9150 - step), 105)});
    }
    return txs;
  }

  Stage stage_;
};

}  // namespace

Block Workload::block(std::size_t index) {
  const auto number = static_cast<std::int64_t>(index);
  return {number + 2, header.genesis.time + std::chrono::seconds{number + 1}, transactions(index)};
}

Workload market_makers(const trace::Trace& recorded, std::size_t rounds) {
  const auto trading = std::span{recorded.steps}.subspan(recorded_setup_blocks);
  Workload workload = after_setup(recorded, 0, [trading](std::size_t index) {
    return trading[index % trading.size()].block.txs;
  });
  workload.timed_blocks = rounds * trading.size();
  for (const trace::Step& step : trading) {
    for (const Transaction& tx : step.block.txs) {
      const auto& quotes = std::get<MsgBatchUpdateOrders>(tx.at(0).body);
      workload.orders += rounds * (quotes.spot_orders_to_create.size() +
                                   quotes.derivative_orders_to_create.size());
    }
  }
  return workload;
}

Workload deep_book(const trace::Trace& recorded, std::size_t resting, std::size_t timed_orders) {
  Workload workload = after_setup(recorded, resting / DeepBook::orders_per_setup_block,
                                  DeepBook{stage_of(recorded), resting});
  workload.header.about = "Makers replace random orders in a deep spot book.";
  workload.timed_blocks = timed_orders / DeepBook::orders_per_block;
  workload.orders = timed_orders;
  return workload;
}

Workload liquidation_wave(const trace::Trace& recorded) {
  Workload workload =
      after_setup(recorded, LiquidationWave::setup_blocks, LiquidationWave{stage_of(recorded)});
  workload.header.about = "A fall in price is followed by a thousand liquidations.";
  workload.timed_blocks = LiquidationWave::positions / LiquidationWave::per_block;
  workload.orders = LiquidationWave::positions;
  return workload;
}

}  // namespace dexspec::bench
