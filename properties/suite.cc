#include "properties/suite.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/state.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <sstream>

#include "harness/contest.h"
#include "spec/rule_sets.h"
#include "trace/writer.h"

namespace dexspec::properties {
namespace {

using harness::Failure;

/// A smaller seed is no simpler, so only the list of commands is shrunk.
rc::Gen<std::uint64_t> any_seed() {
  return rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint64_t>()));
}

/// The system under test.
struct LiveChain {
  LiveChain(harness::Setup setup, const Recipe& recipe, std::uint64_t seed)
      : choices{seed}, source{choices, recipe}, match{source, kept(std::move(setup))} {
    goes_on = match.step();
  }

  harness::Setup kept(harness::Setup setup) {
    setup.observers.push_back(harness::keeper(played));
    return setup;
  }

  trace::Trace played;
  SeededChoices choices;
  GeneratedSource source;
  harness::Match match;
  bool goes_on = false;
};

/// What RapidCheck knows of a chain while it plans commands.
struct Outline {
  std::size_t blocks = 0;
};

class Extend final : public rc::state::Command<Outline, LiveChain> {
 public:
  enum class Kind : std::uint8_t {
    act,     ///< A block of generated transactions.
    wait,    ///< An empty block.
    repeat,  ///< The transactions of the last block once more.
  };

  Extend(Kind kind, std::uint64_t seed) : kind_{kind}, seed_{seed} {}

  void checkPreconditions(const Outline& outline) const override {
    RC_PRE(kind_ == Kind::act || outline.blocks > 0);
  }

  void apply(Outline& outline) const override { ++outline.blocks; }

  void run(const Outline& outline, LiveChain& chain) const override {
    if (!chain.goes_on) return;
    chain.choices = SeededChoices{seed_};
    chain.source.edit = [&](Block& block) {
      if (kind_ == Kind::wait) block.txs.clear();
      if (kind_ == Kind::repeat) block.txs = chain.played.steps.back().block.txs;
    };
    chain.goes_on = chain.match.step();
    if (const auto& failure = chain.match.verdict().failure) RC_FAIL(describe(*failure));
    RC_ASSERT(chain.match.verdict().work.blocks == outline.blocks + 1);
  }

  void show(std::ostream& out) const override {
    constexpr std::array names{"act", "wait", "repeat"};
    out << names.at(static_cast<std::size_t>(kind_)) << '(' << seed_ << ')';
  }

 private:
  Kind kind_;
  std::uint64_t seed_;
};

using AnyCommand = std::shared_ptr<const rc::state::Command<Outline, LiveChain>>;

rc::Gen<AnyCommand> any_command(const Outline& /*outline*/) {
  return rc::gen::map(any_seed(), [](std::uint64_t seed) -> AnyCommand {
    const std::uint64_t lot = seed % 20;
    const auto kind = lot == 0   ? Extend::Kind::wait
                      : lot == 1 ? Extend::Kind::repeat
                                 : Extend::Kind::act;
    return std::make_shared<Extend>(kind, seed);
  });
}

const ::testing::TestInfo& running_test() {
  return *::testing::UnitTest::GetInstance()->current_test_info();
}

std::string test_name() {
  std::string name = std::string{running_test().test_suite_name()} + '.' + running_test().name();
  std::replace(name.begin(), name.end(), '/', '.');
  return name;
}

/// RapidCheck's account of the failure, or nothing if the property holds.
std::optional<std::string> falsify(int variants, const std::function<void()>& property) {
  rc::detail::TestParams params = rc::detail::configuration().testParams;
  params.maxSuccess = std::max(params.maxSuccess / cases_per_chain, 1) * variants;
  // The same seed would otherwise give every test the same chains.
  for (const char letter : test_name()) {
    params.seed = params.seed * 31 + static_cast<unsigned char>(letter);
  }
  const auto result = rc::detail::checkTestable(
      [&] { property(); }, rc::detail::TestMetadata{test_name(), test_name()}, params);
  if (result.is<rc::detail::SuccessResult>()) return std::nullopt;
  std::ostringstream report;
  rc::detail::printResultMessage(result, report);
  return report.str();
}

std::string save(const trace::Trace& trace) {
  const char* outputs = std::getenv("TEST_UNDECLARED_OUTPUTS_DIR");
  const std::filesystem::path folder = outputs != nullptr ? outputs : ::testing::TempDir();
  const std::string path = folder / (test_name() + ".jsonl");
  trace::write_trace(path, trace);
  return path;
}

}  // namespace

const std::vector<Variant>& variants() {
  static const std::vector<Variant> all = [] {
    std::vector<Variant> list;
    for (const NamedRuleSet& row : rule_sets) {
      std::string name{row.name};
      std::ranges::replace_if(
          name, [](char letter) { return letter == '-' || letter == '.'; }, '_');
      list.push_back({name, row.switches});
    }
    list.push_back({"fork", rule_sets.back().switches, {"byb", "ubyb"}});
    return list;
  }();
  return all;
}

std::optional<Counterexample> find_counterexample(const harness::Setup& setup, Style style,
                                                  const Variant& variant) {
  const Recipe recipe{
      .style = style, .blocks = SIZE_MAX, .rules = variant.rules, .chain = variant.chain};
  const DialectScope scope{recipe.dialect()};
  trace::Trace smallest;
  Failure failure{.cause = "no chain could be judged"};
  const auto report = falsify(1, [&] {
    LiveChain chain{setup, recipe, *any_seed()};
    const auto commands = *rc::state::gen::commands(Outline{}, any_command);
    try {
      RC_ASSERT(chain.goes_on);
      rc::state::runAll(commands, Outline{}, chain);
    } catch (const rc::detail::CaseResult&) {
      // RapidCheck goes on only from a case that fails, so the last of these is the smallest.
      smallest = chain.played;
      failure = chain.match.verdict().failure.value_or(
          Failure{.cause = "skipped: " + chain.match.verdict().reason()});
      throw;
    }
  });
  if (!report) return std::nullopt;

  const harness::Shrunk shrunk = shrink(smallest, failure, [&](const trace::Trace& candidate) {
    return judge(candidate, setup).failure;
  });
  trace::Trace filled = harness::filled(shrunk.trace, *setup.model);
  filled.header.about = shrunk.failure.cause;
  return Counterexample{shrunk.failure, save(filled), *report};
}

void check_chains(const harness::Setup& setup, Style style, const Variant& variant) {
  const std::optional<Counterexample> found = find_counterexample(setup, style, variant);
  if (!found) return;
  ADD_FAILURE() << found->report << "\nShrunk further: " << describe(found->failure)
                << "Replay: dexspec run "
                << (found->failure.kind == Failure::Kind::mismatch ? "--impl engine " : "")
                << found->path;
}

void check_law(Implementation& model, Style style, const Law& law) {
  trace::Trace smallest;
  const auto report = falsify(static_cast<int>(variants().size()), [&] {
    SeededChoices choices{*any_seed()};
    const Variant& variant = choices.among(variants());
    const auto blocks = *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(1, 50));
    const Recipe recipe{
        .style = style, .blocks = blocks, .rules = variant.rules, .chain = variant.chain};
    const DialectScope scope{recipe.dialect()};
    trace::Trace chain;
    const harness::Verdict verdict =
        play(choices, recipe,
             {.model = &model, .invariants = false, .observers = {harness::keeper(chain)}});
    RC_ASSERT(verdict.status() == harness::Status::passed);
    if (const std::optional<std::string> complaint = law(chain, choices)) {
      smallest = std::move(chain);
      RC_FAIL(*complaint);
    }
  });
  if (report) ADD_FAILURE() << *report << "\nReplay: dexspec run " << save(smallest);
}

}  // namespace dexspec::properties
