#include "engine/accounts/ledger.h"

namespace dexspec::engine {

Dec Fees::logged(const Order& order) const {
  const Bytes20& recipient = order.recipient->bytes;
  const bool is_own =
      std::equal(recipient.begin(), recipient.end(), order.trader->subaccount->id.bytes.begin());
  return is_own ? auction : auction + relayer;
}

void DepositChanges::add(Wallet& wallet, const Dec& available, const Dec& total) {
  if (available.is_zero() && total.is_zero()) return;
  Funds& sum = changes_[wallet];
  sum.available += available;
  sum.total += total;
}

void DepositChanges::add_fees(Chain& chain, const Order& order, const Fees& fees) {
  const Market& market = *order.trader->market;
  const auto pay = [&](Subaccount& payee, const Dec& fee) {
    const Dec amount = market.to_chain(fee);
    add(chain.registry.wallet(payee, *market.terms.quote), amount, amount);
  };
  pay(*order.recipient->payee, fees.relayer);
  pay(chain.registry.auction_subaccount(), fees.auction);
}

void DepositChanges::apply(Chain& chain, BankPull pull) const {
  for (const auto* change : changes_.sorted()) {
    adjust(chain, *change->entity, change->value.available, change->value.total, pull);
  }
}

void DepositChanges::apply_match(Chain& chain, const Market& market, BankPull pull) const {
  const Dec& auction_total =
      chain.registry.wallet(chain.registry.auction_subaccount(), *market.terms.quote).funds->total;
  const Dec before = auction_total;
  apply(chain, pull);
  if (auction_total < min(before, 0)) chain.mark(Fault::rebate_exceeds_fee, market);
  if (pull != BankPull::allowed) return;
  for (const auto& [wallet, change] : changes_.entries()) {
    if (change.available.is_negative() && wallet->funds->available.is_negative() &&
        wallet->subaccount != &chain.registry.auction_subaccount()) {
      chain.mark(Fault::negative_deposit, market);
    }
  }
}

Dec Ledger::discounted(const Trader& trader, const Dec& rate, bool is_maker) {
  const FeeDiscountSchedule* const schedule = chain_.discounts.schedule.find({});
  if (schedule == nullptr || rate.is_negative()) return rate;
  Account& owner = *trader.subaccount->owner;
  std::optional<TierLookup>& lookup = tiers_[owner];
  if (!lookup) lookup = look_up_tier(chain_, owner.address);
  if (lookup->tier == 0) return rate;
  if (lookup->tier > schedule->tier_infos.size()) {
    chain_.mark(Fault::missing_fee_tier, Denom{});
    panic("the schedule has no such fee tier");
  }
  const FeeDiscountTierInfo& tier = schedule->tier_infos[lookup->tier - 1];
  return (1 - Dec{is_maker ? tier.maker_discount_rate : tier.taker_discount_rate}) * rate;
}

void Ledger::add(Tally<Account, Dec>& sums, Account& account, const Dec& amount) {
  Dec& sum = sums[account];
  journal_.on_undo([&sums, &account, old = sum] { sums[account] = old; });
  sum += amount;
}

Fees Ledger::charge(const Order& order, const Dec& filled, const Dec& price, const Dec& rate,
                    bool is_maker, Points& points) {
  Trader& trader = *order.trader;
  const Market& market = *trader.market;
  Fees fees{.rate = discounted(trader, rate, is_maker)};
  if (filled.is_zero()) return fees;
  fees.notional = filled * price;
  fees.total = fees.notional * fees.rate;
  fees.relayer = (market.terms.relayer_share * fees.total).abs();
  fees.trader = fees.total.is_negative() ? fees.total + fees.relayer : fees.total;
  fees.auction = fees.trader - fees.relayer;
  if (fees.notional.is_zero()) return fees;

  Account& owner = *trader.subaccount->owner;
  Volume& volume = volumes_[trader];
  journal_.on_undo([this, &trader, old = volume] { volumes_[trader] = old; });
  (is_maker ? volume.maker : volume.taker) += fees.notional;
  const Dec& contribution = chain_.rules.buckets_hold_fees ? fees.total : fees.notional;
  if (contribution.is_positive() && chain_.discounts.qualified.get(market.id)) {
    add(bucket_volumes_, owner, contribution);
  }
  const Dec earned = (fees.notional * points_multiplier(chain_, market, is_maker)).abs();
  if (earned.is_positive()) points.emplace_back(&owner, earned);
  return fees;
}

void Ledger::keep(const Points& points) {
  for (const auto& [account, earned] : points) add(points_, *account, earned);
}

bool Ledger::attempt(const std::function<void()>& work) {
  const std::size_t tiers = tiers_.entries().size();
  const std::size_t points = points_.entries().size();
  const std::size_t bucket_volumes = bucket_volumes_.entries().size();
  const std::size_t volumes = volumes_.entries().size();
  const std::size_t start = journal_.open();
  if (!atomically(chain_, work)) {
    journal_.keep();
    return true;
  }
  journal_.undo(start);
  tiers_.truncate(tiers);
  points_.truncate(points);
  bucket_volumes_.truncate(bucket_volumes);
  volumes_.truncate(volumes);
  return false;
}

void Ledger::write_volumes() {
  Tally<Market, Volume> market_volumes;
  for (const auto& [trader, added] : volumes_.entries()) {
    std::optional<Volume>& stored = chain_.volumes.edit(*trader);
    if (!stored) stored.emplace();
    for (Volume* volume : {&*stored, &market_volumes[*trader->market]}) {
      volume->maker += added.maker;
      volume->taker += added.taker;
    }
  }
  for (const auto& [market, added] : market_volumes.entries()) {
    const auto [maker, taker] = chain_.markets.volumes.get(market->id);
    chain_.markets.volumes.set(
        market->id, {(Dec{maker} + added.maker).decimal(), (Dec{taker} + added.taker).decimal()});
  }
  for (const auto& [account, added] : bucket_volumes_.entries()) {
    const DatedAccount key{chain_.discounts.bucket_start, account->address};
    chain_.discounts.buckets.set(key, (Dec{chain_.discounts.buckets.get(key)} + added).decimal());
  }
}

void Ledger::write() {
  for (const auto& [account, earned] : points_.entries()) {
    if (chain_.rewards.opted_out.contains(account->address)) continue;
    chain_.rewards.points.set(
        account->address, (Dec{chain_.rewards.points.get(account->address)} + earned).decimal());
  }
  write_volumes();
  // Invalid grants are announced in the order of their grantees' text.
  std::map<std::string, const decltype(tiers_)::Entry*> computed;
  for (const auto& entry : tiers_.entries()) {
    if (entry.value->is_computed) computed.emplace(to_string(entry.entity->address), &entry);
  }
  for (const auto& [text, entry] : computed) {
    store_tier(chain_, entry->entity->address, *entry->value);
  }
}

}  // namespace dexspec::engine
