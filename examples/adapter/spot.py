"""An adapter for a spot exchange: deposits, withdrawals, limit orders and cancels.

README.md, one folder up, has the commands that test it.
"""

from datetime import datetime, timedelta
from decimal import Decimal

from accounts import Accounts
from amounts import ZERO, as_text, times
from auction import Auction
from identifiers import account_of, full_id, own_subaccount
from orders import Order, order_hash, read_market, read_new_order, read_resting_order
from protocol import Action, Handler, Json, Refusal, Unsupported, as_base64, changed, require, serve


class Spot(Accounts):
    def __init__(self, genesis: Json):
        super().__init__(genesis)
        exchange = genesis.get("exchange", {})
        for name in ("fee_discount_schedule", "spot_market_ids_scheduled_to_force_close"):
            if exchange.get(name):
                raise Unsupported(f"a genesis with {name}")
        self.markets = {m["market_id"]: read_market(m) for m in exchange.get("spot_markets", [])}
        self.nonces: dict[str, int] = {
            entry["subaccount_id"]: entry["subaccount_trade_nonce"]["nonce"]
            for entry in exchange.get("subaccount_trade_nonces", [])
        }
        self.sequences: dict[str, int] = {
            entry["market_id"]: int(entry["sequence"])
            for entry in exchange.get("orderbook_sequences", [])
        }
        self.params: Json = exchange.get("params", {})
        self.post_only_until = int(self.params.get("post_only_mode_height_threshold", 0))
        self.time: datetime | None = None

        self.orders: dict[str, Order] = {}  # resting and incoming, by hash
        self.expiries: list[Order] = []
        self.changed_levels: set[tuple[str, bool, Decimal]] = set()  # market, is_buy, price
        for book in exchange.get("spot_orderbook", []):
            for record in book.get("orders", []):
                self.rest(read_resting_order(book["market_id"], record))

    def handlers(self) -> dict[str, Handler]:
        return super().handlers() | {
            "MsgCreateSpotLimitOrder": self.create_order,
            "MsgCancelSpotOrder": self.cancel_order,
        }

    # Placing

    def create_order(self, message: Json) -> Action:
        order = read_new_order(message["sender"], message["order"])
        return lambda: self.place(order, message["order"])

    def place(self, order: Order, sent: Json) -> Json:
        """spot.limit-order"""
        self.admit(order)
        order = order._replace(is_resting=order.type.endswith("_PO"))
        self.hold(order.subaccount, *order.held(self.markets[order.market_id]))
        self.nonces[order.subaccount] = nonce = (self.nonces.get(order.subaccount, 0) + 1) % 2**32
        order = order._replace(hash=order_hash(sent, order.subaccount, nonce))
        if order.is_resting:
            self.announce(order.market_id, [self.rest(order)])
        else:
            self.orders[order.hash] = order
        return {"order_hash": order.hash, "cid": order.cid}

    def admit(self, order: Order) -> None:
        """spot.admission"""
        require(order.market_id in self.markets, 2)
        market = self.markets[order.market_id]
        require(market.status == "Active", 2)
        require(order.price % market.price_tick == 0, 16)
        require(order.quantity % market.quantity_tick == 0, 17)
        require(times(order.quantity, order.price) >= market.min_notional, 100)
        require(order.expiration == 0 or order.expiration > self.height, 107)
        if order.type.endswith("_PO") or self.post_only_until > self.height:
            require(not self.crosses(order), 59)
        require(not self.with_cid(order.subaccount, order.cid), 97)

    def crosses(self, order: Order) -> bool:
        return any(
            order.price >= other.price if order.is_buy else order.price <= other.price
            for other in self.book(order.market_id)
            if other.is_resting and other.is_buy != order.is_buy
        )

    def book(self, market_id: str) -> list[Order]:
        return [order for order in self.orders.values() if order.market_id == market_id]

    def with_cid(self, subaccount: str, cid: str) -> Order | None:
        orders = self.orders.values() if cid else ()
        return next((o for o in orders if o.cid == cid and o.subaccount == subaccount), None)

    def rest(self, order: Order) -> Order:
        """orders.rest"""
        order = order._replace(is_resting=True)
        self.store(order)
        if order.expiration:
            self.expiries.append(order)
        return order

    def store(self, order: Order) -> None:
        self.orders[order.hash] = order
        if not order.unfilled:
            del self.orders[order.hash]
        if order.is_resting:
            self.changed_levels.add((order.market_id, order.is_buy, order.price))

    def announce(self, market_id: str, orders: list[Order]) -> None:
        buys = [order.as_json() for order in orders if order.is_buy]
        sells = [order.as_json() for order in orders if not order.is_buy]
        self.emit("EventNewSpotOrders", market_id=market_id, buy_orders=buys, sell_orders=sells)

    # Cancelling

    def cancel_order(self, message: Json) -> Action:
        """orders.cancel-form"""
        account_of(message["sender"])
        market_id, hash, cid = full_id(message["market_id"]), message["order_hash"], message["cid"]
        require(market_id, 5)
        subaccount = own_subaccount(message["sender"], message["subaccount_id"])
        require(hash or cid, 9)
        require(len(cid.encode()) <= 36, 98)
        require(not hash or full_id(hash), 9)
        return lambda: self.cancel(market_id, subaccount, full_id(hash), cid)

    def cancel(self, market_id: str, subaccount: str, hash: str, cid: str) -> Json:
        """orders.cancel, spot.cancel and spot.refund"""
        order = self.with_cid(subaccount, cid) if cid else self.orders.get(hash)
        require(order or not cid, 4)
        require(market_id in self.markets, 2)
        if not order or (order.market_id, order.subaccount) != (market_id, subaccount):
            raise Refusal(19, "exchange")
        denom, held = order.held(self.markets[market_id])
        self.change(subaccount, denom, held, ZERO)
        self.store(order._replace(unfilled=ZERO))
        self.emit("EventCancelSpotOrder", market_id=market_id, order=order.as_json())
        return {}

    # The start of a block

    def begin_block(self, time: str) -> None:
        super().begin_block(time)
        self.notice_downtime(datetime.fromisoformat(time))
        due = [order for order in self.expiries if order.expiration == self.height]
        self.expiries = [order for order in self.expiries if order.expiration > self.height]
        for order in sorted(due, key=lambda order: (order.market_id, order.hash)):
            self.expire(order)

    def notice_downtime(self, time: datetime) -> None:
        """blocks.downtime"""
        name = self.params.get("min_post_only_mode_downtime_duration", "DURATION_10M")
        count, unit = Decimal(name.removeprefix("DURATION_")[:-1].replace("_", ".")), name[-1]
        downtime = timedelta(seconds=int(count * {"S": 1, "M": 60, "H": 3600}[unit]))
        if self.time and time - self.time >= downtime and self.post_only_until <= self.height:
            blocks = self.params.get("post_only_mode_blocks_amount_after_downtime", 1000)
            self.post_only_until = self.height + int(blocks)
        self.time = time

    def expire(self, order: Order) -> None:
        """orders.expire"""
        try:
            self.cancel(order.market_id, order.subaccount, order.hash, order.cid)
        except Refusal:
            self.emit(
                "EventOrderCancelFail",
                market_id=order.market_id,
                subaccount_id=order.subaccount,
                order_hash=order.hash,
                cid=order.cid,
                description="the order is gone",
            )

    # The end of a block

    def end_block(self) -> None:
        for market_id in sorted({o.market_id for o in self.orders.values() if not o.is_resting}):
            self.commit(market_id, Auction(self.markets[market_id], self.book(market_id)))
        super().end_block()
        if changed_markets := sorted({market_id for market_id, _, _ in self.changed_levels}):
            updates = [self.book_update(market_id) for market_id in changed_markets]
            self.emit("EventOrderbookUpdate", spot_updates=updates, derivative_updates=[])
        self.changed_levels = set()

    def commit(self, market_id: str, auction: Auction) -> None:
        market = auction.market
        for key in sorted(auction.total, key=lambda key: (key[0] != market.base, key[1])):
            denom, subaccount = key  # fees.post-deposits
            changes = auction.available[key], auction.total[key]
            self.change(subaccount, denom, *(market.chain_units(denom, x) for x in changes))

        newly_resting = []
        for order in auction.settled:
            left = order._replace(unfilled=order.unfilled - auction.fills[order])
            if left.unfilled and not left.is_resting:
                newly_resting.append(self.rest(left))
            else:
                self.store(left)
        if newly_resting:
            self.announce(market_id, newly_resting)
        self.report_trades(market_id, auction)

    def report_trades(self, market_id: str, auction: Auction) -> None:
        for is_resting, kind in ((True, "LimitMatchRestingOrder"), (False, "LimitMatchNewOrder")):
            filled = [o for o in auction.settled if auction.fills[o] and o.is_resting == is_resting]
            for is_buy in (True, False):
                if trades := [auction.logs[order] for order in filled if order.is_buy == is_buy]:
                    fields = {"market_id": market_id, "is_buy": is_buy, "executionType": kind}
                    self.emit("EventBatchSpotExecution", trades=trades, **fields)

    def book_update(self, market_id: str) -> Json:
        """blocks.orderbook-event"""
        self.sequences[market_id] = self.sequences.get(market_id, 0) + 1
        orderbook: Json = {"market_id": as_base64(market_id), "buy_levels": [], "sell_levels": []}
        book = self.book(market_id)
        for _, is_buy, price in sorted(key for key in self.changed_levels if key[0] == market_id):
            unfilled = [o.unfilled for o in book if o.price == price and o.is_buy == is_buy]
            level = {"p": as_text(price), "q": as_text(sum(unfilled, ZERO))}
            orderbook["buy_levels" if is_buy else "sell_levels"].append(level)
        return {"seq": str(self.sequences[market_id]), "orderbook": orderbook}

    def changes(self, before: Json) -> Json:
        state, old = super().changes(before), before.get("orders", {})
        for hash in changed(old, self.orders):
            order = self.orders.get(hash)
            state[(order or old[hash]).key()] = order.as_json() if order else None
        return state


if __name__ == "__main__":
    serve(Spot)
