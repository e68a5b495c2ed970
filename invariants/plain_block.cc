#include "invariants/plain_block.h"

#include "invariants/v1beta1.h"

namespace dexspec::invariants {
namespace {

bool is_plain(const Message& message) {
  const auto* carrier = std::get_if<MsgExecLegacyContent>(&message.body);
  const bool carries_older =
      carrier && carrier->content && std::holds_alternative<V1Proposal>(*carrier->content);
  return !carries_older && !std::holds_alternative<MsgExec>(message.body) &&
         !std::holds_alternative<V1Message>(message.body);
}

bool are_plain(const std::vector<Message>& messages) {
  return std::ranges::all_of(messages, is_plain);
}

/// Flattens the messages of one transaction or proposal, and their responses in step with them.
struct Flattener {
  Converter converter;
  std::vector<Message> messages{};
  std::vector<Response> responses{};

  void add_all(const std::vector<Message>& given, const std::vector<Response>& answers) {
    for (std::size_t index = 0; index < std::max(given.size(), answers.size()); ++index) {
      if (index >= given.size()) {
        responses.push_back(answers[index]);
      } else {
        add(given[index], index < answers.size() ? &answers[index] : nullptr);
      }
    }
  }

  void add(const Message& message, const Response* response) {
    if (const auto* wrapper = std::get_if<MsgExec>(&message.body))
      return unwrap(*wrapper, response);
    messages.push_back(converter.in_v2(message));
    if (!response) return;
    const bool is_older = std::holds_alternative<V1Message>(message.body);
    responses.push_back(is_older ? converter.in_v2(*response, messages.back()) : *response);
  }

  void unwrap(const MsgExec& wrapper, const Response* response) {
    std::vector<Error>& codes = converter.other_codes;
    codes.insert(codes.end(),
                 {error::authz::no_grant, error::sdk::unauthorized, error::unregistered});
    if (wrapper.msgs.empty()) codes.push_back(error::sdk::bad_request);
    if (!parse_address(wrapper.grantee)) codes.push_back(error::sdk::bad_address);
    std::vector<Response> answers;
    if (const auto* outer = response ? std::get_if<ExecResponse>(response) : nullptr) {
      for (const InnerResponse& inner : outer->results) answers.push_back(inner.body);
    }
    add_all(wrapper.msgs, answers);
  }
};

}  // namespace

std::optional<PlainBlock> make_plain(Traffic& traffic, const Snapshot& before,
                                     const std::map<Denom, std::uint32_t>& denom_decimals) {
  const BlockResult& result = traffic.result;
  const auto ends_plain = [&](const auto& end) {
    return are_plain(row(traffic.proposals, end.first));
  };
  if (std::ranges::all_of(traffic.block.txs, are_plain) &&
      std::ranges::all_of(result.proposals, ends_plain)) {
    return std::nullopt;
  }
  PlainBlock plain{{traffic.block.height, traffic.block.time},
                   {result.begin_events, result.txs, result.end_events, result.proposals}};
  TransactionResult unanswered;
  for (std::size_t index = 0; index < traffic.block.txs.size(); ++index) {
    TransactionResult& outcome = index < result.txs.size() ? plain.result.txs[index] : unanswered;
    Flattener flat{{before, result.state, denom_decimals, outcome.events}};
    flat.add_all(traffic.block.txs[index], outcome.responses);
    plain.block.txs.push_back(std::move(flat.messages));
    outcome.responses = std::move(flat.responses);
    if (outcome.code != 0) traffic.other_codes[index] = std::move(flat.converter.other_codes);
  }
  for (const auto& [id, outcome] : result.proposals) {
    Flattener flat{{before, result.state, denom_decimals, result.end_events}};
    flat.add_all(row(traffic.proposals, id), {});
    plain.proposals[id] = std::move(flat.messages);
  }
  return plain;
}

}  // namespace dexspec::invariants
