// Steps in one spot market: deposit, withdraw, transfer, place, match and cancel.
//
// Three owners trade. The last does so from its default subaccount, and relays every order. The
// book has room for one order a side.
#pragma once

#include <array>

#include "proofs/bounded/run.h"
#include "proofs/theorems/refunds.h"

namespace dexspec::proofs::spot {

inline constexpr int owners = 3;
inline constexpr int default_owner = owners - 1;
inline constexpr int decimals = 6;

enum Action : std::uint8_t {
  deposit,
  withdraw,
  transfer,
  buy,
  sell,
  cancel_buy,
  cancel_sell,
  actions
};
enum Token : std::uint8_t { base, quote, tokens };

/// The fields of `Deposit`.
struct Funds {
  Symbol available_balance;
  Symbol total_balance;
};

/// Where the coins of one token are, in chain units.
struct Books {
  std::array<Symbol, owners> bank;
  std::array<Funds, owners> deposits;
  Symbol auction;   ///< The deposit of the auction subaccount.
  Symbol exchange;  ///< The bank balance of the exchange's own account.
};

/// There is no order if `unfilled` is zero.
struct RestingOrder {
  Symbol owner;
  Symbol price;
  Symbol unfilled;
};

struct State {
  std::array<Books, tokens> books;
  RestingOrder bid;
  RestingOrder ask;
  Symbol dust;  ///< The units by which the steps so far may have put a hold off.

  std::vector<Symbol*> fields();
};

struct Rates {
  Symbol maker;
  Symbol taker;
  Symbol relayer_share;
};

struct Step {
  Symbol action;
  Symbol owner;
  Symbol recipient;  ///< Of a transfer.
  Symbol token;
  Symbol coins;
  Symbol price;
  Symbol quantity;
};

struct Run {
  Rates rates;
  std::vector<Stage<State, Step>> stages;
};

/// It starts with an empty book, and any bank balances and whole deposits.
Run any_run(Statement& given, int depth);

/// The step's order as a buy that meets the ask, and the bid as the step's sell meets it.
FilledBuy incoming_buy(const State& state, const Step& step, const Rates& rates);
FilledBuy resting_buy(const State& state, const Step& step, const Rates& rates);

Symbol to_chain(const Symbol& amount);

}  // namespace dexspec::proofs::spot
