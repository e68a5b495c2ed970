"""The bank and the deposits, with MsgDeposit and MsgWithdraw (spec/accounts.md)."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

from amounts import ZERO, as_text
from identifiers import account_of, full_id, is_default, module_address, own_subaccount, owner_of
from protocol import Action, Chain, Handler, Json, as_base64, changed, require

EXCHANGE = module_address("exchange")  # holds the coins behind all deposits
BLOCKED = {
    module_address(name)
    for name in ("auction", "fee_collector", "mint", "bonded_tokens_pool", "not_bonded_tokens_pool")
    + ("transfer", "feeibc", "interchainaccounts", "permissions", "txfees", "wasm", "erc20")
    + ("hyperlane", "warp")
}


class Deposit(NamedTuple):
    available: Decimal = ZERO
    total: Decimal = ZERO

    def as_json(self) -> Json:
        return {"available_balance": as_text(self.available), "total_balance": as_text(self.total)}


class Accounts(Chain):
    def __init__(self, genesis: Json):
        super().__init__(genesis)
        self.bank = {(module_address("bonded_tokens_pool"), "inj"): 10**18}  # the validator's stake
        pool = (module_address("distribution"), genesis.get("community_pool", {}))
        for address, coins in [*genesis.get("bank", {}).items(), pool]:
            for denom, amount in coins.items():
                self.add_coins(address, denom, int(amount))
        self.denoms = {denom for _, denom in self.bank}
        self.deposits: dict[tuple[str, str], Deposit] = {}
        self.written: set[tuple[str, str]] = set()  # the deposits that this block has written
        for balance in genesis.get("exchange", {}).get("balances", []):
            amounts = (Decimal(balance["deposits"][f"{name}_balance"]) for name in Deposit._fields)
            self.write(balance["subaccount_id"], balance["denom"], *amounts)

    def handlers(self) -> dict[str, Handler]:
        return {"MsgDeposit": self.deposit, "MsgWithdraw": self.withdraw}

    def deposit(self, message: Json) -> Action:
        sender, denom, amount = sender_and_coin(message)
        text = message["subaccount_id"]
        target = full_id(text) or own_subaccount(sender, text)
        require(not is_default(target), 10)

        def act() -> Json:
            require(denom in self.denoms, 10, "sdk")
            require(self.send(sender, EXCHANGE, denom, amount), 5, "sdk")
            self.change(target, denom, Decimal(amount), Decimal(amount))
            route = {"src_address": message["sender"], "subaccount_id": as_base64(target)}
            self.emit("EventSubaccountDeposit", amount=message["amount"], **route)
            return {}

        return act

    def withdraw(self, message: Json) -> Action:
        sender, denom, amount = sender_and_coin(message)
        source = own_subaccount(sender, message["subaccount_id"])
        require(not is_default(source), 10)

        def act() -> Json:
            require(denom in self.denoms, 10, "sdk")
            self.debit(source, denom, amount)
            require(self.send(EXCHANGE, sender, denom, amount), 5, "sdk")
            route = {"subaccount_id": as_base64(source), "dst_address": message["sender"]}
            self.emit("EventSubaccountWithdraw", amount=message["amount"], **route)
            return {}

        return act

    def debit(self, subaccount: str, denom: str, amount: int) -> None:
        require(min(self.deposit_of(subaccount, denom)) >= amount, 6)
        self.change(subaccount, denom, Decimal(-amount), Decimal(-amount))

    def hold(self, subaccount: str, denom: str, amount: Decimal) -> None:
        """accounts.hold"""
        coins = math.ceil(amount) if is_default(subaccount) else 0
        if is_default(subaccount):
            require(self.send(owner_of(subaccount), EXCHANGE, denom, coins), 95)
        elif amount:
            require(self.deposit_of(subaccount, denom).available >= amount, 6)
        self.change(subaccount, denom, coins - amount, Decimal(coins))

    def change(self, subaccount: str, denom: str, available: Decimal, total: Decimal) -> None:
        """Adds to both balances, and squares a default subaccount with the bank."""
        if not available and not total:
            return
        self.write(subaccount, denom, available, total)
        if not is_default(subaccount):
            return
        owner, deposit = owner_of(subaccount), self.deposit_of(subaccount, denom)
        coins = Decimal(math.floor(min(deposit)))
        if coins > 0:  # accounts.return-to-bank
            self.write(subaccount, denom, -coins, -coins)
            if owner not in BLOCKED:
                self.send(EXCHANGE, owner, denom, int(coins))
        elif coins < 0 and deposit.available < 1 and self.send(owner, EXCHANGE, denom, int(-coins)):
            self.write(subaccount, denom, -coins, -coins)  # accounts.take-from-bank

    def deposit_of(self, subaccount: str, denom: str) -> Deposit:
        return self.deposits.get((subaccount, denom), Deposit())

    def write(self, subaccount: str, denom: str, available: Decimal, total: Decimal) -> None:
        old = self.deposit_of(subaccount, denom)
        self.deposits[subaccount, denom] = Deposit(old.available + available, old.total + total)
        self.written.add((subaccount, denom))
        if not any(self.deposits[subaccount, denom]):
            del self.deposits[subaccount, denom]

    def send(self, source: str, target: str, denom: str, amount: int) -> bool:
        """Moves coins in the bank, if the source has them."""
        if self.bank.get((source, denom), 0) < amount:
            return False
        self.add_coins(source, denom, -amount)
        self.add_coins(target, denom, amount)
        return True

    def add_coins(self, address: str, denom: str, amount: int) -> None:
        if balance := self.bank.pop((address, denom), 0) + amount:
            self.bank[address, denom] = balance

    def end_block(self) -> None:
        """blocks.deposit-event"""
        by_denom: dict[str, list[Json]] = {}
        for subaccount, denom in sorted(self.written):
            record = self.deposit_of(subaccount, denom).as_json()
            update = {"subaccount_id": as_base64(subaccount), "deposit": record}
            by_denom.setdefault(denom, []).append(update)
        self.written = set()
        if updates := [{"denom": denom, "deposits": listed} for denom, listed in by_denom.items()]:
            self.emit("EventBatchDepositUpdate", deposit_updates=updates)

    def changes(self, before: Json) -> Json:
        state: Json = {}
        for key in changed(before.get("bank", {}), self.bank):
            state["bank/" + "/".join(key)] = str(self.bank[key]) if key in self.bank else None
        for key in changed(before.get("deposits", {}), self.deposits):
            deposit = self.deposits.get(key)
            state["balances/" + "/".join(key)] = deposit.as_json() if deposit else None
        return state


def sender_and_coin(message: Json) -> tuple[str, str, int]:
    """accounts.form, up to the subaccounts"""
    account_of(message["sender"])
    denom, amount = message["amount"]["denom"], int(message["amount"]["amount"] or 0)
    require(re.fullmatch(r"[a-zA-Z][a-zA-Z0-9/:._-]{2,127}", denom) and amount > 0, 10, "sdk")
    return message["sender"].lower(), denom, amount
