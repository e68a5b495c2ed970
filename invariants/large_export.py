"""Writes a large export whose books balance, to time `dexspec audit`.

Usage: python3 invariants/large_export.py BALANCES ORDERS > export.json
"""

import base64
import gzip
import hashlib
import json
import sys
from pathlib import Path
from typing import Any

SMALL_EXPORT = Path(__file__).resolve().parent.parent / "examples/small-chain.export.gz"
EXCHANGE = "inj14vnmw2wee3xtrsqfvpcqg35jg9v7j2vdpzx0kk"
DEPOSIT = 10**9
HOLD = 10**6  # Of a buy of 1 at 1, in a market whose makers pay no fee.


def digest(kind: str, number: int) -> bytes:
    return hashlib.sha256(f"{kind} {number}".encode()).digest()


def decimal(whole: int) -> str:
    return f"{whole}.{0:018}"


def mint(coins: list[dict[str, str]], amount: int) -> None:
    coin = next(coin for coin in coins if coin["denom"] == "usdt")
    coin["amount"] = str(int(coin["amount"]) + amount)


def grow(state: dict[str, Any], balances: int, orders: int) -> None:
    """Adds subaccounts in no order. The first `orders` of them each have a resting spot buy."""
    exchange = state["exchange"]
    buys = exchange["spot_orderbook"][0]["orders"]
    for number in range(balances):
        subaccount = "0x" + digest("subaccount", number).hex()
        held = HOLD if number < orders else 0
        deposit = {"available_balance": decimal(DEPOSIT - held), "total_balance": decimal(DEPOSIT)}
        exchange["balances"].append(
            {"subaccount_id": subaccount, "denom": "usdt", "deposits": deposit}
        )
        if not held:
            continue
        one = decimal(1)
        info = buys[0]["order_info"] | {"subaccount_id": subaccount, "price": one, "quantity": one}
        order_hash = base64.b64encode(digest("order", number)).decode()
        buys.append(buys[0] | {"order_info": info, "fillable": one, "order_hash": order_hash})
        exchange["subaccount_trade_nonces"].append(
            {"subaccount_id": subaccount, "subaccount_trade_nonce": {"nonce": 1}}
        )
    bank = state["bank"]
    module = next(entry for entry in bank["balances"] if entry["address"] == EXCHANGE)
    mint(module["coins"], balances * DEPOSIT)
    mint(bank["supply"], balances * DEPOSIT)


def main() -> None:
    export = json.loads(gzip.decompress(SMALL_EXPORT.read_bytes()))
    grow(export["app_state"], int(sys.argv[1]), int(sys.argv[2]))
    json.dump(export, sys.stdout, indent=2)


if __name__ == "__main__":
    main()
