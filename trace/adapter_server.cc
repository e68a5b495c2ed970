#include "trace/adapter_server.h"

#include "support/json/node.h"
#include "support/json/text.h"
#include "trace/chain_profile.h"
#include "trace/input_error.h"
#include "trace/rule_sets.h"

namespace dexspec::trace {
namespace {

/// Rules that another program knows are no malformed request.
void refuse_unknown_rules(Json header) {
  const auto rules = header.find("rules");
  if (!rules || rules->kind() != Json::Kind::string) return;
  try {
    parse_rules(rules->text());
  } catch (const InputError& unknown) {
    throw Unsupported{unknown.problem()};
  }
}

void refuse_other_chain(Json header, const ChainProfile& chain) {
  const auto first = first_address(header);
  const bool fits = names_chain(header)
                        ? within("chain", [&] { return decode_chain(header.at("chain")); }) == chain
                        : !first || first->prefix == chain.prefix;
  if (!fits) throw Unsupported{"this server runs only the chain " + format_chain(chain)};
}

}  // namespace

std::string AdapterServer::answer(std::string_view request) {
  const Json line = request_.parse(request);
  try {
    return is_header(line) ? start(line) : apply(line);
  } catch (const Unsupported& refusal) {
    tip_.reset();
    return JsonObject{}.text("unsupported", refusal.what()).str();
  } catch (const InvalidGenesis&) {
    return JsonObject{}.boolean("halt", true).str();
  }
}

std::string AdapterServer::start(Json line) {
  has_seen_header_ = true;
  tip_.reset();
  refuse_unknown_rules(line);
  if (chain_) refuse_other_chain(line, *chain_);
  const Header header = decode_header(line, {rules_ ? std::optional{rules_->release} : std::nullopt,
                                             chain_.value_or(ChainProfile{})});
  const RuleSet rules = rules_ ? *rules_ : parse_rules(header.rules);
  dialect_ = {rules.release, header.genesis.chain};
  const DialectScope scope{dialect_};
  const StateChanges state = implementation_.start(header.genesis, rules);
  tip_ = Tip{.time = header.genesis.time};
  return encode_result(state);
}

std::string AdapterServer::apply(Json line) {
  if (!has_seen_header_) throw InputError{"the first request must be a header"};
  if (!tip_) throw Unsupported{"no chain is running: send a header first"};
  const DialectScope scope{dialect_};
  const Block block = decode_block(line, *tip_);
  const BlockResult result = implementation_.apply(block);
  tip_ = Tip{block.height, block.time};
  if (result.halt) tip_.reset();
  return encode_result(block, result);
}

}  // namespace dexspec::trace
