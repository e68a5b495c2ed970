"""A complete small adapter: deposits, withdrawals and transfers.

Test it with: dexspec conform --against "python3 examples/adapter/deposits.py" --area deposits
"""

import base64
import json
import re
import sys
from collections import Counter
from typing import Any

Json = dict[str, Any]

PACKAGE = "/injective.exchange.v2."
EXCHANGE = "inj14vnmw2wee3xtrsqfvpcqg35jg9v7j2vdpzx0kk"  # holds the coins behind all deposits
BECH32_DIGITS = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"


class Refusal(Exception):
    """A transaction fails. The arguments are the codespace and the code."""


class Unsupported(Exception):
    """The request needs something that this implementation lacks."""


def main() -> None:
    chain = None
    for line in sys.stdin:
        request = json.loads(line)
        try:
            if "genesis" in request:
                chain = Chain(request)
                answer: Json = {"state": DEFAULT_STATE | chain.state()}
            elif chain:
                answer = chain.run_block(request["txs"])
            else:
                raise Unsupported("a block before any header")
        except Unsupported as why:
            answer = {"unsupported": str(why)}
        print(json.dumps(answer), flush=True)


class Chain:
    def __init__(self, header: Json):
        genesis = header["genesis"]
        if header.get("rules", "injective-1.17") != "injective-1.17":
            raise Unsupported("other rules than the default")
        if others := genesis.keys() - {"time", "bank"}:
            raise Unsupported(f"a genesis with {', '.join(sorted(others))}")
        # Coins by (holder, denom). A holder is an address, or the id of a subaccount.
        self.coins: Counter[tuple[str, str]] = Counter()
        for address, held in genesis.get("bank", {}).items():
            self.coins.update({(address, denom): int(amount) for denom, amount in held.items()})
        self.denoms = {"inj"} | {denom for _, denom in self.coins}
        self.touched: set[tuple[str, str]] = set()

    def state(self) -> Json:
        flat: Json = {}
        for (holder, denom), amount in (+self.coins).items():  # an empty holding has no key
            if holder.startswith("0x"):
                flat[f"balances/{holder}/{denom}"] = deposit_record(amount)
            else:
                flat[f"bank/{holder}/{denom}"] = str(amount)
        return flat

    def run_block(self, txs: list[list[Json]]) -> Json:
        before, self.touched = self.state(), set()
        results = [self.run_transaction(messages) for messages in txs]
        after = self.state()
        changes = {k: after.get(k) for k in before | after if before.get(k) != after.get(k)}
        return {"txs": results, "end_events": self.deposit_updates(), "state": changes}

    def run_transaction(self, messages: list[Json]) -> Json:
        saved = self.coins.copy(), self.touched.copy()
        try:
            routes = [checked_route(message) for message in messages]  # all checks come first
            events = [self.execute(m, *route) for m, route in zip(messages, routes, strict=True)]
        except Refusal as refusal:
            self.coins, self.touched = saved
            return {"codespace": refusal.args[0], "code": refusal.args[1]}
        responses = [{"@type": message["@type"] + "Response"} for message in messages]
        return {"code": 0, "responses": responses, "events": events}

    def execute(self, message: Json, source: str, target: str) -> Json:
        coin = message["amount"]
        denom, amount = coin["denom"], int(coin["amount"])
        if message["sender"] in (source, target) and denom not in self.denoms:
            raise Refusal("sdk", 10)
        if self.coins[source, denom] < amount:
            raise Refusal("exchange", 6) if source.startswith("0x") else Refusal("sdk", 5)
        self.add(source, denom, -amount)
        self.add(target, denom, amount)
        if source == message["sender"]:
            fields = {"src_address": source, "subaccount_id": as_base64(target)}
            return event("EventSubaccountDeposit", amount=coin, **fields)
        if target == message["sender"]:
            fields = {"subaccount_id": as_base64(source), "dst_address": target}
            return event("EventSubaccountWithdraw", amount=coin, **fields)
        fields = {"src_subaccount_id": source, "dst_subaccount_id": target}
        return event("EventSubaccountBalanceTransfer", amount=coin, **fields)

    def add(self, holder: str, denom: str, amount: int) -> None:
        if holder.startswith("0x"):
            self.touched.add((holder, denom))
            if is_default(holder):  # it passes whole coins on to its owner's bank balance
                holder = self.owner_of(holder)
            else:
                self.coins[EXCHANGE, denom] += amount
        self.coins[holder, denom] += amount

    def owner_of(self, subaccount: str) -> str:
        for holder, _ in self.coins:
            if holder.startswith("inj1") and subaccount.startswith(as_hex(holder)):
                return holder
        raise Unsupported("a payment to an account that the genesis does not list")

    def deposit_updates(self) -> list[Json]:
        by_denom: dict[str, list[Json]] = {}
        for subaccount, denom in sorted(self.touched):
            record = deposit_record(self.coins[subaccount, denom])
            update = {"subaccount_id": as_base64(subaccount), "deposit": record}
            by_denom.setdefault(denom, []).append(update)
        updates = [{"denom": denom, "deposits": listed} for denom, listed in by_denom.items()]
        return [event("EventBatchDepositUpdate", deposit_updates=updates)] if updates else []


def checked_route(message: Json) -> tuple[str, str]:
    """Makes the checks that need no state, and says who gives the coins and who gets them."""
    kind = message["@type"].removeprefix(PACKAGE)
    if kind not in ("MsgDeposit", "MsgWithdraw", "MsgSubaccountTransfer", "MsgExternalTransfer"):
        raise Unsupported(kind)
    sender, coin = message["sender"], message["amount"]
    if not re.fullmatch(r"[a-zA-Z][a-zA-Z0-9/:._-]{2,127}", coin["denom"]):
        raise Refusal("sdk", 10)
    if int(coin["amount"] or 0) <= 0:
        raise Refusal("sdk", 10)

    def named(field: str, anyones: bool = False) -> str:
        subaccount = full_id(message[field]) or short_id(sender, message[field])
        require(not is_default(subaccount) and (anyones or subaccount.startswith(as_hex(sender))))
        return subaccount

    if kind == "MsgDeposit":
        return sender, named("subaccount_id", anyones=True)
    if kind == "MsgWithdraw":
        return named("subaccount_id"), sender
    if kind == "MsgSubaccountTransfer":
        return named("source_subaccount_id"), named("destination_subaccount_id")
    target = full_id(message["destination_subaccount_id"])
    require(bool(target) and not message["source_subaccount_id"].startswith("+"))
    return named("source_subaccount_id"), target


def require(is_good_subaccount: bool) -> None:
    if not is_good_subaccount:
        raise Refusal("exchange", 10)


def full_id(text: str) -> str:
    digits = text.removeprefix("0x")
    return "0x" + digits.lower() if re.fullmatch("[0-9a-fA-F]{64}", digits) else ""


def short_id(owner: str, text: str) -> str:
    require(len(text) <= 3 and bool(re.fullmatch(r"\+?[0-9]+", text)))
    return f"{as_hex(owner)}{int(text):024x}"


def is_default(subaccount: str) -> bool:
    return subaccount.endswith("0" * 24)


def as_hex(address: str) -> str:
    bits = "".join(f"{BECH32_DIGITS.index(digit):05b}" for digit in address[4:-6])
    return f"0x{int(bits, 2):040x}"


def as_base64(subaccount: str) -> str:
    return base64.b64encode(bytes.fromhex(subaccount[2:])).decode()


def deposit_record(amount: int) -> Json:
    return dict.fromkeys(("available_balance", "total_balance"), f"{amount}.{'0' * 18}")


def event(name: str, **fields: Any) -> Json:
    return {"@type": PACKAGE + name, **fields}


# What every chain has before its genesis adds to it: the validator's stake, and the parameters.
DEFAULT_STATE: Json = {
    "bank/inj1fl48vsnmsdzcv85q5d2q4z5ajdha8yu3lj7tt0/inj": "1000000000000000000",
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
    main()
