#include "ref/governance/proposals.h"

#include "ref/core/checks.h"
#include "ref/markets/launch.h"
#include "ref/routing.h"
#include "spec/block.h"
#include "spec/chain.h"
#include "spec/implementation.h"

namespace dexspec::ref {
namespace {

void screen(State& state, const Message& message) {
  require(!attempt([&] { check_inner_message(state, message); }), error::gov::bad_message);
  require(address_from(message.signer(), error::unregistered) == well_known(gov_module),
          error::gov::wrong_signer);
  require(is_routed(message), error::gov::unroutable_message);
  if (std::holds_alternative<MsgSubmitProposal>(message.body)) {
    throw Unsupported{"a proposal within a proposal is out of scope"};
  }
  const auto* legacy = std::get_if<MsgExecLegacyContent>(&message.body);
  if (!legacy) return;
  if (!legacy->content) throw Panic{"legacy content is missing"};

  state.rule("governance.trial-run");
  const State::Savepoint before = state.savepoint();
  require(!attempt([&] { execute_message(state, message); }), error::gov::bad_content);
  state.restore(before);
}

/// Whether a proposal, or a message that carries one, launches a given market.
struct Launches {
  MarketId market;
  bool sees_all_forms;  ///< If not, only legacy content that is itself a launch counts.

  template <class Kind>
  bool operator()(const Kind& kind) const {
    if constexpr (is_v1beta1<Kind>) {
      return std::visit(*this, kind.twin);
    } else if constexpr (requires { launched_id(kind); }) {
      return launched_id(kind) == market;
    } else {
      return false;
    }
  }

  bool operator()(const MsgExecLegacyContent& message) const {
    return std::visit(*this, *message.content);
  }

  template <class Proposal>
  bool operator()(const AuthorityMessage<Proposal>& message) const {
    return sees_all_forms && (*this)(*message.proposal);
  }

  bool operator()(const BatchExchangeModificationProposal& batch) const {
    return sees_all_forms &&
           (std::ranges::any_of(batch.spot_market_launch_proposals, *this) ||
            std::ranges::any_of(batch.perpetual_market_launch_proposals, *this) ||
            std::ranges::any_of(batch.expiry_futures_market_launch_proposals, *this) ||
            std::ranges::any_of(batch.binary_options_market_launch_proposals, *this));
  }
};

}  // namespace

ProposalResponse execute(State& state, const MsgSubmitProposal& message) {
  state.rule("governance.submit");
  require(!message.messages.empty() || !message.metadata.empty(), error::gov::no_messages);
  for (const Message& inner : message.messages) screen(state, inner);

  const std::uint64_t id = *state.last_proposal_id + 1;
  state.last_proposal_id.set(id);
  state.proposals.set(id, {state.height, std::make_shared<MsgSubmitProposal>(message)});
  return {id};
}

std::map<std::uint64_t, ProposalResult> carry_out_proposals(State& state) {
  std::map<std::uint64_t, ProposalResult> results;
  for (const auto& [id, proposal] : state.proposals.rows()) {
    if (proposal.submitted_at_height == state.height) continue;
    state.rule("governance.carry-out");
    state.proposals.erase(id);
    const std::vector<Message>& messages = proposal.content->messages;
    const auto failure = atomically(state, [&] {
      for (const Message& message : messages) execute_message(state, message);
    });
    results[id] = failure ? ProposalResult::failed : ProposalResult::passed;
  }
  return results;
}

bool is_launch_pending(const State& state, const MarketId& market) {
  const Launches launches{market, state.rules.any_proposal_blocks_launch};
  for (const auto& [id, proposal] : state.proposals) {
    state.rule("governance.pending-launch");
    for (const Message& message : proposal.content->messages) {
      if (std::visit(launches, message.body)) return true;
    }
  }
  return false;
}

}  // namespace dexspec::ref
