// The grounds against the messages that are no payment, order, cancellation or forced close.
#include <cctype>

#include "invariants/refusals/causes.h"
#include "spec/chain.h"

namespace dexspec::invariants::refusals {
namespace {

bool is_denom(std::string_view text) {
  const auto is_allowed = [](char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
           std::string_view{"/:._-"}.find(letter) != std::string_view::npos;
  };
  return text.size() >= 3 && text.size() <= 128 && std::ranges::all_of(text, is_allowed) &&
         std::isalpha(static_cast<unsigned char>(text.front())) != 0;
}

struct OtherGrounds {
  const Reading& reading;
  Moment& moment;
  Grounds grounds{};

  template <class Kind>
  void read(const Kind& /*message*/) {}

  void read(const MsgActivatePostOnlyMode& message) {
    grounds.add(known(message.blocks_amount == 0), error::bad_argument, "it asks for no block");
  }

  void read(const MsgSetDelegationTransferReceivers& /*message*/) {
    grounds.add(Truth::yes, error::retired_message, "that message is retired");
  }

  void read(const MsgLiquidateCrossMarginPool& message) {
    grounds.allow(!parse_hex32(message.subaccount_id), error::bad_subaccount_id);
    grounds.allow(!is_denom(message.quote_denom), error::bad_quote_denom);
    grounds.add(moment.step.after.subaccount_risk_profiles.empty() ? Truth::yes : Truth::maybe,
                error::invalid_state, "no subaccount is in cross margin");
  }

  void read(const MsgUpdateSubaccountRiskProfile& message) {
    using enum RiskMode;
    using enum ReservationPolicy;
    const auto& [mode, policy, credit_line] = message.risk_profile;
    const bool is_held_in_full =
        policy == RESERVATION_POLICY_UNSPECIFIED || policy == RESERVATION_POLICY_FULL_HOLD;
    const bool can_cross = !is_default(reading.subaccount(message.subaccount_id)) &&
                           !moment.params().cross_margin_params.enabled_quote_denoms.empty();
    const bool has_mode = mode == RISK_MODE_UNSPECIFIED || mode == RISK_MODE_ISOLATED ||
                          (mode == RISK_MODE_CROSS && can_cross);
    grounds.add(known(mode == RISK_MODE_UNSPECIFIED), error::bad_field, "it names no mode");
    grounds.add(known(!credit_line.empty() || !is_held_in_full || !has_mode),
                error::feature_disabled, "that profile is not on offer");
  }

  void read(const MsgClaimVoucher& message) {
    grounds.allow(!is_denom(message.denom), error::sdk::bad_coins);
    grounds.allow(is_blocked(moment.step.rules, reading.sender), error::sdk::unauthorized);
    const Exact owed = moment.voucher({reading.sender, message.denom});
    grounds.add(moment.is_blind() ? Truth::maybe : known(owed.sign() == 0),
                error::vouchers::not_found, "its sender has no such voucher");
    // What the module pays for its funds is not followed.
    const Truth lacks = moment.purses.lacks(BankKey{modules().insurance, message.denom}, owed);
    grounds.allow(
        lacks != Truth::no || moment.is_blind() || !moment.step.changes.insurance_funds.empty(),
        error::sdk::insufficient_funds);
  }

  void read(const ForcedSettlement& message) {
    if (!message.proposal) return;
    const std::optional<Decimal>& price = message.proposal->settlement_price;
    const MarketId id = market_named(message.proposal->market_id);
    const bool is_by_admin = message.sender != spelt_here(gov_module);
    const bool is_derivative = moment.market(id, Product::derivative) != nullptr;
    grounds.allow(price && price->or_zero() <= 0, error::bad_settlement);
    grounds.add(known(is_by_admin && !price), error::bad_settlement, "an admin must give a price");
    grounds.add(
        both(known(is_by_admin && !is_derivative), moment.is_blind() ? Truth::maybe : Truth::yes),
        error::unregistered, "an admin can settle only a perpetual or a future");
    grounds.add(moment.is_scheduled(id), error::settlement_already_scheduled,
                "its market is to be settled already");
    // Only governance can close a spot market, and it does not sign transactions.
    for (const Error& code : {error::bad_settlement, error::settlement_already_scheduled}) {
      grounds.allow(!is_by_admin && !is_derivative, code);
    }
  }
};

}  // namespace

Grounds grounds_against(const Message& message, const Reading& reading, Moment& moment) {
  OtherGrounds reader{reading, moment};
  std::visit([&](const auto& body) { reader.read(body); }, message.body);
  return std::move(reader.grounds);
}

}  // namespace dexspec::invariants::refusals
