"""The modules' exported states as one flat map of key to value, and changes between two maps."""

import base64

from .protocol import Json

# An exported list's key fields, and the field with its value (None: the rest of the record).
KEYED: dict[str, tuple[list[str], str | None]] = {
    "spot_markets": (["market_id"], None),
    "derivative_markets": (["market_id"], None),
    "binary_options_markets": (["market_id"], None),
    "balances": (["subaccount_id", "denom"], "deposits"),
    "positions": (["market_id", "subaccount_id"], "position"),
    "subaccount_trade_nonces": (["subaccount_id"], "subaccount_trade_nonce"),
    "expiry_futures_market_info_state": (["market_id"], "market_info"),
    "perpetual_market_info": (["market_id"], None),
    "perpetual_market_funding_state": (["market_id"], "funding"),
    "trading_reward_campaign_account_points": (["account"], "points"),
    "fee_discount_account_tier_ttl": (["account"], "tier_ttl"),
    "fee_discount_bucket_volume_accounts": (["bucket_start_timestamp"], "account_volume"),
    "pending_trading_reward_campaign_account_points": (
        ["reward_pool_start_timestamp"],
        "account_points",
    ),
    "historical_trade_records": (["market_id"], "latest_trade_records"),
    "conditional_derivative_orderbooks": (["market_id"], None),
    "orderbook_sequences": (["market_id"], "sequence"),
    "market_volumes": (["market_id"], "volume"),
    "grant_authorizations": (["granter"], None),
    "active_grants": (["grantee"], "active_grant"),
    "subaccount_risk_profiles": (["subaccount_id"], "risk_profile"),
}
# The oracle's lists of dollar prices, by their type, and the field that names a price. Of
# Coinbase's records under one name, the last is the newest.
FEEDS = {
    "Band": ("band_price_states", "symbol"),
    "BandIBC": ("band_ibc_price_states", "symbol"),
    "ChainlinkDataStreams": ("chainlink_data_streams_price_states", "feed_id"),
    "Coinbase": ("coinbase_price_states", "key"),
    "Pyth": ("pyth_price_states", "price_id"),
    "PythPro": ("pyth_pro_price_states", "feed_id"),
    "SedaFast": ("seda_fast_price_states", "feed_id"),
    "Stork": ("stork_price_states", "symbol"),
}


def exchange_keys(exported: Json) -> Json:
    flat: Json = {}
    for section, content in exported.items():
        if section in KEYED:
            flat |= _records(section, content)
        elif section in ("spot_orderbook", "derivative_orderbook"):
            flat |= _orders(section, content)
        elif section == "subaccount_volumes":
            flat |= {
                f"{section}/{record['subaccount_id']}/{market['market_id']}": market["volume"]
                for record in content
                for market in record["market_volumes"]
            }
        elif content not in ([], None):
            flat[section] = content
    return flat


def price_keys(oracle: Json) -> Json:
    flat = {}
    for feed in oracle["price_feed_price_states"]:
        flat[f"prices/PriceFeed/{feed['base']}/{feed['quote']}"] = feed["price_state"]
    for provider in oracle["provider_states"]:
        name = provider["provider_info"]["provider"]
        for symbol in provider["provider_price_states"]:
            flat[f"prices/Provider/{name}/{symbol['symbol']}"] = symbol["state"]
    for kind, (section, name) in FEEDS.items():
        for feed in oracle.get(section, []):
            flat[f"prices/{kind}/{feed[name]}"] = feed["price_state"]
    return {key: price for key, price in flat.items() if price}


def insurance_keys(insurance: Json) -> Json:
    flat = {f"insurance_funds/{fund['market_id']}": fund for fund in insurance["insurance_funds"]}
    for held in insurance.get("vouchers", []):
        coin = held["voucher"]
        flat[f"insurance_vouchers/{held['address']}/{coin['denom']}"] = coin["amount"]
    for failed in insurance.get("failed_redemption_schedules", []):
        flat[f"failed_redemptions/{failed['id']}"] = failed["schedule"]
    return flat


def changes(before: Json, after: Json) -> Json:
    """The keys whose value differs, in order. A key that is gone maps to None."""
    keys = [key for key in before.keys() | after.keys() if before.get(key) != after.get(key)]
    return {key: after.get(key) for key in sorted(keys)}


def _records(section: str, records: list[Json]) -> Json:
    keys, inner = KEYED[section]
    return {
        "/".join([section, *(record[key] for key in keys)]): (
            record[inner] if inner else {k: v for k, v in record.items() if k not in keys}
        )
        for record in records
    }


def _orders(section: str, books: list[Json]) -> Json:
    flat = {}
    for book in books:
        side = f"{section}/{book['market_id']}/{'buy' if book['isBuySide'] else 'sell'}"
        for order in book["orders"]:
            flat[f"{side}/0x{base64.b64decode(order['order_hash']).hex()}"] = order
    return flat
