"""A spot market and a limit order: its form, its hash and its priority (spec/orders.md)."""

import base64
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from amounts import ZERO, as_text, positive_part, times
from identifiers import account_of, full_id, own_subaccount
from keccak import keccak
from protocol import Json, as_base64, require

TYPES = {"BUY": 1, "SELL": 2, "BUY_PO": 7, "SELL_PO": 8, "BUY_ATOMIC": 9, "SELL_ATOMIC": 10}
LARGEST = Decimal("1e32")


class Market(NamedTuple):
    status: str
    base: str
    quote: str
    decimals: dict[str, int]
    maker_rate: Decimal
    taker_rate: Decimal
    relayer_share: Decimal
    price_tick: Decimal
    quantity_tick: Decimal
    min_notional: Decimal

    def chain_units(self, denom: str, amount: Decimal) -> Decimal:
        """Panics if the result is too large."""
        units = amount.scaleb(self.decimals[denom])
        require(abs(units) < 2**256, 111222, "undefined")
        return units


def read_market(record: Json) -> Market:
    base, quote = record["base_denom"], record["quote_denom"]
    decimals = {base: record.get("base_decimals", 0), quote: record.get("quote_decimals", 0)}
    rates = ("maker_fee_rate", "taker_fee_rate", "relayer_fee_share_rate")
    sizes = ("min_price_tick_size", "min_quantity_tick_size", "min_notional")
    numbers = (Decimal(record.get(name, 0)) for name in rates + sizes)
    return Market(record.get("status", "Unspecified"), base, quote, decimals, *numbers)


class Order(NamedTuple):
    market_id: str
    subaccount: str
    fee_recipient: str
    type: str
    price: Decimal
    quantity: Decimal
    unfilled: Decimal
    cid: str
    trigger_price: str | None
    expiration: int
    hash: str = ""
    is_resting: bool = False  # or else incoming: it waits for the auction at the end of its block

    @property
    def is_buy(self) -> bool:
        return self.type.startswith("BUY")

    def priority(self) -> tuple[Decimal, bool, int]:
        """The lowest goes first: by price, then resting before incoming, then by hash."""
        sign = -1 if self.is_buy else 1
        return sign * self.price, not self.is_resting, sign * int(self.hash, 16)

    def held(self, market: Market) -> tuple[str, Decimal]:
        """The denom and the chain units that the unfilled part holds."""
        if not self.is_buy:
            return market.base, market.chain_units(market.base, self.unfilled)
        rate = positive_part(market.maker_rate) if self.is_resting else market.taker_rate
        notional = times(self.unfilled, self.price)
        return market.quote, market.chain_units(market.quote, notional + times(notional, rate))

    def key(self) -> str:
        return f"spot_orderbook/{self.market_id}/{'buy' if self.is_buy else 'sell'}/{self.hash}"

    def as_json(self) -> Json:
        return {
            "order_info": {
                "subaccount_id": self.subaccount,
                "fee_recipient": self.fee_recipient,
                "price": as_text(self.price),
                "quantity": as_text(self.quantity),
                "cid": self.cid,
            },
            "order_type": self.type,
            "fillable": as_text(self.unfilled),
            "trigger_price": self.trigger_price,
            "order_hash": as_base64(self.hash),
            "expiration_block": str(self.expiration),
        }


def read_resting_order(market_id: str, record: Json) -> Order:
    info = record["order_info"]
    return Order(
        market_id=market_id,
        subaccount=info["subaccount_id"],
        fee_recipient=info.get("fee_recipient", ""),
        type=record["order_type"],
        price=Decimal(info["price"]),
        quantity=Decimal(info["quantity"]),
        unfilled=Decimal(record["fillable"]),
        cid=info.get("cid", ""),
        trigger_price=record.get("trigger_price"),
        expiration=int(record.get("expiration_block", 0)),
        hash="0x" + base64.b64decode(record["order_hash"]).hex(),
        is_resting=True,
    )


def read_new_order(sender: str, sent: Json) -> Order:
    """spot.order-form and orders.form"""
    info = sent["order_info"]
    price, quantity = Decimal(info["price"] or ZERO), Decimal(info["quantity"] or ZERO)
    account_of(sender)
    require(full_id(sent["market_id"]), 5)
    require(sent["order_type"] in TYPES, 7)
    require(0 <= Decimal(sent["trigger_price"] or ZERO) <= LARGEST, 32)
    account_of(info["fee_recipient"] or sender)
    subaccount = own_subaccount(sender, info["subaccount_id"])
    require(len(info["cid"].encode()) <= 36, 98)
    require(0 < quantity <= LARGEST, 17)
    require(0 < price <= LARGEST, 16)
    return Order(
        market_id=full_id(sent["market_id"]),
        subaccount=subaccount,
        fee_recipient=info["fee_recipient"] or sender.lower(),
        type=sent["order_type"],
        price=price,
        quantity=quantity,
        unfilled=quantity,
        cid=info["cid"],
        trigger_price=sent["trigger_price"],
        expiration=int(sent["expiration_block"]),
    )


@lru_cache(maxsize=10_000)  # hashing takes most of the time, and most of these texts recur
def hash_text(text: str) -> bytes:
    return keccak(text.encode())


def hash_texts(*texts: str) -> bytes:
    return b"".join(map(hash_text, texts))


INFO = "OrderInfo(string SubaccountId,string FeeRecipient,string Price,string Quantity)"
ORDER = (
    "SpotOrder(string MarketId,OrderInfo OrderInfo,string Salt,"
    "string OrderType,string TriggerPrice)"
)
DOMAIN = (
    "EIP712Domain(string name,string version,uint256 chainId,"
    "address verifyingContract,bytes32 salt)"
)
DOMAIN_HASH = keccak(
    hash_texts(DOMAIN, "Injective Protocol", "2.0.0")
    + (888).to_bytes(32)
    + (b"\xcc" * 20).rjust(32, b"\0")
    + bytes(32)
)


def order_hash(sent: Json, subaccount: str, nonce: int) -> str:
    """orders.hash, which takes most fields as the message spells them"""
    info = sent["order_info"]
    fields = subaccount, info["fee_recipient"], info["price"], info["quantity"]
    members = (
        hash_texts(ORDER + INFO, sent["market_id"])
        + keccak(hash_texts(INFO, *fields))
        + hash_texts(str(nonce), chr(TYPES[sent["order_type"]]), sent["trigger_price"] or "")
    )
    return "0x" + keccak(b"\x19\x01" + DOMAIN_HASH + keccak(members)).hex()
