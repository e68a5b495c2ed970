#include "harness/match.h"

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>

#include "harness/adapter.h"
#include "support/text/words.h"
#include "trace/rule_sets.h"

namespace dexspec::harness {
namespace {

using boost::describe::enum_to_string;
using support::InputError;

constexpr std::size_t violations_kept = 10;
constexpr std::string_view exception_in_rival = "exception in the rival";

std::string names_of(const std::vector<FaultMark>& marks) {
  std::set<std::string> names;
  for (const FaultMark& mark : marks) {
    names.insert(std::string{enum_to_string(mark.fault, "")} + ' ' +
                 (mark.market ? to_string(*mark.market) + ' ' : "") + mark.denom);
  }
  return names.empty() ? "none" : support::joined(names);
}

/// An adapter's refusal names no transaction, but mostly names the message.
Skip skip_of(const Unsupported& refusal, const Block* block) {
  Skip skip{.reason = refusal.what(), .height = block != nullptr ? block->height : 1};
  if (const auto* const located = dynamic_cast<const trace::UnsupportedMessage*>(&refusal)) {
    return {skip.reason, located->height, located->transaction};
  }
  if (block == nullptr) return skip;
  const auto is_named = [&](const Message& message) {
    const std::string_view type = message.type_name();
    return skip.reason.find(type.substr(type.rfind('.') + 1)) != std::string::npos;
  };
  const auto named = std::ranges::find_if(
      block->txs, [&](const Transaction& each) { return std::ranges::any_of(each, is_named); });
  if (named != block->txs.end()) skip.transaction = named - block->txs.begin();
  if (block->txs.size() == 1) skip.transaction = 0;
  return skip;
}

}  // namespace

const BlockResult* Turn::records() const {
  const auto& result = modelled ? modelled : actual ? actual : line.recorded;
  return result ? std::get_if<BlockResult>(&*result) : nullptr;
}

Observer keeper(trace::Trace& trace) {
  return [&trace](const Turn& turn) {
    const BlockResult* const records = turn.records();
    if (turn.line.header != nullptr) {
      trace = {.header = *turn.line.header};
      if (records != nullptr) trace.expect = records->state;
    } else {
      trace.steps.push_back({turn.line.block});
      if (records != nullptr) trace.steps.back().expect = *records;
    }
  };
}

Verdict judge(Source& source, Setup setup) {
  Match match{source, std::move(setup)};
  while (match.step()) {
  }
  return match.verdict();
}

Verdict judge(const trace::Trace& input, Setup setup) {
  MemorySource source{input};
  return judge(source, std::move(setup));
}

Match::Match(Source& source, Setup setup)
    : source_{source}, setup_{std::move(setup)}, adapter_{dynamic_cast<Adapter*>(setup_.subject)} {}

bool Match::step() {
  if (is_over_) return false;
  std::optional<Line> line;
  if (!guard("exception in the input", nullptr, [&] { line = source_.next(); })) return false;
  // Once the model has halted, only a recording can say what to expect.
  is_over_ = !line || (model_halted_ && !line->recorded);
  if (!is_over_) {
    height_ = line->block.height;
    if (line->header != nullptr) dialect_ = trace::dialect_of(*line->header);
    const DialectScope scope{dialect_};
    Turn turn{*line};
    turn.ran = guard(exception_in_model, &*line, [&] { ask_model(turn); }) &&
               guard(exception_in_rival, &*line, [&] { ask_subject(turn); });
    if (turn.ran) {
      count(turn);
      compare_sides(turn);
    }
    if (!is_over_) {
      guard("exception in the invariants", &*line, [&] { check_invariants(turn); });
      note_halt(turn);
    }
    for (const Observer& observer : setup_.observers) observer(turn);
  }
  if (is_over_) guard("exception in the input", nullptr, [&] { finish(); });
  return !is_over_;
}

bool Match::guard(std::string_view cause, const Line* line, const std::function<void()>& work) {
  // Beside the model, an implementation in this process may refuse nothing that the model takes.
  const bool may_refuse =
      cause != exception_in_rival || setup_.model == nullptr || adapter_ != nullptr;
  try {
    work();
    return true;
  } catch (const AdapterFailure& failure) {
    verdict_.log = adapter_->log();
    fail_with_remark(Failure::Kind::crash, "breakdown of the adapter", failure.what());
  } catch (const InputError& error) {
    verdict_.error = error.what();
  } catch (const std::exception& error) {
    const auto* const refusal = dynamic_cast<const Unsupported*>(&error);
    const auto* const invalid = dynamic_cast<const InvalidGenesis*>(&error);
    if (may_refuse && refusal != nullptr) {
      if (!verdict_.skip)
        verdict_.skip = skip_of(*refusal, line != nullptr ? &line->block : nullptr);
    } else if (may_refuse && invalid != nullptr) {
      verdict_.error = genesis_error(source_.file(), *invalid).what();
      if (adapter_ != nullptr && cause == exception_in_rival) verdict_.log = adapter_->log();
    } else {
      fail_with_remark(Failure::Kind::crash, cause, error.what());
    }
  }
  is_over_ = true;
  return false;
}

void Match::ask_model(Turn& turn) {
  if (setup_.model == nullptr || model_halted_) return;
  if (turn.line.foreign && !model_refusal_) model_refusal_ = turn.line.foreign->refusal;
  if (model_refusal_ && turn.line.recorded) return;
  if (model_refusal_) std::rethrow_exception(model_refusal_);
  turn.modelled = run_on(*setup_.model, turn.line);
  model_halted_ = turn.records()->halt;
  source_.learn(*turn.records());
}

void Match::ask_subject(Turn& turn) {
  if (setup_.subject == nullptr) return;
  const Line& line = turn.line;
  if (adapter_ == nullptr) {
    turn.actual = run_on(*setup_.subject, line);
    return;
  }
  adapter_->foresee(source_.next_time());
  turn.actual = line.recorded || turn.modelled ? adapter_->ask(line) : adapter_->record(line);
}

void Match::count(const Turn& turn) {
  for (const FaultMark& mark : marks()) verdict_.faults.insert(mark.fault);
  if (turn.line.header != nullptr) return;
  Work& work = verdict_.work;
  ++work.blocks;
  work.transactions += turn.line.block.txs.size();
  for (const Transaction& transaction : turn.line.block.txs) work.messages += transaction.size();
  if (turn.records() == nullptr) return;
  for (const TransactionResult& result : turn.records()->txs) {
    work.successes += result.code == 0 ? 1 : 0;
  }
}

void Match::compare_sides(Turn& turn) {
  const auto& expected = turn.line.recorded ? turn.line.recorded : turn.modelled;
  if (!expected || !turn.actual) return;
  turn.comparison = compare(turn.line.block, *expected, *turn.actual, setup_.scope, setup_.name);
  ++verdict_.lines_compared;
  verdict_.compared += turn.comparison->compared;
  verdict_.accepted.insert(turn.comparison->accepted.begin(), turn.comparison->accepted.end());
  std::optional<Difference>& difference = turn.comparison->difference;
  if (!difference) return compare_marks();
  if (turn.line.foreign && !difference->messages.empty()) {
    support::JsonDocument document;
    difference->messages = document.parse(turn.line.foreign->json)
                               .elements()
                               .at(difference->transaction.value())
                               .dump();
  }

  const bool halts = is_halt(*turn.actual);
  if (halts && adapter_ != nullptr) verdict_.log = adapter_->log();
  is_over_ = halts || turn.line.header == nullptr || setup_.stop != Stop::at_difference_in_block;
  if (verdict_.difference) {
    verdict_.remark = "and the first difference in a block is:\n" + describe(*difference);
    return;
  }
  verdict_.difference = difference;
  fail(Failure::Kind::mismatch, cause_of(*difference),
       describe(*difference, turn.line.recorded ? "expected" : "model",
                adapter_ != nullptr ? "adapter" : "rival"));
}

void Match::compare_marks() {
  if (setup_.model == nullptr || adapter_ != nullptr) return;
  const std::string expected = names_of(setup_.model->faults());
  const std::string actual = names_of(setup_.subject->faults());
  if (expected == actual) return;
  fail(Failure::Kind::mismatch, mismatch_in_marks,
       "  model  " + expected + "\n  rival  " + actual + '\n');
}

void Match::check_invariants(const Turn& turn) {
  if (!setup_.invariants || turn.records() == nullptr) return;
  const trace::Header* const header = turn.line.header;
  for (invariants::Violation& violation :
       header != nullptr ? checker_.start(header->genesis, trace::parse_rules(header->rules),
                                          turn.records()->state, marks())
                         : checker_.step(turn.line.block, *turn.records(), marks())) {
    // A recording alone is judged as a whole, so its genesis excuses nothing.
    const bool is_alone = !turn.modelled && !turn.actual;
    if (is_alone && violation.known_as == Fault::unbacked_genesis) violation.known_as.reset();
    if (!violation.known_as || setup_.strict) {
      const std::string fault = violation.known_as ? enum_to_string(*violation.known_as, "") : "";
      fail(Failure::Kind::violation,
           "violation of " + violation.invariant + (fault.empty() ? "" : " by the known fault ") +
               fault,
           "  " + support::one_line(to_string(violation)) + '\n');
    }
    if (++verdict_.violation_counts[violation.known_as] <= violations_kept) {
      verdict_.violations.push_back({height_, std::move(violation)});
    }
  }
}

void Match::note_halt(const Turn& turn) {
  const auto& expected = turn.line.recorded ? turn.line.recorded : turn.modelled;
  if (!(expected && is_halt(*expected)) && !(turn.actual && is_halt(*turn.actual))) return;
  is_over_ = true;
  verdict_.halted_at = height_;
  halt_is_recorded_ = turn.line.recorded && is_halt(*turn.line.recorded);
  // The invariants would have judged it.
  if (!setup_.invariants && (setup_.strict || (!expected && marks().empty()))) {
    fail_with_remark(Failure::Kind::violation, "halt", "the chain halted");
  }
}

/// Reads on, so that a damaged file is called damaged, and the implementation is not blamed.
void Match::finish() {
  verdict_.coarse_dust = checker_.coarse_dust();
  const support::JsonFile* const file = source_.file();
  if (file == nullptr || !verdict_.error.empty()) return;
  const bool went_past_header = verdict_.difference && verdict_.difference->height < height_;
  if (went_past_header && verdict_.reason().empty()) {
    verdict_.remark = "every block after the header agrees";
  }
  if (setup_.model == nullptr && setup_.subject == nullptr && setup_.invariants && !verdict_.skip) {
    verdict_.not_checked = checker_.not_checked();
  }
  for (; const auto line = source_.next(); ++verdict_.blocks_left) {
    if (halt_is_recorded_) {
      throw InputError{"a trace ends at its halt; remove this block and any after it"}.at(
          file->name(), file->line());
    }
    if (verdict_.halted_at && line->recorded && verdict_.accepted.empty()) {
      fail_with_remark(Failure::Kind::mismatch, "early halt",
                       "the chain halted before a block that has an `expect`");
    }
  }
}

void Match::fail(Failure::Kind kind, std::string_view cause, std::string detail) {
  if (kind == Failure::Kind::crash) verdict_.has_crashed = true;
  if (!verdict_.failure) verdict_.failure = {kind, std::string{cause}, height_, std::move(detail)};
  if (setup_.stop == Stop::at_failure) is_over_ = true;
}

void Match::fail_with_remark(Failure::Kind kind, std::string_view cause,
                             const std::string& remark) {
  const std::string line = support::one_line(remark);
  verdict_.remark = place_text(height_) + ": " + line;
  fail(kind, cause, "  " + line + '\n' + support::indented(verdict_.log, "  | "));
}

std::span<const FaultMark> Match::marks() const {
  const Implementation* const side = setup_.model != nullptr ? setup_.model : setup_.subject;
  return side != nullptr ? side->faults() : std::span<const FaultMark>{};
}

}  // namespace dexspec::harness
