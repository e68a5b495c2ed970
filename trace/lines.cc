#include "trace/lines.h"

#include "support/json/text.h"
#include "support/text/spelling.h"
#include "support/text/time.h"
#include "trace/chain_profile.h"
#include "trace/codec/decoder.h"
#include "trace/codec/encoder.h"
#include "trace/codec/scalars.h"
#include "trace/codec/sections.h"
#include "trace/codec/vocabulary.h"
#include "trace/pasted/forms.h"
#include "trace/records.h"
#include "trace/rule_sets.h"

namespace dexspec::trace {
namespace {

using Kind = Node::Kind;

Node required(const std::optional<Node>& node, std::string_view name) {
  if (!node) throw missing_field(name);
  return *node;
}

void read_member(Decoder& decoder, std::string_view name, const std::optional<Node>& node,
                 const Shape& shape, void* value) {
  if (node) within(name, [&] { decoder.read(*node, shape, value); });
}

/// Comes before all else, since a later format may have fields that this one does not know.
void check_version(Json line) {
  const auto given = line.find("dexspec_trace");
  if (!given) {
    refuse_if_pasted_alone(JsonAccess::node(line));
    for (const auto& member : line.members()) {
      constexpr std::array<std::string_view, 1> wanted{"dexspec_trace"};
      if (nearest(member.first, wanted)) throw unknown_field(member.first, wanted);
    }
    throw InputError{line.find("app_state")
                         ? "this is an export and not a trace; try `dexspec audit`"
                         : "a trace begins with a header: {\"dexspec_trace\": 1, \"genesis\": ...}",
                     "dexspec_trace"};
  }
  const Integer version = within("dexspec_trace", [&] { return decode_integer(*given); });
  if (version == format_version) return;
  throw InputError{version > format_version
                       ? "format " + to_string(version) + " is newer than this program, which " +
                             "reads format " + std::to_string(format_version) + "; upgrade dexspec"
                       : "there is no format " + to_string(version) + "; the first is 1",
                   "dexspec_trace"};
}

/// Any two such times differ by less than 64 bits of nanoseconds hold, and an unbonding that starts
/// at one ends in range. Each time that some zone puts in the years 1970 to 2261 is among them.
void check_range(Time time, const std::string& field) {
  using namespace std::chrono;
  if (time >= sys_days{1969y / December / 31} && time < sys_days{2262y / March / 1}) return;
  throw InputError{format_time(time) + " is out of range; blocks run from 1969-12-31 to 2262-02-28",
                   field};
}

void check_order(const Block& block, const Tip& previous) {
  if (block.height != previous.height + 1) {
    throw InputError{"expected " + std::to_string(previous.height + 1) + ", found " +
                         std::to_string(block.height) +
                         "; heights count up from 2, and may be left out",
                     "height"};
  }
  if (block.time <= previous.time) {
    throw InputError{format_time(block.time) + " is not after the previous block's " +
                         format_time(previous.time) + "; give a later time, or leave it out",
                     "time"};
  }
}

/// Decodes each element of a JSON list with `read(node, element, index)`.
template <class Element, class Read>
void read_each(Decoder& decoder, Node list, std::vector<Element>& elements, const Read& read) {
  decoder.spend(list.require(Kind::array).size(), sizeof(Element));
  elements.resize(list.size());
  std::size_t index = 0;
  for (const Node node : list) {
    within(index, [&] { read(node, elements[index], index); });
    ++index;
  }
}

void read_transactions(Decoder& decoder, Node txs, Block& block) {
  read_each(decoder, txs, block.txs, [&](Node node, Transaction& messages, std::size_t index) {
    refuse_if_pasted(node);
    if (node.kind() == Kind::object) {
      throw InputError{
          "a transaction is a list of messages; put [ ] around this one, or use `dexspec import` "
          "if an SDK printed it"};
    }
    try {
      decoder.read(node.require(Kind::array), *transactions_shape.element, &messages);
    } catch (const Unsupported& refusal) {
      throw UnsupportedMessage{refusal, block.height, index};
    }
  });
}

/// With `messages`, the response must be of the kind that the one at `index` gives.
void read_response(Decoder& decoder, Node node, Response& response,
                   const std::optional<std::span<const Message>>& messages, std::size_t index) {
  const Message* const message = messages ? message_at(*messages, index) : nullptr;
  const auto results =
      node.require(Kind::object).size() == 1 ? node.member("results") : std::nullopt;
  const std::string_view type = node.empty() || results ? "" : type_of(node);
  if (messages && type != (message != nullptr ? response_type(message->type_name()) : "")) {
    throw InputError{"answers another message", "@type"};
  }
  if (results) {
    const auto inner = messages ? std::optional{executed_by(message)} : std::nullopt;
    const auto read = [&](Node given, InnerResponse& each, std::size_t place) {
      read_response(decoder, given, each.body, inner, place);
    };
    auto& outer = response.emplace<ExecResponse>();
    return within("results", [&] { read_each(decoder, *results, outer.results, read); });
  }
  Alternative alternative{};
  if (node.empty() || !decoder.is_in_scope(node, [&] { alternative = response_named(type); }))
    return;
  decoder.read_record(node, *alternative.shape, alternative.emplace(&response), "@type");
}

void read_transaction(Decoder& decoder, Node node, TransactionResult& result,
                      const std::optional<std::span<const Message>>& messages) {
  const TransactionNodes given{node};
  read_member(decoder, "code", required(given.code, "code"), uint32_shape, &result.code);
  if (result.code != 0) {
    if (given.responses || given.events) {
      throw InputError{"a failed transaction has none", given.events ? "events" : "responses"};
    }
    read_member(decoder, "codespace", required(given.codespace, "codespace"), text_shape,
                &result.codespace);
    read_member(decoder, "log", given.log, text_shape, &result.log);
    return;
  }
  if (given.codespace) throw InputError{"a successful transaction has none", "codespace"};
  const Node responses = required(given.responses, "responses");
  const auto read = [&](Node given, Response& response, std::size_t index) {
    read_response(decoder, given, response, messages, index);
  };
  within("responses", [&] { read_each(decoder, responses, result.responses, read); });
  read_member(decoder, "events", required(given.events, "events"), events_shape, &result.events);
}

Genesis read_genesis(Json genesis, bool is_chain_named, ForeignParts* foreign) {
  try {
    return decode_genesis(genesis, foreign);
  } catch (const InputError& error) {
    const auto first = first_address(genesis);
    if (is_chain_named || !first || first->prefix == dialect().chain.prefix) throw;
    throw InputError{error.problem() + "; " + advice_to_name_chain(first->prefix), error.field()};
  }
}

std::string finish_line(std::string line, const Extras& extras) {
  if (extras.next_time) {
    line.append(",\"next_time\":").append(quote(format_time(*extras.next_time)));
  }
  if (!extras.expect.empty()) line.append(",\"expect\":").append(extras.expect);
  line += '}';
  return line;
}

}  // namespace

Header header_of(const Genesis& genesis, const RuleSet& rules) {
  return {.rules = rules == RuleSet{} ? "" : format_rules(rules), .genesis = genesis};
}

Dialect dialect_of(const Header& header) {
  return {parse_rules(header.rules).release, header.genesis.chain};
}

bool is_header(Json line) { return line.find("dexspec_trace") || line.find("genesis"); }

bool names_chain(Json header) {
  const auto chain = header.find("chain");
  return chain && !chain->is_null();
}

Header decode_header(Json line, const HeaderChoices& choices, ForeignParts* foreign) {
  check_version(line);
  static constexpr std::array<std::string_view, 7> names{
      "dexspec_trace", "about", "rules", "chain", "genesis", "expect", "next_time"};
  std::optional<Node> version, about, rules, chain, genesis, expect, next_time;
  const Node node = JsonAccess::node(line);
  pick(node, names, {&version, &about, &rules, &chain, &genesis, &expect, &next_time});
  Header header;
  Decoder decoder{Reading::genesis, node};
  read_member(decoder, "about", about, text_shape, &header.about);
  read_member(decoder, "rules", rules, text_shape, &header.rules);
  const RuleSet own_rules = within("rules", [&] { return parse_rules(header.rules); });
  Dialect chosen{choices.release.value_or(own_rules.release), choices.chain};
  if (chain) chosen.chain = within("chain", [&] { return decode_chain(JsonAccess::json(*chain)); });
  const DialectScope scope{std::move(chosen)};
  const Json start = JsonAccess::json(required(genesis, "genesis"));
  header.genesis =
      within("genesis", [&] { return read_genesis(start, chain.has_value(), foreign); });
  check_range(header.genesis.time, "genesis.time");
  return header;
}

Block decode_block(Json line, const Tip& previous, ForeignParts* foreign) {
  static constexpr std::array<std::string_view, 5> names{"height", "time", "txs", "expect",
                                                         "next_time"};
  std::optional<Node> height, time, txs, expect, next_time;
  const Node node = JsonAccess::node(line);
  refuse_if_pasted_alone(node);
  pick(node, names, {&height, &time, &txs, &expect, &next_time});
  constexpr Duration usual_gap = std::chrono::seconds{1};
  Block block{.height = previous.height + 1,
              .time = std::min(previous.time, Time::max() - usual_gap) + usual_gap};
  Decoder decoder{Reading::message, node, foreign};
  read_member(decoder, "height", height, int64_shape, &block.height);
  read_member(decoder, "time", time, time_shape, &block.time);
  check_range(block.time, "time");
  check_order(block, previous);
  if (txs) within("txs", [&] { read_transactions(decoder, *txs, block); });
  return block;
}

BlockResult decode_result(Json expect, const Block* block, ForeignParts* foreign) {
  const Node node = JsonAccess::node(expect);
  const ResultNodes given{node};
  BlockResult result;
  Decoder decoder{Reading::result, node, foreign};
  read_member(decoder, "begin_events", given.begin_events, events_shape, &result.begin_events);
  const auto read = [&](Node node, TransactionResult& transaction, std::size_t index) {
    read_transaction(decoder, node, transaction,
                     block != nullptr ? std::optional{messages_at(*block, index)} : std::nullopt);
  };
  if (given.txs) within("txs", [&] { read_each(decoder, *given.txs, result.txs, read); });
  read_member(decoder, "end_events", given.end_events, events_shape, &result.end_events);
  read_member(decoder, "proposals", given.proposals, proposals_shape, &result.proposals);
  if (given.state) within("state", [&] { decoder.read_state(*given.state, &result.state); });
  read_member(decoder, "halt", given.halt, boolean_shape, &result.halt);
  if (result.halt && result != BlockResult{.halt = true}) {
    throw InputError{"a halt stands alone in its result", "halt"};
  }
  return result;
}

std::string encode_result(const StateChanges& state) {
  std::string out = "{\"state\":";
  encode_state(out, state);
  out += '}';
  return out;
}

std::string encode_result(const Block& block, const BlockResult& result) {
  if (result.halt) return "{\"halt\":true}";
  std::string out = "{\"begin_events\":";
  encode(out, events_shape, &result.begin_events);
  out += ",\"txs\":[";
  for (std::size_t index = 0; index < result.txs.size(); ++index) {
    if (index > 0) out += ',';
    encode_transaction(out, result.txs[index], messages_at(block, index));
  }
  encode(out += "],\"end_events\":", events_shape, &result.end_events);
  encode(out += ",\"proposals\":", proposals_shape, &result.proposals);
  encode_state(out += ",\"state\":", result.state);
  out += '}';
  return out;
}

std::string encode_line(const Header& header, const Extras& extras) {
  std::string line = "{\"dexspec_trace\":" + std::to_string(format_version);
  if (!header.about.empty()) append_quoted(line += ",\"about\":", header.about);
  if (!header.rules.empty()) append_quoted(line += ",\"rules\":", header.rules);
  if (header.genesis.chain != ChainProfile{}) line += ",\"chain\":" + to_json(header.genesis.chain);
  const DialectScope scope{dialect_of(header)};
  line.append(",\"genesis\":").append(extras.input);
  if (extras.input.empty()) line += to_json(header.genesis);
  return finish_line(std::move(line), extras);
}

std::string encode_line(const Block& block, const Extras& extras) {
  std::string line = "{\"height\":" + std::to_string(block.height);
  encode(line += ",\"time\":", time_shape, &block.time);
  line.append(",\"txs\":").append(extras.input);
  if (extras.input.empty()) encode(line, transactions_shape, &block.txs);
  return finish_line(std::move(line), extras);
}

}  // namespace dexspec::trace
