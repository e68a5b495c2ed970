"""A complete small adapter: deposits, withdrawals and transfers.

Test it with: dexspec conform --against "python3 examples/adapter/deposits.py" --area deposits
"""

from decimal import Decimal

from accounts import Accounts, sender_and_coin
from identifiers import full_id, is_default, own_subaccount
from protocol import Action, Handler, Json, Unsupported, require, serve


class Deposits(Accounts):
    def __init__(self, genesis: Json):
        others = genesis.keys() - {"time", "bank", "exchange"}
        if others := others | genesis.get("exchange", {}).keys() - {"balances"}:
            raise Unsupported(f"a genesis with {', '.join(sorted(others))}")
        super().__init__(genesis)

    def handlers(self) -> dict[str, Handler]:
        return super().handlers() | {
            "MsgSubaccountTransfer": self.subaccount_transfer,
            "MsgExternalTransfer": self.external_transfer,
        }

    def subaccount_transfer(self, message: Json) -> Action:
        sender, denom, amount = sender_and_coin(message)
        source = own_subaccount(sender, message["source_subaccount_id"])
        target = own_subaccount(sender, message["destination_subaccount_id"])
        require(not is_default(source) and not is_default(target), 10)
        return lambda: self.transfer(source, target, denom, amount)

    def external_transfer(self, message: Json) -> Action:
        sender, denom, amount = sender_and_coin(message)
        source = own_subaccount(sender, message["source_subaccount_id"])
        target = full_id(message["destination_subaccount_id"])
        require(target and not is_default(source), 10)
        require(not message["source_subaccount_id"].startswith("+"), 10)
        return lambda: self.transfer(source, target, denom, amount)

    def transfer(self, source: str, target: str, denom: str, amount: int) -> Json:
        self.debit(source, denom, amount)
        self.change(target, denom, Decimal(amount), Decimal(amount))
        self.emit(
            "EventSubaccountBalanceTransfer",
            src_subaccount_id=source,
            dst_subaccount_id=target,
            amount={"denom": denom, "amount": str(amount)},
        )
        return {}

    def changes(self, before: Json) -> Json:
        return super().changes(before) | ({} if before else DEFAULT_STATE)


# What every chain has before its genesis adds to it.
DEFAULT_STATE: Json = {
    "is_derivatives_exchange_enabled": True,
    "is_first_fee_cycle_finished": False,
    "is_spot_exchange_enabled": True,
    "params": {
        "spot_market_instant_listing_fee": {"denom": "inj", "amount": "20000000000000000000"},
        "derivative_market_instant_listing_fee": {"denom": "inj", "amount": "20000000000000000000"},
        "default_spot_maker_fee_rate": "-0.000100000000000000",
        "default_spot_taker_fee_rate": "0.001000000000000000",
        "default_derivative_maker_fee_rate": "-0.000100000000000000",
        "default_derivative_taker_fee_rate": "0.001000000000000000",
        "default_initial_margin_ratio": "0.050000000000000000",
        "default_maintenance_margin_ratio": "0.020000000000000000",
        "default_funding_interval": "3600",
        "funding_multiple": "3600",
        "relayer_fee_share_rate": "0.400000000000000000",
        "default_hourly_funding_rate_cap": "0.000625000000000000",
        "default_hourly_interest_rate": "0.000004166660000000",
        "max_derivative_order_side_count": 100,
        "inj_reward_staked_requirement_threshold": "100000000000000000000",
        "trading_rewards_vesting_duration": "604800",
        "liquidator_reward_share_rate": "0.050000000000000000",
        "binary_options_market_instant_listing_fee": {
            "denom": "inj",
            "amount": "100000000000000000000",
        },
        "atomic_market_order_access_level": "SmartContractsOnly",
        "spot_atomic_market_order_fee_multiplier": "2.500000000000000000",
        "derivative_atomic_market_order_fee_multiplier": "2.500000000000000000",
        "binary_options_atomic_market_order_fee_multiplier": "2.500000000000000000",
        "minimal_protocol_fee_rate": "0.000050000000000000",
        "is_instant_derivative_market_launch_enabled": False,
        "post_only_mode_height_threshold": "0",
        "margin_decrease_price_timestamp_threshold_seconds": "60",
        "exchange_admins": [],
        "inj_auction_max_cap": "10000000000000000000000",
        "fixed_gas_enabled": False,
        "emit_legacy_version_events": False,
        "default_reduce_margin_ratio": "0.080000000000000000",
        "post_only_mode_blocks_amount": "2000",
        "min_post_only_mode_downtime_duration": "DURATION_10M",
        "post_only_mode_blocks_amount_after_downtime": "1000",
    },
}

if __name__ == "__main__":
    serve(Deposits)
