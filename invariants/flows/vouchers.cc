// A voucher holds a redemption's coins that the bank would not deliver, until they are claimed.
#include "invariants/flows/flows.h"
#include "spec/chain.h"

namespace dexspec::invariants::flows {
namespace {

Subject about_voucher(const BankKey& key) {
  return {.key = "insurance_vouchers/" + to_string(key.address) + '/' + key.denom,
          .denom = key.denom,
          .owner = key.address};
}

class VoucherBook {
 public:
  explicit VoucherBook(Flows& flows)
      : flows_{flows}, step_{flows.step}, verdict_{flows.verdicts[funds_follow_flows]} {}

  void book() {
    for (const Deed& deed : step_.activity.deeds) {
      if (const auto* claim = deed.as<MsgClaimVoucher>()) {
        claims_.emplace(deed.transaction,
                        BankKey{flows_.addresses.account(claim->sender), claim->denom});
      }
    }
    for (const TransactionResult& outcome : step_.result.txs) {
      read(outcome.events);
      ++transaction_;
    }
    read(step_.result.end_events);
    for (const auto& [transaction, key] : claims_) object(key, "it was claimed without an event");
    compare();
  }

 private:
  void read(const std::vector<Event>& events) {
    for (const Event& event : events) {
      if (const auto* voucher = std::get_if<EventSetVoucher>(&event.body)) {
        expect_no_new_total();
        if (Exact{voucher->voucher.amount} == 0) {
          book_claim(key_of(*voucher));
        } else {
          new_total_ = voucher;
        }
      } else if (const auto* redemption = std::get_if<EventWithdrawRedemption>(&event.body)) {
        book_redemption({flows_.addresses.account(redemption->schedule.redeemer),
                         redemption->redeem_coin.denom},
                        redemption->redeem_coin.amount);
      }
    }
    expect_no_new_total();
  }

  static BankKey key_of(const EventSetVoucher& event) { return {event.addr, event.voucher.denom}; }

  Exact& total(const BankKey& key) {
    return totals_.try_emplace(key, row(step_.before.insurance_vouchers, key)).first->second;
  }

  void object(const BankKey& key, std::string_view reason) {
    verdict_.holds(false);
    verdict_.report(about_voucher(key), reason);
  }

  void expect_no_new_total() {
    if (const EventSetVoucher* event = std::exchange(new_total_, nullptr)) {
      object(key_of(*event), "an event gives it a new total, but no redemption does");
    }
  }

  void book_claim(const BankKey& key) {
    const auto claim = claims_.find({transaction_, key});
    if (claim == claims_.end()) return object(key, "an event empties it, but nobody claimed it");
    claims_.erase(claim);
    if (total(key) <= 0) return object(key, "it was claimed, but there is none");
    flows_.purses.move(BankKey{modules().insurance, key.denom}, key,
                       {std::exchange(total(key), 0)});
  }

  /// After its last transaction a block only takes coins out of the module.
  [[nodiscard]] bool may_lack(const Denom& denom, const Exact& amount) const {
    const BankKey module{modules().insurance, denom};
    const bool is_at_end = transaction_ == step_.result.txs.size();
    return amount > (is_at_end ? Exact{row(step_.after.bank, module)} : least_coins(step_, module));
  }

  void book_redemption(const BankKey& key, const Exact& amount) {
    const bool is_refused = is_blocked(step_.rules, key.address);
    if (!new_total_ || key_of(*new_total_) != key) {
      if (is_refused && amount > 0) object(key, "a blocked address was paid, and got no voucher");
      return;
    }
    const Exact announced = std::exchange(new_total_, nullptr)->voucher.amount;
    if (amount <= 0 || !(is_refused || may_lack(key.denom, amount))) {
      object(key, "it was given for a redemption that the bank could pay");
    }
    // The redemption is booked as paid.
    flows_.purses.move(key, BankKey{modules().insurance, key.denom}, {amount});
    if (verdict_.holds(announced == (total(key) += amount))) return;
    verdict_.report(about_voucher(key), "the event gives it ", announced,
                    ", but with the redemption it comes to ", total(key));
  }

  void compare() {
    for (const auto& entry : step_.changes.insurance_vouchers) total(entry.first);
    for (const auto& [key, expected] : totals_) {
      const Exact actual = row(step_.after.insurance_vouchers, key);
      if (verdict_.holds(actual == expected)) continue;
      verdict_.report(about_voucher(key), "it is for ", actual,
                      ", but its redemptions and claims leave ", expected);
    }
  }

  Flows& flows_;
  const Step& step_;
  Verdict& verdict_;
  std::size_t transaction_ = 0;  ///< Their number, at the end of the block.
  std::multiset<std::pair<std::size_t, BankKey>> claims_;  ///< Those without an event so far.
  const EventSetVoucher* new_total_ = nullptr;             ///< Its redemption's event comes later.
  std::map<BankKey, Exact> totals_;
};

}  // namespace

void book_vouchers(Flows& flows) {
  if (flows.step.rules.release >= Release::v1_20) VoucherBook{flows}.book();
}

}  // namespace dexspec::invariants::flows
