"""The batch auction of one market, and what each order gets from it (spec/spot.md)."""

from collections import defaultdict
from decimal import Decimal

from amounts import ZERO, as_text, halfway, positive_part, times
from identifiers import account_of, default_subaccount
from orders import Market, Order
from protocol import Json, as_base64

AUCTION_SUBACCOUNT = "0x" + "11" * 32  # collects the protocol's fees
NOBODY = "0x" + "00" * 20


class Auction:
    """Works out the result, in human units. It changes nothing in the chain."""

    def __init__(self, market: Market, orders: list[Order]):
        self.market = market
        self.buys = sorted((order for order in orders if order.is_buy), key=Order.priority)
        self.sells = sorted((order for order in orders if not order.is_buy), key=Order.priority)
        self.fills: dict[Order, Decimal] = defaultdict(Decimal)
        self.price = self.match()
        # The changes of the two balances, by denom and subaccount.
        self.available: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
        self.total: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
        self.settled = [o for o in self.buys + self.sells if not o.is_resting or o in self.fills]
        self.logs = {order: self.settle(order, self.fills[order]) for order in self.settled}

    def match(self) -> Decimal:
        """Fills the orders that meet, and returns the clearing price."""
        buys, sells = iter(self.buys), iter(self.sells)
        buy, sell = next(buys, None), next(sells, None)
        last_prices = None
        while buy and sell and buy.price >= sell.price:
            last_prices = buy.price, sell.price
            step = min(buy.unfilled - self.fills[buy], sell.unfilled - self.fills[sell])
            self.fills[buy] += step
            self.fills[sell] += step
            if self.fills[buy] == buy.unfilled:
                buy = next(buys, None)
            if self.fills[sell] == sell.unfilled:
                sell = next(sells, None)
        return self.clearing_price(*last_prices) if last_prices else ZERO

    def clearing_price(self, last_buy: Decimal, last_sell: Decimal) -> Decimal:
        """spot.auction-price"""
        resting = [[o.price for o in side if o.is_resting] for side in (self.buys, self.sells)]
        best = [prices[0] for prices in resting if prices]
        if not best:
            return halfway(last_buy, last_sell)
        mid = halfway(best[0], best[-1])
        return min(max(mid, last_sell), last_buy)

    def settle(self, order: Order, fill: Decimal) -> Json:
        """Settles the order's whole fill, and returns its trade log."""
        market, trader = self.market, order.subaccount
        notional = times(fill, self.price)
        recipient = account_of(order.fee_recipient) if order.fee_recipient else NOBODY

        # fees.split
        fee = times(notional, market.maker_rate if order.is_resting else market.taker_rate)
        to_relayer = abs(times(market.relayer_share, fee))
        to_auction = fee - to_relayer if fee >= 0 else fee
        paid = to_relayer + to_auction
        relayer = AUCTION_SUBACCOUNT if recipient == NOBODY else default_subaccount(recipient)
        self.receive(market.quote, relayer, to_relayer)
        self.receive(market.quote, AUCTION_SUBACCOUNT, to_auction)

        if order.is_buy:
            self.receive(market.base, trader, fill)
            self.total[market.quote, trader] -= notional + paid
            self.available[market.quote, trader] += self.refund(order, fill, paid)
        else:
            self.receive(market.quote, trader, notional - paid)
            self.total[market.base, trader] -= fill
        return {
            "quantity": as_text(fill),
            "price": as_text(self.price),
            "subaccount_id": as_base64(trader),
            "fee": as_text(to_auction if trader.startswith(recipient) else paid),
            "order_hash": as_base64(order.hash),
            "fee_recipient_address": as_base64(recipient),
            "cid": order.cid,
        }

    def refund(self, buy: Order, fill: Decimal, paid: Decimal) -> Decimal:
        """What a buy has held and no longer needs. Without fee discounts, one term is always 0."""
        maker_rate, taker_rate = positive_part(self.market.maker_rate), self.market.taker_rate
        gap = buy.price - self.price
        saved = times(fill, gap)
        if buy.is_resting:  # spot.settle-resting-buy
            return saved + times(maker_rate, saved) + positive_part(-paid)
        lower_hold = times(times(buy.unfilled - fill, buy.price), taker_rate - maker_rate)
        return saved + times(times(fill, taker_rate), gap) + lower_hold  # spot.settle-incoming-buy

    def receive(self, denom: str, subaccount: str, amount: Decimal) -> None:
        self.available[denom, subaccount] += amount
        self.total[denom, subaccount] += amount
