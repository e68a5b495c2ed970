// Who may send what.
#include "invariants/refusals/causes.h"
#include "spec/chain.h"

namespace dexspec::invariants::refusals {
namespace {

/// The bits of `admin_permissions` that an update needs. A zero leaves its field alone.
template <class Update>
std::uint32_t permissions_for(const Update& update) {
  std::vector<bool> fields{!update.new_ticker.empty(), !update.new_min_price_tick_size.is_zero(),
                           !update.new_min_quantity_tick_size.is_zero(),
                           !update.new_min_notional.is_zero()};
  if constexpr (std::is_same_v<Update, MsgUpdateDerivativeMarket>) {
    const OpenNotionalCap& cap = update.new_open_notional_cap;
    fields.insert(
        fields.end(),
        {!update.new_initial_margin_ratio.is_zero(), !update.new_maintenance_margin_ratio.is_zero(),
         !update.new_reduce_margin_ratio.is_zero(), cap.capped || cap.uncapped});
  }
  std::uint32_t bits = 0;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    if (fields[index]) bits |= 1U << index;
  }
  return bits;
}

template <class Kind>
void add_office(Grounds& grounds, const Kind& message, std::string_view sender, Moment& moment) {
  const auto is_exchange_admin = [&] {
    return std::ranges::count(moment.params().exchange_admins, sender) > 0;
  };
  const RuleSet& rules = moment.step.rules;
  if constexpr (carries_proposal<Kind>) {
    const bool admits_admins =
        std::is_same_v<Kind, ForcedSettlement> && rules.admins_force_settlement;
    grounds.add(known(sender != spelt_here(gov_module) && !(admits_admins && is_exchange_admin())),
                std::is_same_v<Kind, MsgExecLegacyContent> ? error::gov::wrong_signer
                                                           : error::sdk::unauthorized,
                "it is not the governance account");
  } else if constexpr (is_one_of<Kind, MsgUpdateParams, MsgCancelPostOnlyMode,
                                 MsgActivatePostOnlyMode>) {
    const bool admits_admins =
        !std::is_same_v<Kind, MsgUpdateParams> || !rules.only_governance_sets_params;
    grounds.add(known(sender != spelt_here(gov_module) && !(admits_admins && is_exchange_admin())),
                error::gov::wrong_signer,
                admits_admins ? "it is neither the governance account nor an exchange admin"
                              : "it is not the governance account");
  } else if constexpr (is_one_of<Kind, MsgOffsetPosition, MsgEmergencySettleMarket,
                                 MsgInstantPerpetualMarketLaunch,
                                 MsgInstantExpiryFuturesMarketLaunch>) {
    if (is_instant_launch<Kind> && rules.open_derivative_launch) return;
    if (std::is_same_v<Kind, MsgEmergencySettleMarket> && !rules.emergency_needs_admin) return;
    grounds.add(known(!is_exchange_admin()), error::sdk::unauthorized, "it is no exchange admin");
    grounds.add(known(is_instant_launch<Kind> &&
                      !moment.params().is_instant_derivative_market_launch_enabled),
                error::feature_disabled, "instant launches are disabled");
  } else if constexpr (is_one_of<Kind, MsgUpdateSpotMarket, MsgUpdateDerivativeMarket>) {
    if constexpr (requires { message.cross_margin_eligibility; }) {
      if (message.cross_margin_eligibility != CrossMarginEligibility{}) {
        grounds.add(known(!is_exchange_admin()), error::access_denied,
                    "only an exchange admin sets eligibility");
        if (permissions_for(message) == 0) return;
      }
    }
    const Terms* terms = moment.market(market_named(message.market_id));
    if (!terms) return grounds.allow(moment.is_blind(), error::access_denied);
    const bool is_permitted = (permissions_for(message) & ~terms->admin_permissions) == 0;
    const bool may =
        terms->admin.empty() ? is_exchange_admin() : terms->admin == sender && is_permitted;
    grounds.add(known(!may), error::access_denied, "it is no admin with that permission");
  } else if constexpr (std::is_same_v<Kind, MsgAdminUpdateBinaryOptionsMarket>) {
    const Terms* terms = moment.market(market_named(message.market_id));
    grounds.add(terms ? known(terms->admin != sender) : suspected(moment.is_blind()),
                error::not_the_admin, "it is not the market's admin");
  }
}

}  // namespace

Grounds lack_of_authority(const Message& message, const Reading& reading, Moment& moment) {
  Grounds grounds;
  for (const std::string_view text : reading.own_subaccounts) {
    const auto id = parse_hex32(text);
    grounds.add(known(id && owner_of({*id}) != reading.sender), error::bad_subaccount_id,
                "it does not own the subaccount");
  }
  // No sender in a trace is a contract.
  using enum AtomicMarketOrderAccessLevel;
  const AtomicMarketOrderAccessLevel level = moment.params().atomic_market_order_access_level;
  for (const Request& request : reading.requests) {
    const auto* order = std::get_if<Placement>(&request.what);
    if (!order || !order->is_market_order || !is_atomic(order->type)) continue;
    // An item of a batch fails alone.
    const Truth is_granted = request.is_item && !request.hash ? Truth::maybe : Truth::yes;
    const bool panics = moment.step.rules.atomic_option_panics &&
                        order->product == Product::binary && level == SmartContractsOnly;
    grounds.add(both(known(level == Nobody || level == SmartContractsOnly), is_granted),
                panics ? error::panic : error::access_denied, "atomic orders are closed to it");
  }
  std::visit([&](const auto& body) { add_office(grounds, body, message.signer(), moment); },
             message.body);
  return grounds;
}

}  // namespace dexspec::invariants::refusals
