// Draws markets and their terms, for a genesis, a launch or an update.
#pragma once

#include "properties/generation/scene.h"

namespace dexspec::properties {

struct FeeRates {
  Decimal maker;
  Decimal taker;
};

struct MarginRatios {
  Decimal initial;
  Decimal maintenance;
  Decimal reduce;
};

/// These pass the fee check under any relayer share and discount that a careful chain draws.
FeeRates draw_fee_rates(Setting& setting);
/// These pass it only in a market that has no minimal protocol fee.
FeeRates draw_waived_rates(Setting& setting);
Decimal draw_relayer_share(Setting& setting);
MarginRatios draw_margin_ratios(Setting& setting);
Decimal draw_price_tick(Setting& setting, const Decimal& price);
Decimal draw_quantity_tick(Setting& setting, const Token& quote, const Decimal& price);
Decimal draw_min_notional(Setting& setting, const Token& quote);
OpenNotionalCap draw_cap(Setting& setting, const Token& quote);
AdminInfo draw_admin(Setting& setting);

/// A kind of market that the profile trades in.
VenueKind draw_kind(Setting& setting);

// Each is active, and has the id that a launch would give it.
SpotMarket draw_spot_market(Setting& setting);
DerivativeListing draw_derivative_market(Setting& setting, const Prices& prices, bool perpetual);
BinaryOptionsMarket draw_binary_market(Setting& setting);

MsgCreateInsuranceFund draw_fund(Setting& setting, const DerivativeListing& listing);
MsgCreateInsuranceFund draw_fund(Setting& setting, const BinaryOptionsMarket& market);

}  // namespace dexspec::properties
