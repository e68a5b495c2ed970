#include "engine/transactions.h"

#include "engine/handlers.h"
#include "engine/markets/markets.h"
#include "engine/orders/checks.h"
#include "engine/orders/placement.h"
#include "spec/chain.h"
#include "spec/implementation.h"

namespace dexspec::engine {
namespace {

/// Enough orders to keep the hashing lanes full, and few enough to be in the cache when they run.
constexpr std::size_t forecast_size = 64;

template <class Kind>
constexpr bool is_authority_message = requires(Kind kind) { kind.proposal; };

template <class Kind>
void validate_kind(Chain& chain, const Kind& kind) {
  if constexpr (is_authority_message<Kind>) {
    checked_party(chain, kind.sender, error::unregistered);
    if (!kind.proposal) panic("the message has no proposal");
    validate(chain, *kind.proposal);
  } else if constexpr (requires { validate(chain, kind); }) {
    validate(chain, kind);
  }
}

void validate_kind(Chain&, const MsgSetDelegationTransferReceivers&) {
  refuse(error::retired_message);
}

template <class Kind>
Response execute_kind(Chain& chain, const Kind& kind) {
  if constexpr (is_authority_message<Kind>) {
    if (kind.sender == spelt_here(gov_module)) return execute_kind(chain, *kind.proposal);
    if constexpr (std::is_same_v<Kind, AuthorityMessage<MarketForcedSettlementProposal>>) {
      if (chain.rules.admins_force_settlement && is_exchange_admin(chain, kind.sender)) {
        settle_as_admin(chain, *kind.proposal);
        return EmptyResponse{};
      }
    }
    refuse(error::sdk::unauthorized);
  } else if constexpr (!requires { execute(chain, kind); }) {
    static_assert(std::is_same_v<Kind, MsgReclaimLockedFunds> ||
                  std::is_same_v<Kind, MsgSetDelegationTransferReceivers>);
    throw std::logic_error{"the stateless checks let no such message pass"};
  } else if constexpr (std::is_void_v<decltype(execute(chain, kind))>) {
    execute(chain, kind);
    return EmptyResponse{};
  } else {
    return execute(chain, kind);
  }
}

Response execute_kind(Chain& chain, const MsgExecLegacyContent& message) {
  require(message.authority == spelt_here(gov_module), error::gov::wrong_signer);
  if (!message.content) panic("the message has no content");
  const auto run = [&](const auto& proposal) {
    validate_kind(chain, proposal);
    execute_kind(chain, proposal);
  };
  require(!refusal_of([&] { std::visit(run, *message.content); }), error::gov::bad_content);
  return EmptyResponse{};
}

template <class Kind>
const std::string& signer_of(const Kind& kind) {
  if constexpr (requires { kind.sender; }) {
    return kind.sender;
  } else if constexpr (requires { kind.authority; }) {
    return kind.authority;
  } else if constexpr (requires { kind.admin; }) {
    return kind.admin;
  } else if constexpr (requires { kind.from_address; }) {
    return kind.from_address;
  } else if constexpr (requires { kind.depositor; }) {
    return kind.depositor;
  } else if constexpr (requires { kind.delegator_address; }) {
    return kind.delegator_address;
  } else {
    throw Unsupported{"a proposal within a proposal"};
  }
}

/// Adds the ids of the markets that a proposal keeps from being launched at once.
template <class Kind>
void add_blocked_launches(const Chain& chain, const Kind& kind, std::vector<MarketId>& ids) {
  const auto add = [&](const auto& part) { add_blocked_launches(chain, part, ids); };
  if constexpr (std::is_same_v<Kind, MsgExecLegacyContent>) {
    std::visit(add, *kind.content);
  } else if constexpr (requires { launched_id(kind); }) {
    ids.push_back(launched_id(kind));
  } else if constexpr (is_authority_message<Kind>) {
    if (chain.rules.any_proposal_blocks_launch) add(*kind.proposal);
  } else if constexpr (std::is_same_v<Kind, BatchExchangeModificationProposal>) {
    if (!chain.rules.any_proposal_blocks_launch) return;
    for (const auto& part : kind.spot_market_launch_proposals) add(part);
    for (const auto& part : kind.perpetual_market_launch_proposals) add(part);
    for (const auto& part : kind.expiry_futures_market_launch_proposals) add(part);
    for (const auto& part : kind.binary_options_market_launch_proposals) add(part);
  }
}

bool has_route(const Message& message) {
  return !std::holds_alternative<MsgReclaimLockedFunds>(message.body);
}

void check_proposed(Chain& chain, const Message& message) {
  const auto validate_bare = [&]<class Kind>(const Kind& kind) {
    validate_kind(chain, kind);
    if constexpr (requires { validate_relay(chain, kind); }) validate_relay(chain, kind);
    if constexpr (std::is_same_v<Kind, MsgRelayPythPrices> ||
                  std::is_same_v<Kind, MsgExecLegacyContent>) {
      checked_party(chain, signer_of(kind));
    }
  };
  require(!refusal_of([&] { std::visit(validate_bare, message.body); }), error::gov::bad_message);
  const std::string& signer = std::visit(
      [](const auto& kind) -> const std::string& { return signer_of(kind); }, message.body);
  require(checked_party(chain, signer, error::unregistered).account ==
              &chain.registry.module_account(gov_module),
          error::gov::wrong_signer);
  require(has_route(message), error::gov::unroutable_message);
  if (const auto* const legacy = std::get_if<MsgExecLegacyContent>(&message.body)) {
    if (!legacy->content) panic("the message has no content");
    const Attempt trial{chain};
    require(!refusal_of([&] { execute_kind(chain, *legacy); }), error::gov::bad_content);
  }
}

Response execute_kind(Chain& chain, const MsgSubmitProposal& submission) {
  require(!submission.messages.empty(), error::gov::no_messages);
  PendingProposal pending{chain.height, std::make_shared<MsgSubmitProposal>(submission)};
  for (const Message& message : submission.messages) {
    check_proposed(chain, message);
    std::visit(
        [&](const auto& kind) { add_blocked_launches(chain, kind, pending.blocked_launches); },
        message.body);
  }
  const std::uint64_t id = chain.journal.edit(chain.next_proposal_id)++;
  chain.proposals.set(id, pending);
  return ProposalResponse{id};
}

void validate_message(Chain& chain, const Message& message) {
  std::visit([&](const auto& kind) { validate_kind(chain, kind); }, message.body);
}

Response execute_message(Chain& chain, const Message& message) {
  return std::visit([&](const auto& kind) { return execute_kind(chain, kind); }, message.body);
}

/// The node has not registered two of the protocol's types.
bool is_decodable(const Chain& chain, const Message& message) {
  if (const auto* submission = std::get_if<MsgSubmitProposal>(&message.body)) {
    return std::ranges::all_of(submission->messages,
                               [&](const Message& inner) { return is_decodable(chain, inner); });
  }
  if (const auto* legacy = std::get_if<MsgExecLegacyContent>(&message.body)) {
    return !legacy->content || !std::holds_alternative<DenomMinNotionalProposal>(*legacy->content);
  }
  return has_route(message) || chain.rules.reclaim_is_unrouted;
}

std::optional<Error> stateless_error(Chain& chain, const Transaction& tx) {
  return atomically(chain, [&] {
    for (const Message& message : tx) require(is_decodable(chain, message), error::unregistered);
    for (const Message& message : tx) validate_message(chain, message);
    for (const Message& message : tx) require(has_route(message), error::sdk::unknown_request);
  });
}

/// Drafts the orders of a message, in the order in which they will run.
template <class Kind>
void forecast_orders(Chain& chain, const Kind& kind) {
  [[maybe_unused]] const auto add = [&](const auto& sender, const auto& orders, bool is_market) {
    const Party& party = chain.registry.party(sender);
    for (const auto& order : orders) {
      forecast(chain, &order, draft_order(chain, party, order, is_market));
    }
  };
  if constexpr (requires { kind.order.market_id; }) {
    add(kind.sender, std::span{&kind.order, 1}, Kind::type.ends_with("MarketOrder"));
  } else if constexpr (requires { kind.orders; }) {
    add(kind.sender, kind.orders, false);
  } else if constexpr (std::is_same_v<Kind, MsgBatchUpdateOrders>) {
    add(kind.sender, kind.spot_market_orders_to_create, true);
    add(kind.sender, kind.spot_orders_to_create, false);
    add(kind.sender, kind.derivative_market_orders_to_create, true);
    add(kind.sender, kind.derivative_orders_to_create, false);
    add(kind.sender, kind.binary_options_market_orders_to_create, true);
    add(kind.sender, kind.binary_options_orders_to_create, false);
  }
}

void report_failure(TransactionResult& result, const Error& error) {
  result = {error.code, std::string{error.codespace}, describe(error)};
}

void run_transaction(Chain& chain, const Transaction& tx, TransactionResult& result) {
  const auto error = atomically(chain, [&] {
    result.responses.reserve(tx.size());
    for (const Message& message : tx) result.responses.push_back(execute_message(chain, message));
  });
  if (error) {
    report_failure(result, *error);
  } else {
    result.events = chain.take_events();
  }
}

}  // namespace

std::vector<TransactionResult> run_transactions(Chain& chain, const std::vector<Transaction>& txs) {
  std::vector<TransactionResult> results(txs.size());
  for (std::size_t checked = 0, done = 0; done < txs.size();) {
    start_forecast(chain);
    for (; checked < txs.size() && chain.forecasts.size() < forecast_size; ++checked) {
      if (const auto error = stateless_error(chain, txs[checked])) {
        report_failure(results[checked], *error);
        continue;
      }
      for (const Message& message : txs[checked]) {
        std::visit([&](const auto& kind) { forecast_orders(chain, kind); }, message.body);
      }
    }
    hash_forecast(chain);
    for (; done < checked; ++done) {
      if (results[done].code == 0) run_transaction(chain, txs[done], results[done]);
    }
  }
  start_forecast(chain);
  return results;
}

std::map<std::uint64_t, ProposalResult> run_proposals(Chain& chain) {
  std::map<std::uint64_t, ProposalResult> results;
  const auto& pending = chain.proposals.rows();
  while (!pending.empty() && pending.begin()->second.height < chain.height) {
    const std::uint64_t id = pending.begin()->first;
    const auto error = atomically(chain, [&] {
      for (const Message& message : pending.begin()->second.proposal->messages) {
        execute_message(chain, message);
      }
    });
    results[id] = error ? ProposalResult::failed : ProposalResult::passed;
    chain.proposals.erase(id);
  }
  return results;
}

}  // namespace dexspec::engine
