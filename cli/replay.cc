#include "cli/replay.h"

#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

constexpr std::size_t violations_kept = 10;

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
    if (options_.invariants)
      note(1, checker_.start(genesis, rules, state, implementation_.faults()));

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
    } catch (trace::InputError& error) {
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
    for (invariants::Violation& violation : violations) {
      if (!violation.known_as || options_.strict) outcome_.verdict = Verdict::failed;
      if (++outcome_.violation_counts[violation.known_as] <= violations_kept) {
        outcome_.violations.push_back({height, std::move(violation)});
      }
    }
  }

  void after_halt(std::int64_t height) {
    outcome_.halted_at = height;
    const bool recorded = reader_.expect().has_value();
    const bool known = !implementation_.faults().empty();
    if (!options_.invariants && (options_.strict || (!recorded && !known)))
      fail("the chain halted");
    while (reader_.next()) {
      if (recorded) {
        throw trace::InputError{"a trace ends at its halt; remove this block and any after it"}.at(
            reader_.file().name(), reader_.file().line());
      }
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

}  // namespace

Replay replay(const std::string& path, Implementation& implementation,
              const ReplayOptions& options) {
  Replay outcome;
  try {
    Replayer{path, implementation, options, outcome}.run();
  } catch (const Unsupported& error) {
    // A violation before the skip stays a failure, so that --allow-skips cannot hide it.
    if (outcome.verdict == Verdict::passed) outcome.verdict = Verdict::skipped;
    outcome.reason = error.what();
  } catch (const trace::InputError& error) {
    outcome.verdict = Verdict::unreadable;
    outcome.reason = error.what();
  } catch (const std::exception& error) {
    outcome.verdict = Verdict::failed;
    outcome.reason =
        "internal error after " + std::to_string(outcome.blocks) + " blocks: " + error.what();
  }
  return outcome;
}

StateChanges start_chain(Implementation& implementation, const trace::Reader& reader,
                         const RuleSet& rules) {
  try {
    return implementation.start(reader.header().genesis, rules);
  } catch (const InvalidGenesis& invalid) {
    trace::InputError error{std::string{"the node would not start from it: "} + invalid.what(),
                            "genesis"};
    throw reader.file().locate(error);
  }
}

}  // namespace dexspec::cli
