// The fields of a market that each launch and update gives. Messages and records share their names.
#pragma once

#include "invariants/effects/effects.h"

namespace dexspec::invariants::effects {

template <class Target, class Value>
void set_field(Target& target, std::string_view name, const Value& value) {
  boost::mp11::mp_for_each<FieldsOf<Target>>([&](auto field) {
    if constexpr (std::is_same_v<decltype(target.*field.pointer), Value&>) {
      if (name == field.name) target.*field.pointer = value;
    }
  });
}

template <class Target, class Value>
void set_field(Target& target, std::string_view name, const std::optional<Value>& value) {
  if (value) set_field(target, name, *value);
}

/// Copies the fields that two records have under one name and type, if `keeps` agrees.
template <class Target, class Source, class Keeps>
void copy_namesakes(Target& target, const Source& source, std::string_view prefix,
                    const Keeps& keeps) {
  boost::mp11::mp_for_each<FieldsOf<Source>>([&](auto field) {
    const std::string_view name = field.name;
    if (name.starts_with(prefix) && keeps(source.*field.pointer)) {
      set_field(target, name.substr(prefix.size()), source.*field.pointer);
    }
  });
}

template <class Target, class Source>
void copy_all(Target& target, const Source& source) {
  copy_namesakes(target, source, "", [](const auto& /*value*/) { return true; });
}

/// In an update, a field that is absent, empty or 0 is not given. A given rate may be 0.
template <class Target, class Source>
void copy_given(Target& target, const Source& source, std::string_view prefix = "") {
  copy_namesakes(target, source, prefix, []<class Value>(const Value& value) {
    if constexpr (std::is_same_v<Value, Decimal>) {
      return !value.is_zero();
    } else {
      return !(value == Value{});
    }
  });
}

inline void copy_eligibility(DerivativeMarket& market, CrossMarginEligibility wanted) {
  if (wanted == CrossMarginEligibility::CM_ELIGIBILITY_UNSPECIFIED) return;
  market.cross_margin_eligible = wanted == CrossMarginEligibility::CM_ELIGIBILITY_ELIGIBLE;
}

template <class Record, class Update>
Record updated(Record market, const Update& update) {
  copy_given(market, update);
  if constexpr (requires { update.has_disabled_minimal_protocol_fee; }) {
    using enum DisableMinimalProtocolFeeUpdate;
    const auto waiver = update.has_disabled_minimal_protocol_fee;
    if (waiver != NoUpdate) market.has_disabled_minimal_protocol_fee = waiver == True;
  }
  [[maybe_unused]] bool keeps_admin = false;
  if constexpr (requires { update.cross_margin_eligibility; }) {
    copy_eligibility(market, update.cross_margin_eligibility);
    keeps_admin = update.cross_margin_eligibility != CrossMarginEligibility{} &&
                  update.admin_info == AdminInfo{};
  }
  if constexpr (requires { update.admin_info; }) {
    if (update.admin_info && !keeps_admin) copy_all(market, *update.admin_info);
  }
  if constexpr (requires { update.oracle_params; }) {
    if (update.oracle_params) copy_all(market, *update.oracle_params);
  }
  if constexpr (requires { update.settlement_price; }) {
    if (update.settlement_price) market.settlement_price = update.settlement_price;
  }
  if constexpr (requires { update.oracle_params->symbol; }) {
    if (update.oracle_params) {
      market.oracle_symbol = update.oracle_params->symbol;
      market.oracle_provider = update.oracle_params->provider;
    }
  }
  return market;
}

}  // namespace dexspec::invariants::effects
