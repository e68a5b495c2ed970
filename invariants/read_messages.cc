// Notes what the messages of a block's successful transactions and passed proposals asked for.
#include <algorithm>

#include "invariants/activity.h"
#include "invariants/names.h"
#include "spec/block.h"
#include "spec/errors.h"

namespace dexspec::invariants {
namespace {

const Response& no_response() {
  static const Response none;
  return none;
}

template <class Submitted>
Order summarize_submitted(const Submitted& order) {
  return summarize_order(market_named(order.market_id), order);
}

class MessageReader {
 public:
  MessageReader(Activity& activity, std::size_t transaction, const Response& response)
      : activity_{activity}, transaction_{transaction}, response_{response} {}

  void read(const Message& message) {
    std::visit(
        [this](const auto& body) {
          if constexpr (requires { body.sender; }) activity_.senders.push_back(body.sender);
          note(body);
        },
        message.body);
  }

 private:
  template <class Body>
  void note(const Body& message) {
    if constexpr (requires { message.order.order_type; }) {
      std::visit(
          [&](const auto& answer) {
            if constexpr (requires { answer.order_hash; }) place(message.order, answer.order_hash);
          },
          response_);
    } else if constexpr (requires { message.orders; }) {
      if (const auto* answer = std::get_if<BatchCreateResponse>(&response_)) {
        place_all(message.orders, answer->order_hashes);
      }
    }
  }

  void note(const MsgBatchUpdateOrders& message) {
    const auto* answer = std::get_if<BatchUpdateResponse>(&response_);
    if (!answer) return;
    place_all(message.spot_orders_to_create, answer->spot_order_hashes);
    place_all(message.spot_market_orders_to_create, answer->spot_market_order_hashes);
    place_all(message.derivative_orders_to_create, answer->derivative_order_hashes);
    place_all(message.derivative_market_orders_to_create, answer->derivative_market_order_hashes);
    place_all(message.binary_options_orders_to_create, answer->binary_options_order_hashes);
    place_all(message.binary_options_market_orders_to_create,
              answer->binary_options_market_order_hashes);
  }

  void note(const MsgLiquidatePosition& message) {
    if (!message.order) return;
    activity_.liquidators_orders[transaction_].push_back(summarize_submitted(*message.order));
  }

  void note(const MsgUpdateParams& message) { activity_.new_params.push_back(&message.params); }

  void note(const MsgSend& message) {
    activity_.senders.push_back(message.from_address);
    pay(message.to_address, message.amount);
  }

  void note(const MsgFundCommunityPool& message) { activity_.senders.push_back(message.depositor); }

  void note(const MsgDelegate& message) {
    activity_.senders.push_back(message.delegator_address);
    activity_.stake_actions.push_back(
        {account_named(message.delegator_address), message.amount.amount});
  }

  void note(const MsgUndelegate& message) {
    activity_.stake_actions.push_back(
        {account_named(message.delegator_address), -Exact{message.amount.amount}});
  }

  void note(const MsgAuthorizeStakeGrants& message) {
    activity_.stake_actions.push_back({account_named(message.sender), 0, &message.grants});
  }

  void note(const AuthorityMessage<BatchCommunityPoolSpendProposal>& message) {
    if (message.proposal) spend(*message.proposal);
  }

  void note(const MsgExecLegacyContent& message) {
    if (!message.content) return;
    if (const auto* batch = std::get_if<BatchCommunityPoolSpendProposal>(&*message.content)) {
      spend(*batch);
    }
  }

  /// A refused order has an error code or nothing in place of its hash.
  template <class Submitted>
  void place(const Submitted& order, std::string_view hash) {
    if (const auto bytes = parse_hex32(hash))
      activity_.placed[{*bytes}] = summarize_submitted(order);
  }

  template <class Submitted>
  void place_all(const std::vector<Submitted>& orders, const std::vector<std::string>& hashes) {
    for (std::size_t index = 0; index < std::min(orders.size(), hashes.size()); ++index) {
      place(orders[index], hashes[index]);
    }
  }

  void spend(const BatchCommunityPoolSpendProposal& batch) {
    for (const auto& proposal : batch.proposals) pay(proposal.recipient, proposal.amount);
  }

  void pay(std::string_view recipient, const std::vector<Coin>& coins) {
    const Address address = account_named(recipient);
    for (const Coin& coin : coins) activity_.payments[{address, coin.denom}] += coin.amount;
  }

  Activity& activity_;
  std::size_t transaction_;
  const Response& response_;
};

template <class Kind>
void note_full_side(Activity& activity, const Message& message) {
  const auto* body = std::get_if<Kind>(&message.body);
  if (!body) return;
  const SubaccountId trader = subaccount_named(body->sender, body->order.order_info.subaccount_id);
  activity.full_sides.push_back(
      {{market_named(body->order.market_id), trader}, side_of(body->order.order_type)});
}

void note_refusal(Activity& activity, const Transaction& messages,
                  const TransactionResult& result) {
  const Error& full = error::too_many_orders;
  if (messages.size() != 1 || result.code != full.code || result.codespace != full.codespace) {
    return;
  }
  note_full_side<MsgCreateDerivativeLimitOrder>(activity, messages.front());
  note_full_side<MsgCreateDerivativeMarketOrder>(activity, messages.front());
  note_full_side<MsgCreateBinaryOptionsLimitOrder>(activity, messages.front());
}

/// A proposal gets no response, so an entry counts as a success if the end of the block closes its
/// position. If it pauses the market instead, the last entry there stands for the one that did.
Response inferred_response(const Message& message, const std::vector<Event>& events) {
  const auto* batch = std::get_if<MsgBatchLiquidatePositions>(&message.body);
  if (!batch) return {};
  std::set<PositionKey> closed;
  std::set<MarketId> paused;
  for (const Event& event : events) {
    const auto* trades = std::get_if<EventBatchDerivativeExecution>(&event.body);
    if (trades && trades->is_liquidation && !trades->trades.empty()) {
      closed.insert({trades->market_id, trades->trades.front().subaccount_id});
    } else if (const auto* update = std::get_if<EventDerivativeMarketUpdate>(&event.body)) {
      paused.insert(update->market.market_id);
    }
  }
  BatchLiquidationResponse answer{std::vector<LiquidatePositionResult>(batch->liquidations.size())};
  for (std::size_t index = answer.results.size(); index-- > 0;) {
    const LiquidatePositionData& entry = batch->liquidations[index];
    const PositionKey key{market_named(entry.market_id), subaccount_named({}, entry.subaccount_id)};
    answer.results[index].success = closed.contains(key) || paused.erase(key.market) > 0;
  }
  return answer;
}

void add_batch_entries(Activity& activity, const Message& message, const Response& response,
                       std::size_t transaction, std::optional<std::uint64_t> proposal = {}) {
  const auto* batch = std::get_if<MsgBatchLiquidatePositions>(&message.body);
  const auto* answer = std::get_if<BatchLiquidationResponse>(&response);
  if (!batch || !answer) return;
  for (std::size_t index = 0; index < std::min(batch->liquidations.size(), answer->results.size());
       ++index) {
    if (!answer->results[index].success) continue;
    const auto& [subaccount, market, order] = batch->liquidations[index];
    activity.batch_entries.push_back(
        Message{MsgLiquidatePosition{batch->sender, subaccount, market, order}});
    activity.deeds.push_back({activity.batch_entries.back(), no_response(), transaction, proposal});
  }
}

}  // namespace

Side side_of(OrderType type) {
  const bool buys = type == OrderType::BUY || type == OrderType::STOP_BUY ||
                    type == OrderType::TAKE_BUY || type == OrderType::BUY_PO ||
                    type == OrderType::BUY_ATOMIC;
  return buys ? Side::buy : Side::sell;
}

void read_messages(Activity& activity, const Block& block, const BlockResult& result,
                   const PendingProposals& pending) {
  for (std::size_t index = 0; index < std::min(block.txs.size(), result.txs.size()); ++index) {
    const Transaction& messages = block.txs[index];
    const TransactionResult& outcome = result.txs[index];
    if (outcome.code != 0) {
      note_refusal(activity, messages, outcome);
      continue;
    }
    activity.any_transaction_succeeded = true;
    for (std::size_t place = 0; place < messages.size(); ++place) {
      const Response& response =
          place < outcome.responses.size() ? outcome.responses[place] : no_response();
      activity.deeds.push_back({messages[place], response, index});
      add_batch_entries(activity, messages[place], response, index);
    }
  }
  for (const auto& [id, outcome] : result.proposals) {
    if (outcome != ProposalResult::passed) continue;
    activity.any_proposal_passed = true;
    for (const Message& message : row(pending, id)) {
      activity.deeds.push_back({message, no_response(), block.txs.size(), id});
      add_batch_entries(activity, message, inferred_response(message, result.end_events),
                        block.txs.size(), id);
    }
  }
  for (const Deed& deed : activity.deeds) {
    MessageReader{activity, deed.transaction, deed.response}.read(deed.message);
  }
}

void keep_proposals(PendingProposals& pending, const Block& block, const BlockResult& result) {
  for (const auto& [id, outcome] : result.proposals) pending.erase(id);
  for (std::size_t index = 0; index < std::min(block.txs.size(), result.txs.size()); ++index) {
    const Transaction& messages = block.txs[index];
    const std::vector<Response>& responses = result.txs[index].responses;
    for (std::size_t place = 0; place < std::min(messages.size(), responses.size()); ++place) {
      const auto* proposal = std::get_if<MsgSubmitProposal>(&messages[place].body);
      const auto* response = std::get_if<ProposalResponse>(&responses[place]);
      if (proposal && response) pending[response->proposal_id] = proposal->messages;
    }
  }
}

}  // namespace dexspec::invariants
