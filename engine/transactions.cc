#include "engine/transactions.h"

#include "engine/handlers.h"
#include "engine/markets/markets.h"
#include "engine/neighbours/authz.h"
#include "engine/orders/checks.h"
#include "engine/orders/placement.h"
#include "engine/v1beta1.h"
#include "spec/chain.h"
#include "spec/implementation.h"
#include "spec/lifetimes.h"

namespace dexspec::engine {
namespace {

/// Enough orders to keep the hashing lanes full, and few enough to be in the cache when they run.
constexpr std::size_t forecast_size = 64;

void validate_message(Chain& chain, const Message& message);
Response execute_message(Chain& chain, const Message& message);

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

void validate_kind(Chain& chain, const V1Message& message) {
  struct Restore {
    Api& api;
    ~Restore() { api = Api::v2; }
  } const restore{chain.api = Api::v1beta1};
  validate_message(chain, unscaled_twin(message));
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

Response execute_kind(Chain& chain, const V1Message& message) {
  const Message twin = scaled_twin(chain, message);
  if (!std::holds_alternative<MsgUpdateSpotMarket>(twin.body) &&
      !std::holds_alternative<MsgUpdateDerivativeMarket>(twin.body)) {
    validate_message(chain, twin);
  }
  Response response = execute_message(chain, twin);
  scale_response(chain, twin, response);
  return response;
}

void execute_content(Chain& chain, const LegacyContent& content) {
  const auto run = [&]<class Proposal>(const Proposal& proposal) {
    if constexpr (is_v1beta1<Proposal>) {
      execute_content(chain, scaled_twin(chain, proposal));
    } else {
      validate_kind(chain, proposal);
      execute_kind(chain, proposal);
    }
  };
  std::visit(run, content);
}

Response execute_kind(Chain& chain, const MsgExecLegacyContent& message) {
  require(message.authority == spelt_here(gov_module), error::gov::wrong_signer);
  if (!message.content) panic("the message has no content");
  require(!refusal_of([&] { execute_content(chain, *message.content); }), error::gov::bad_content);
  return EmptyResponse{};
}

/// Adds the ids of the markets that a proposal keeps from being launched at once.
template <class Kind>
void add_blocked_launches(const Chain& chain, const Kind& kind, std::vector<MarketId>& ids) {
  const auto add = [&](const auto& part) { add_blocked_launches(chain, part, ids); };
  if constexpr (std::is_same_v<Kind, MsgExecLegacyContent>) {
    std::visit(add, *kind.content);
  } else if constexpr (is_v1beta1<Kind>) {
    std::visit(add, kind.twin);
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

bool lacks_route_in_v1beta1(std::string_view type) {
  const std::string_view name = type.substr(v1beta1_package.size());
  return name == "MsgReclaimLockedFunds" || name == "MsgUpdateParams" ||
         name == "MsgInstantPerpetualMarketLaunch" || name == "MsgInstantExpiryFuturesMarketLaunch";
}

bool has_route(const Message& message) {
  if (std::holds_alternative<V1Message>(message.body)) {
    return !lacks_route_in_v1beta1(message.type_name());
  }
  return !std::holds_alternative<MsgReclaimLockedFunds>(message.body);
}

/// For a message inside a wrapper, where a relay is checked too.
void validate_bare(Chain& chain, const Message& message) {
  const auto check = [&]<class Kind>(const Kind& kind) {
    validate_kind(chain, kind);
    if constexpr (requires { validate_relay(chain, kind); }) validate_relay(chain, kind);
    if constexpr (std::is_same_v<Kind, MsgRelayPythPrices> ||
                  std::is_same_v<Kind, MsgExecLegacyContent>) {
      checked_party(chain, message.signer(), error::unregistered);
    }
  };
  std::visit(check, message.body);
}

Response execute_kind(Chain& chain, const MsgExec& wrapper) {
  const Account& grantee =
      *checked_party(chain, wrapper.grantee,
                     wrapper.grantee.empty() ? error::unregistered : error::sdk::bad_address)
           .account;
  require(!wrapper.msgs.empty(), error::sdk::bad_request);
  for (const Message& message : wrapper.msgs) validate_bare(chain, message);
  ExecResponse response;
  response.results.reserve(wrapper.msgs.size());
  for (const Message& message : wrapper.msgs) {
    if (std::holds_alternative<MsgSubmitProposal>(message.body)) {
      throw Unsupported{"a proposal inside MsgExec is out of scope"};
    }
    require_permission(chain, grantee, message);
    require(has_route(message), error::sdk::unknown_request);
    response.results.push_back({execute_message(chain, message)});
  }
  return response;
}

void check_proposed(Chain& chain, const Message& message) {
  require(!refusal_of([&] { validate_bare(chain, message); }), error::gov::bad_message);
  require(checked_party(chain, message.signer(), error::unregistered).account ==
              &chain.registry.module_account(gov_module),
          error::gov::wrong_signer);
  require(has_route(message), error::gov::unroutable_message);
  if (std::holds_alternative<MsgSubmitProposal>(message.body)) {
    throw Unsupported{"a proposal within a proposal is out of scope"};
  }
  if (const auto* const legacy = std::get_if<MsgExecLegacyContent>(&message.body)) {
    if (!legacy->content) panic("the message has no content");
    const Attempt trial{chain};
    require(!refusal_of([&] { execute_kind(chain, *legacy); }), error::gov::bad_content);
  }
}

Response execute_kind(Chain& chain, const MsgSubmitProposal& submission) {
  require(!submission.messages.empty() || !submission.metadata.empty(), error::gov::no_messages);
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

/// The node unpacks so many typed parts of one message, nested so deep.
class Unpacker {
 public:
  explicit Unpacker(const RuleSet& rules) : rules_{rules} {}

  bool unpacks(const Message& message, int depth_left = 10) {
    if (--parts_left_ < 0 || depth_left == 0) return false;
    if (const auto* const messages = message.inner()) {
      return std::ranges::all_of(
          *messages, [&](const Message& inner) { return unpacks(inner, depth_left - 1); });
    }
    const auto unpacks_one_more = [&] { return --parts_left_ >= 0 && depth_left > 1; };
    if (const auto* const legacy = std::get_if<MsgExecLegacyContent>(&message.body)) {
      return !legacy->content ||
             (!std::holds_alternative<DenomMinNotionalProposal>(*legacy->content) &&
              unpacks_one_more());
    }
    if (const auto* const request = std::get_if<MsgGrant>(&message.body)) {
      return !request->grant.authorization || unpacks_one_more();
    }
    if (std::holds_alternative<MsgRelayBandRates>(message.body)) {
      return rules_.release != Release::v1_18;
    }
    return !std::holds_alternative<MsgReclaimLockedFunds>(message.body) ||
           rules_.reclaim_is_unrouted;
  }

 private:
  const RuleSet& rules_;
  int parts_left_ = 100;
};

std::optional<Error> stateless_error(Chain& chain, const Transaction& tx) {
  return atomically(chain, [&] {
    for (const Message& message : tx) {
      require(Unpacker{chain.rules}.unpacks(message), error::unregistered);
    }
    for (const Message& message : tx) validate_message(chain, message);
    for (const Message& message : tx) require(has_route(message), error::sdk::unknown_request);
    screen_grants(tx);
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

bool is_routed_type(const Chain& chain, std::string_view type) {
  const std::optional<Lifetime> known = lifetime_of_type(type);
  if (!known && is_of_another_module(type)) {
    throw Unsupported{"a grant for the message " + std::string{type} + " is out of scope"};
  }
  if (!known || !known->includes(chain.rules.release)) return false;
  if (type.starts_with(v1beta1_package)) return !lacks_route_in_v1beta1(type);
  return type != MsgReclaimLockedFunds::type && type != MsgSetDelegationTransferReceivers::type &&
         (type != MsgRelayBandRates::type || chain.rules.release == Release::v1_17);
}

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
