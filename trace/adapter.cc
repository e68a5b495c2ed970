#include "trace/adapter.h"

#include "spec/implementation.h"
#include "support/json/text.h"
#include "support/subprocess.h"
#include "support/text/spelling.h"

namespace dexspec::trace {
namespace {

Json parse_answer(std::string_view line, JsonDocument& document) {
  const auto rubbish = [&](const std::string& problem) {
    return AdapterFailure{"the adapter's answer " + problem + ": " + quote(abridged(line, 120))};
  };
  try {
    const Json answer = document.parse(line);
    if (answer.kind() != Json::Kind::object) throw rubbish("is not a JSON object");
    if (const auto why = answer.find("unsupported")) {
      throw Unsupported{
          abridged(why->kind() == Json::Kind::string ? why->text() : why->dump(), 400)};
    }
    return answer;
  } catch (const InputError&) {
    throw rubbish("is not JSON");
  }
}

BlockResult decode_answer(Json answer) {
  try {
    return decode_result(answer);
  } catch (const InputError& error) {
    throw AdapterFailure{std::string{"the adapter's answer is malformed: "} + error.what()};
  }
}

}  // namespace

Adapter::Adapter(std::string command, std::chrono::milliseconds patience)
    : command_{std::move(command)}, patience_{patience} {}

Adapter::~Adapter() = default;

StateChanges Adapter::start(const Header& header, Time next_time) {
  BlockResult result = ask_for_result(encode_line(header, {.next_time = next_time}));
  if (result.halt) throw InvalidGenesis{"the adapter does not start from this genesis"};
  return std::move(result.state);
}

BlockResult Adapter::apply(const Block& block, Time next_time) {
  BlockResult result = ask_for_result(encode_line(block, {.next_time = next_time}));
  if (!result.halt && result.txs.size() != block.txs.size()) {
    fail("the adapter's answer has " + std::to_string(result.txs.size()) + " results for " +
         std::to_string(block.txs.size()) + " transactions");
  }
  return result;
}

Json Adapter::ask(std::string_view request) {
  if (!process_) process_ = std::make_unique<Subprocess>(command_);
  try {
    return parse_answer(process_->exchange(request, patience_), answer_);
  } catch (const Subprocess::NoAnswer& silence) {
    fail(silence.what());
  } catch (const AdapterFailure& rubbish) {
    fail(rubbish.what());
  }
}

BlockResult Adapter::ask_for_result(std::string_view request) {
  const Json answer = ask(request);
  try {
    return decode_answer(answer);
  } catch (const AdapterFailure& malformed) {
    fail(malformed.what());
  }
}

std::string Adapter::log() { return process_ ? process_->log() : ""; }

void Adapter::fail(const std::string& reason) {
  const std::unique_ptr<Subprocess> process = std::move(process_);
  throw AdapterFailure{reason, process ? process->stop() : ""};
}

Trace record(Adapter& adapter, Trace trace) {
  std::vector<Step>& steps = trace.steps;
  const auto time_of = [&](std::size_t index, Time previous) {
    return index < steps.size() ? steps[index].block.time : time_after(previous);
  };
  trace.expect = adapter.start(trace.header, time_of(0, trace.header.genesis.time));
  for (std::size_t index = 0; index < steps.size(); ++index) {
    Step& step = steps[index];
    step.expect = adapter.apply(step.block, time_of(index + 1, step.block.time));
    if (step.expect->halt) steps.resize(index + 1);
  }
  return trace;
}

BlockResult read_answer(std::string_view line) {
  JsonDocument document;
  return decode_answer(parse_answer(line, document));
}

}  // namespace dexspec::trace
