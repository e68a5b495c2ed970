#include "trace/codec/ready_made.h"

#include <array>

namespace dexspec::trace {
namespace {

// A stored trace may name these, so their content can never change. The accounts are the first
// five that the real node's adapter can sign for.
constexpr std::string_view funded = R"({
  "time": "2024-01-01T00:00:00Z",
  "denom_decimals": {"atom": 6, "inj": 18, "usdt": 6},
  "bank": {
    "inj15kh2qfsx47h7fagtz3cvwdc9vm8a8tptt2exzq":
      {"atom": "1000000000000", "inj": "1000000000000000000000000", "usdt": "1000000000000"},
    "inj1ln0cxmhme6m984mxuue5yld0907mzaqmsp5f5m":
      {"atom": "1000000000000", "inj": "1000000000000000000000000", "usdt": "1000000000000"},
    "inj1peyhmng3nw2f7uc6fahs4z9yj8fdcc26x2dqgk":
      {"atom": "1000000000000", "inj": "1000000000000000000000000", "usdt": "1000000000000"},
    "inj1kapprhk7qqpu7c7swd5xn7cs23nxa5rxaglnrm":
      {"atom": "1000000000000", "inj": "1000000000000000000000000", "usdt": "1000000000000"},
    "inj1a3qpd33nk7zrljffurppl7lyexqseyka6zjh7w":
      {"atom": "1000000000000", "inj": "1000000000000000000000000", "usdt": "1000000000000"}
  },
  "oracle": {
    "price_feed_price_states": [{
      "base": "ATOM", "quote": "USDT", "relayers": ["inj15kh2qfsx47h7fagtz3cvwdc9vm8a8tptt2exzq"],
      "price_state": {"price": "10", "cumulative_price": "0", "timestamp": "1704067200"}
    }],
    "provider_states": [{
      "provider_info": {
        "provider": "book", "relayers": ["inj15kh2qfsx47h7fagtz3cvwdc9vm8a8tptt2exzq"]
      }
    }]
  },
  "exchange": {
    "params": {
      "exchange_admins": ["inj15kh2qfsx47h7fagtz3cvwdc9vm8a8tptt2exzq"],
      "is_instant_derivative_market_launch_enabled": true,
      "min_post_only_mode_downtime_duration": "DURATION_48H"
    },
    "denom_min_notionals": [
      {"denom": "atom", "min_notional": "0.000001"},
      {"denom": "inj", "min_notional": "0.000001"},
      {"denom": "usdt", "min_notional": "0.000001"}
    ]
  }
})";

constexpr std::string_view standard = R"({
  "base": "funded",
  "exchange": {
    "spot_markets": [{
      "market_id": "0x8ce89dab4865551124173b2fd40d8bde18698724ee4f17c04a95b3fd653ab0f7",
      "ticker": "ATOM/USDT", "status": "Active",
      "base_denom": "atom", "base_decimals": 6, "quote_denom": "usdt", "quote_decimals": 6,
      "maker_fee_rate": "-0.0001", "taker_fee_rate": "0.001", "relayer_fee_share_rate": "0.4",
      "min_price_tick_size": "0.001", "min_quantity_tick_size": "0.001", "min_notional": "0.000001"
    }],
    "derivative_markets": [{
      "market_id": "0x6cd1d23a653180c451c5b01c1927f55e71c6cb467de65585aaa3f752b32e6da2",
      "ticker": "ATOM/USDT PERP", "status": "Active", "isPerpetual": true,
      "oracle_base": "ATOM", "oracle_quote": "USDT", "oracle_type": "PriceFeed",
      "quote_denom": "usdt", "quote_decimals": 6, "open_notional_cap": {"uncapped": {}},
      "initial_margin_ratio": "0.05", "maintenance_margin_ratio": "0.02",
      "reduce_margin_ratio": "0.08",
      "maker_fee_rate": "-0.0001", "taker_fee_rate": "0.001", "relayer_fee_share_rate": "0.4",
      "min_price_tick_size": "0.001", "min_quantity_tick_size": "0.001", "min_notional": "0.000001"
    }],
    "perpetual_market_info": [{
      "market_id": "0x6cd1d23a653180c451c5b01c1927f55e71c6cb467de65585aaa3f752b32e6da2",
      "hourly_funding_rate_cap": "0.000625", "hourly_interest_rate": "0.00000416666",
      "next_funding_timestamp": "1704070800", "funding_interval": "3600"
    }],
    "perpetual_market_funding_state": [{
      "market_id": "0x6cd1d23a653180c451c5b01c1927f55e71c6cb467de65585aaa3f752b32e6da2",
      "funding": {"cumulative_funding": "0", "cumulative_price": "0", "last_timestamp": "1704067200"}
    }]
  }
})";

constexpr std::array<ReadyMade, 2> geneses{{{"standard", standard}, {"funded", funded}}};

}  // namespace

std::span<const ReadyMade> ready_made_geneses() { return geneses; }

}  // namespace dexspec::trace
