#include "cli/replay.h"

#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

constexpr std::size_t violations_kept = 10;

support::InputError block_after_halt(const trace::Reader& reader) {
  return support::InputError{"a trace ends at its halt; remove this block and any after it"}.at(
      reader.file().name(), reader.file().line());
}

void note_violations(Replay& outcome, std::int64_t height, invariants::Violations violations,
                     bool strict) {
  for (invariants::Violation& violation : violations) {
    if (!violation.known_as || strict) outcome.verdict = Verdict::failed;
    if (++outcome.violation_counts[violation.known_as] <= violations_kept) {
      outcome.violations.push_back({height, std::move(violation)});
    }
  }
}

class Replayer {
 public:
  Replayer(const std::string& path, Implementation& implementation, const ReplayOptions& options,
           Replay& outcome)
      : reader_{path}, implementation_{implementation}, options_{options}, outcome_{outcome} {}

  void run() {
    const Genesis& genesis = reader_.header().genesis;
    const RuleSet rules = options_.rules.value_or(trace::parse_rules(reader_.header().rules));
    const StateChanges state = start_chain(implementation_, reader_, rules);
    if (!agrees(state)) return;
    if (options_.invariants) {
      note(1, checker_.start(genesis, rules, state, implementation_.faults()));
    }

    while (const auto block = reader_.next()) {
      if (options_.before_block) options_.before_block(block->height);
      const BlockResult result = implementation_.apply(*block);
      ++outcome_.blocks;
      if (!agrees(*block, result)) return;
      if (options_.invariants) {
        note(block->height, checker_.step(*block, result, implementation_.faults()));
      }
      if (result.halt) return after_halt(block->height);
    }
  }

 private:
  /// Compares with the `expect` of the line that was just read, if it has one.
  template <class... Actual>
  bool agrees(const Actual&... actual) {
    const auto expect = reader_.expect();
    if (!expect) return true;
    ++outcome_.compared;
    try {
      outcome_.difference = trace::compare(*expect, actual..., options_.sections);
    } catch (support::InputError& error) {
      throw reader_.file().locate(error.inside("expect"));
    }
    if (!outcome_.difference) return true;
    outcome_.verdict = Verdict::failed;
    // Read on, so that a damaged file is called damaged, and the implementation is not blamed.
    while (reader_.next()) {
    }
    return false;
  }

  void note(std::int64_t height, invariants::Violations violations) {
    note_violations(outcome_, height, std::move(violations), options_.strict);
  }

  void after_halt(std::int64_t height) {
    outcome_.halted_at = height;
    const bool recorded = reader_.expect().has_value();
    const bool known = !implementation_.faults().empty();
    if (!options_.invariants && (options_.strict || (!recorded && !known))) {
      fail("the chain halted");
    }
    while (reader_.next()) {
      if (recorded) throw block_after_halt(reader_);
      if (reader_.expect()) return fail("the chain halted before a block that has an `expect`");
    }
  }

  void fail(std::string reason) {
    outcome_.verdict = Verdict::failed;
    outcome_.reason = std::move(reason);
  }

  trace::Reader reader_;
  Implementation& implementation_;
  const ReplayOptions& options_;
  Replay& outcome_;
  invariants::Checker checker_;
};

BlockResult recorded_result(const trace::Reader& reader) {
  if (auto result = reader.expected_result()) return *std::move(result);
  support::InputError error{"this line has no result to check; `dexspec fill` writes the model's",
                            "expect"};
  throw reader.file().locate(error);
}

void check_each_line(const std::string& path, const ReplayOptions& options, Replay& outcome) {
  trace::Reader reader{path};
  const RuleSet rules = options.rules.value_or(trace::parse_rules(reader.header().rules));
  invariants::Checker checker;
  const auto note = [&](std::int64_t height, invariants::Violations violations) {
    for (invariants::Violation& violation : violations) violation.known_as.reset();
    note_violations(outcome, height, std::move(violations), true);
  };
  note(1, checker.start(reader.header().genesis, rules, recorded_result(reader).state));
  while (const auto block = reader.next()) {
    if (outcome.halted_at) throw block_after_halt(reader);
    if (options.before_block) options.before_block(block->height);
    const BlockResult result = recorded_result(reader);
    ++outcome.blocks;
    note(block->height, checker.step(*block, result));
    if (result.halt) outcome.halted_at = block->height;
  }
  outcome.not_checked = checker.not_checked();
}

/// Turns what `work` throws into the verdict.
Replay outcome_of(const std::function<void(Replay&)>& work) {
  Replay outcome;
  try {
    work(outcome);
  } catch (const Unsupported& error) {
    // A violation before the skip stays a failure, so that --allow-skips cannot hide it.
    if (outcome.verdict == Verdict::passed) outcome.verdict = Verdict::skipped;
    outcome.reason = error.what();
  } catch (const support::InputError& error) {
    outcome.verdict = Verdict::unreadable;
    outcome.reason = error.what();
  } catch (const std::exception& error) {
    outcome.verdict = Verdict::failed;
    outcome.reason =
        "internal error after " + std::to_string(outcome.blocks) + " blocks: " + error.what();
  }
  return outcome;
}

}  // namespace

Replay replay(const std::string& path, Implementation& implementation,
              const ReplayOptions& options) {
  return outcome_of([&](Replay& outcome) {
    Replayer{path, implementation, options, outcome}.run();
  });
}

Replay check_recording(const std::string& path, const ReplayOptions& options) {
  return outcome_of([&](Replay& outcome) { check_each_line(path, options, outcome); });
}

StateChanges start_chain(Implementation& implementation, const trace::Reader& reader,
                         const RuleSet& rules) {
  try {
    return implementation.start(reader.header().genesis, rules);
  } catch (const InvalidGenesis& invalid) {
    throw genesis_error(reader, invalid);
  }
}

support::InputError genesis_error(const trace::Reader& reader, const InvalidGenesis& invalid) {
  support::InputError error{std::string{"the node would not start from it: "} + invalid.what(),
                            "genesis"};
  return reader.file().locate(error);
}

}  // namespace dexspec::cli
