#include "harness/adapter.h"

#include <utility>

#include "support/json/text.h"
#include "support/subprocess.h"
#include "support/text/spelling.h"
#include "trace/rule_sets.h"

namespace dexspec::harness {

Adapter::Adapter(std::string command, std::chrono::milliseconds patience)
    : command_{std::move(command)}, patience_{patience} {}

Adapter::~Adapter() = default;

StateChanges Adapter::start(const Genesis& genesis, const RuleSet& rules) {
  return decode(ask(trace::header_of(genesis, rules)), nullptr, nullptr).state;
}

BlockResult Adapter::apply(const Block& block) { return decode(ask(block), &block, nullptr); }

std::string Adapter::ask(const trace::Header& header, std::string_view input) {
  if (process_) process_->clear_log();
  dialect_ = trace::dialect_of(header);
  return exchange(trace::encode_line(header, extras_after(header.genesis.time, input)));
}

std::string Adapter::ask(const Block& block, std::string_view input) {
  const DialectScope scope{dialect_};
  return exchange(trace::encode_line(block, extras_after(block.time, input)));
}

std::string Adapter::ask(const Line& line) {
  return line.header != nullptr ? ask(*line.header, line.foreign_json())
                                : ask(line.block, line.foreign_json());
}

Result Adapter::record(const Line& line) {
  const trace::Header* const header = line.header;
  const std::string answer =
      header != nullptr ? ask(trace::header_of(header->genesis, trace::parse_rules(header->rules)),
                              line.foreign_json())
                        : ask(line);
  trace::ForeignParts foreign;
  BlockResult result = decode(answer, header != nullptr ? nullptr : &line.block, &foreign);
  if (foreign.empty() && !line.foreign) return result;
  const DialectScope scope{dialect_};
  return trace::respell_result(document_.parse(answer), &foreign);
}

std::string Adapter::log() { return process_ ? process_->log() : last_words_; }

trace::Extras Adapter::extras_after(Time time, std::string_view input) {
  return {.next_time = std::exchange(next_time_, {}).value_or(time + std::chrono::seconds{1}),
          .input = input};
}

std::string Adapter::exchange(const std::string& request) {
  if (!process_) process_ = std::make_unique<support::Subprocess>(command_);
  try {
    std::string answer = process_->exchange(request, patience_);
    check_answer(answer, document_);
    return answer;
  } catch (const support::Subprocess::NoAnswer& silence) {
    fail(silence.what());
  } catch (const AdapterFailure& rubbish) {
    fail(rubbish.what());
  }
}

/// The answer to a `block`, or else to a header.
BlockResult Adapter::decode(const std::string& answer, const Block* block,
                            trace::ForeignParts* foreign) {
  const DialectScope scope{dialect_};
  BlockResult result;
  try {
    result = trace::decode_result(document_.parse(answer), nullptr, foreign);
  } catch (const support::InputError& error) {
    fail(std::string{"the adapter's answer is malformed: "} + error.what());
  }
  if (block == nullptr && result.halt) throw InvalidGenesis{"the adapter answers with a halt"};
  if (block != nullptr && !result.halt && result.txs.size() != block->txs.size()) {
    fail("the adapter's answer has " + std::to_string(result.txs.size()) + " results for " +
         std::to_string(block->txs.size()) + " transactions");
  }
  return result;
}

void Adapter::fail(const std::string& reason) {
  last_words_ = std::exchange(process_, nullptr)->stop();
  throw AdapterFailure{reason};
}

void check_answer(std::string_view line, support::JsonDocument& document) {
  using support::abridged;
  using Kind = support::Json::Kind;
  const auto rubbish = [&](const std::string& problem) {
    return AdapterFailure{"the adapter's answer " + problem + ": " +
                          support::quote(abridged(line, 120))};
  };
  try {
    const support::Json answer = document.parse(line);
    if (answer.kind() != Kind::object) throw rubbish("is not a JSON object");
    if (const auto why = answer.find("unsupported")) {
      throw Unsupported{abridged(why->kind() == Kind::string ? why->text() : why->dump(), 400)};
    }
  } catch (const support::InputError&) {
    throw rubbish("is not JSON");
  }
}

}  // namespace dexspec::harness
