#include "invariants/audit.h"

#include <algorithm>

#include "invariants/judge.h"
#include "invariants/oracle.h"
#include "invariants/plain_block.h"
#include "spec/chain.h"

namespace dexspec::invariants {
namespace {

/// As in an import, a later record replaces an earlier one with the same key.
void import_exchange(Snapshot& state, ExchangeGenesis genesis) {
  for (auto& market : genesis.spot_markets) state.spot_markets[market.market_id] = market;
  for (auto& market : genesis.derivative_markets) {
    state.derivative_markets[market.market_id] = market;
  }
  for (auto& market : genesis.binary_options_markets) {
    state.binary_options_markets[market.market_id] = market;
  }
  const auto import_orders = [](auto& rows, auto& books) {
    for (auto& book : books) {
      const Side side = book.isBuySide ? Side::buy : Side::sell;
      for (auto& order : book.orders) {
        const OrderKey key{book.market_id, side, order.order_hash};
        rows[key] = std::move(order);
      }
    }
  };
  import_orders(state.spot_orderbook, genesis.spot_orderbook);
  import_orders(state.derivative_orderbook, genesis.derivative_orderbook);
  for (auto& book : genesis.conditional_derivative_orderbooks) {
    state.conditional_derivative_orderbooks[book.market_id] = book;
  }
  for (auto& entry : genesis.balances) {
    state.balances.insert_or_assign(state.balances.end(),
                                    {entry.subaccount_id, std::move(entry.denom)}, entry.deposits);
  }
  for (auto& entry : genesis.positions) {
    state.positions[{entry.market_id, entry.subaccount_id}] = entry.position;
  }
  for (auto& entry : genesis.subaccount_trade_nonces) {
    state.subaccount_trade_nonces[entry.subaccount_id] = entry.subaccount_trade_nonce;
  }
  for (auto& entry : genesis.expiry_futures_market_info_state) {
    state.expiry_futures_market_info_state[entry.market_id] = entry.market_info;
  }
  for (auto& entry : genesis.perpetual_market_funding_state) {
    state.perpetual_market_funding_state[entry.market_id] = entry.funding;
  }
  for (auto& entry : genesis.historical_trade_records) {
    state.historical_trade_records[entry.market_id] = std::move(entry.latest_trade_records);
  }
  for (auto& entry : genesis.market_volumes) state.market_volumes[entry.market_id] = entry.volume;
  for (auto& entry : genesis.subaccount_volumes) {
    for (auto& volume : entry.market_volumes) {
      state.subaccount_volumes[{entry.subaccount_id, volume.market_id}] = volume.volume;
    }
  }
  for (auto& entry : genesis.grant_authorizations) {
    state.grant_authorizations[entry.granter] = entry;
  }
  for (auto& entry : genesis.active_grants) state.active_grants[entry.grantee] = entry.active_grant;
  for (auto& entry : genesis.subaccount_risk_profiles) {
    state.subaccount_risk_profiles[entry.subaccount_id] = entry.risk_profile;
  }
}

void import_insurance(Snapshot& state, const Export& exported) {
  for (const auto& fund : exported.insurance_funds) state.insurance_funds[fund.market_id] = fund;
  for (const auto& [address, coin] : exported.vouchers) {
    state.insurance_vouchers[{address, coin.denom}] = coin.amount;
  }
  for (const auto& failed : exported.failed_redemptions) {
    state.failed_redemptions[failed.id] = failed.schedule;
  }
}

/// The tables that the claims about one state read, as changes from an empty state.
StateChanges all_rows(const Snapshot& state) {
  StateChanges changes;
  const auto list = [](auto& changed, const auto& rows) {
    changed.assign(rows.begin(), rows.end());
  };
  list(changes.spot_markets, state.spot_markets);
  list(changes.derivative_markets, state.derivative_markets);
  list(changes.binary_options_markets, state.binary_options_markets);
  list(changes.spot_orderbook, state.spot_orderbook);
  list(changes.derivative_orderbook, state.derivative_orderbook);
  list(changes.conditional_derivative_orderbooks, state.conditional_derivative_orderbooks);
  list(changes.balances, state.balances);
  list(changes.positions, state.positions);
  list(changes.market_volumes, state.market_volumes);
  list(changes.subaccount_volumes, state.subaccount_volumes);
  list(changes.grant_authorizations, state.grant_authorizations);
  list(changes.active_grants, state.active_grants);
  list(changes.bank, state.bank);
  list(changes.community_pool, state.community_pool);
  list(changes.insurance_funds, state.insurance_funds);
  list(changes.insurance_vouchers, state.insurance_vouchers);
  list(changes.failed_redemptions, state.failed_redemptions);
  list(changes.subaccount_risk_profiles, state.subaccount_risk_profiles);
  return changes;
}

/// A bound with a quotient in it has more places than any amount.
Exact rounded_up(const Exact& bound) {
  return ceiling(bound.shifted(decimal_places)).shifted(-decimal_places);
}

std::vector<DenomBooks> books_of(const Snapshot& state, const Ledger& ledger) {
  std::map<Denom, Exact> deposits;
  std::map<Denom, Exact> positions;
  for (const auto& [key, deposit] : state.balances) deposits[key.denom] += deposit.total_balance;
  for (const auto& [id, move] : ledger.moves) {
    positions[move.market->quote] += move.after.worth;
    deposits[move.market->quote];
  }
  for (const auto& [key, amount] : state.bank) {
    if (key.address == modules().exchange) deposits[key.denom];
  }
  std::vector<DenomBooks> books;
  for (const auto& [denom, deposited] : deposits) {
    const Exact coins = row(state.bank, {modules().exchange, denom});
    books.push_back({.denom = denom,
                     .coins = coins.text(),
                     .deposits = deposited.text(),
                     .positions = row(positions, denom).text(),
                     .surplus = (coins - deposited - row(positions, denom)).text(),
                     .dust = rounded_up(row(ledger.widest_dust, denom)).text()});
  }
  return books;
}

/// A market without decimals trades in chain units, which says nothing of its tokens.
std::map<Denom, int> decimals_of(const Snapshot& state) {
  std::map<Denom, std::set<int>> stated;
  for (const auto& [id, market] : state.markets) {
    if (market.base_decimals > 0) stated[market.base].insert(market.base_decimals);
    if (market.quote_decimals > 0) stated[market.quote].insert(market.quote_decimals);
  }
  std::map<Denom, int> agreed;
  for (const auto& [denom, values] : stated) {
    if (values.size() == 1) agreed[denom] = *values.begin();
  }
  return agreed;
}

/// In ascending order.
std::vector<SubaccountId> in_cross_margin(const Snapshot& state) {
  std::vector<SubaccountId> subaccounts;
  for (const auto& [subaccount, profile] : state.subaccount_risk_profiles) {
    const bool is_isolated = profile.mode == RiskMode::RISK_MODE_UNSPECIFIED ||
                             profile.mode == RiskMode::RISK_MODE_ISOLATED;
    if (!is_isolated) subaccounts.push_back(subaccount);
  }
  return subaccounts;
}

/// In cross margin mode an order holds nothing, and a fill takes its margin from a deposit that
/// may go below 0. So these claims can fail on the other subaccounts, but cannot pass.
void leave_out_cross_margin(Audit& audit) {
  if (audit.cross_margin_subaccounts.empty()) return;
  std::set<std::string> deposits;
  for (const SubaccountId& subaccount : audit.cross_margin_subaccounts) {
    deposits.insert(about(BalanceKey{subaccount, ""}).key);
  }
  const std::size_t size_without_denom = deposits.begin()->size();
  for (const std::string claim : {"available_within_total", "holds_match_orders"}) {
    std::erase_if(audit.violations, [&](const Violation& violation) {
      return violation.invariant == claim &&
             deposits.contains(violation.key.substr(0, size_without_denom));
    });
    if (std::ranges::count(audit.violations, claim, &Violation::invariant) > 0 ||
        std::ranges::count(audit.not_checked, claim, &NotChecked::invariant) > 0) {
      continue;
    }
    audit.not_checked.push_back(
        {claim, "cross margin mode is out of scope; no other subaccount breaks it"});
  }
}

Integer as_integer(const Exact& number) { return parse_integer(number.text()).value_or(0); }

}  // namespace

Audit audit(Export state, const RuleSet& rules) {
  const DialectScope scope{{rules.release, state.chain}};
  Snapshot after;
  import_exchange(after, std::move(state.exchange));
  import_insurance(after, state);
  after.bank = std::move(state.bank);
  after.community_pool = std::move(state.community_pool);
  const StateChanges changes = all_rows(after);
  after.summarize_markets(changes);

  const Snapshot before;
  const Activity activity;
  const Transition transition{before, after, changes, activity, true};
  Ledger ledger;
  ledger.advance(transition);
  const std::map<Denom, Exact> supply{state.supply.begin(), state.supply.end()};
  Judge judge;
  const Block block;
  const BlockResult nothing;
  Violations violations =
      judge.examine({transition, block, nothing, Traffic{block, nothing, PendingProposals{}},
                     Oracle{}, ledger, rules, 0, supply});
  Audit result{.violations = std::move(violations),
               .not_checked = judge.not_checked("it is about a block and an export has none"),
               .books = books_of(after, ledger),
               .coarse_dust = coarse_dust_of(ledger),
               .decimals = decimals_of(after),
               .cross_margin_subaccounts = in_cross_margin(after)};
  leave_out_cross_margin(result);
  return result;
}

Export export_of(const Genesis& genesis) {
  std::map<BankKey, Exact> bank;
  for (const auto& [address, coins] : genesis.bank) {
    for (const auto& [denom, amount] : coins) bank[{address, denom}] += amount;
  }
  Export state{.exchange = genesis.exchange,
               .insurance_funds = genesis.insurance.insurance_funds,
               .vouchers = genesis.insurance.vouchers,
               .failed_redemptions = genesis.insurance.failed_redemption_schedules,
               .chain = genesis.chain};
  for (const auto& [denom, amount] : genesis.community_pool) {
    bank[{modules().distribution, denom}] += amount;
    state.community_pool[denom] = parse_decimal(to_string(amount)).value_or(0);
  }
  bank[{well_known(bonded_tokens_pool_module), genesis.chain.denom}] += validator_stake;

  std::map<Denom, Exact> supply;
  for (const auto& [key, amount] : bank) {
    state.bank[key] = as_integer(amount);
    supply[key.denom] += amount;
  }
  for (const auto& [denom, amount] : supply) state.supply[denom] = as_integer(amount);
  return state;
}

}  // namespace dexspec::invariants
