// Each of these invariants' name, function and claim, and the known faults that break it.
#include "invariants/prices/claims.h"

namespace dexspec::invariants {
namespace prices {
namespace {

class PricesExaminer : public Examiner {
 public:
  explicit PricesExaminer(const Genesis& genesis)
      : parts_{make_orders_examiner(genesis), make_redemptions_examiner(genesis),
               make_pools_examiner(genesis), make_buckets_examiner(genesis)} {}

  void examine(const Step& step, Verdicts& verdicts) override {
    for (const auto& part : parts_) part->examine(step, verdicts);
  }

 private:
  std::array<std::unique_ptr<Examiner>, 4> parts_;
};

std::unique_ptr<Examiner> make_prices_examiner(const Genesis& genesis) {
  return std::make_unique<PricesExaminer>(genesis);
}

}  // namespace
}  // namespace prices

Family prices_family() {
  using namespace prices;
  using enum Fault;
  return {
      {
          {post_only_never_takes, Group::matching, Needs::block, nullptr,
           "A post-only order, and any order in post-only mode, neither crosses the book nor "
           "takes."},
          {market_orders_keep_their_limit, Group::matching, Needs::block, nullptr,
           "No market order meets a maker beyond its worst price."},
          {market_orders_take_what_they_can, Group::matching, Needs::block, nullptr,
           "A market order is filled as far as the book and its worst price allow."},
          {orders_fill_in_turn,
           Group::matching,
           Needs::block,
           nullptr,
           "Limit orders fill by price, then resting before incoming, then by hash.",
           {order_cancelled_twice}},
          {orders_have_margin_at_the_mark, Group::matching, Needs::block, nullptr,
           "An order that is accepted or matched has its initial margin at the mark price."},
          {"prices_follow_relays", Group::prices, Needs::block, prices_follow_relays,
           "Each price record is what the block's relays make it."},
          {"only_relayers_relay", Group::prices, Needs::block, only_relayers_relay,
           "A price is relayed only by one of its relayers."},
          {auctions_clear_at_the_reference,
           Group::prices,
           Needs::block,
           nullptr,
           "An auction clears as near to the mid or mark price as its last orders allow.",
           {one_sided_fill, trigger_cancels_matched_order}},
          {liquidations_follow_the_mark, Group::prices, Needs::block, nullptr,
           "A liquidation takes the book as far as its worst price, and an offset trades at the "
           "mark."},
          {"settlements_use_their_price", Group::prices, Needs::block, settlements_use_their_price,
           "A market settles at its forced price, its mark price, its average or its outcome."},
          {triggers_follow_the_mark, Group::prices, Needs::block, nullptr,
           "A conditional order fires when the mark price reaches its trigger, and not before."},
          {orders_expire_on_time,
           Group::prices,
           Needs::block,
           nullptr,
           "An order leaves the book at the start of its expiration block, and not before.",
           {later(trigger_cancels_matched_order)}},
          {"funding_is_paid_on_time", Group::prices, Needs::block, funding_is_paid_on_time,
           "Funding is paid when it is due, once, and at the mark price of that moment."},
          {"markets_close_on_time", Group::prices, Needs::block, markets_close_on_time,
           "A market closes, expires, starts its average and settles when it is due, and not "
           "before."},
          {redemptions_are_paid_on_time, Group::prices, Needs::block, nullptr,
           "A redemption is paid when its notice is over or its market has ended, and not before."},
          {reward_pools_end_on_time, Group::prices, Needs::block, nullptr,
           "A reward pool ends and is paid when it is due, and not before."},
          {discount_buckets_turn_on_time, Group::prices, Needs::block, nullptr,
           "Volume goes to the current discount bucket, and the oldest is dropped when it is due."},
      },
      make_prices_examiner};
}

}  // namespace dexspec::invariants
