#include "fuzz/campaign/runner.h"

#include <algorithm>
#include <mutex>
#include <thread>
#include <utility>

#include "harness/rule_log.h"
#include "properties/generated_source.h"

namespace dexspec::fuzz {
namespace {

using harness::Contest;
using harness::Opponent;
using Clock = std::chrono::steady_clock;

/// The name of its trace for an acceptance, which matches the file of its finding too.
std::string trace_name(std::uint64_t seed) { return "seed-" + std::to_string(seed); }

/// The finished seeds to try again: those that between them reach every rule, some spread over the
/// whole range, and one for each cause.
std::set<std::uint64_t> sample_of(const Tally& tally) {
  constexpr std::size_t spread = 8;
  std::set<std::uint64_t> sample = tally.pioneers;
  const std::size_t stride = std::max<std::size_t>(tally.seeds.size() / spread, 1);
  for (std::size_t index = 0; const auto& [seed, status] : tally.seeds) {
    if (index++ % stride == 0) sample.insert(seed);
  }
  std::erase_if(
      sample, [&](std::uint64_t seed) { return tally.seeds.at(seed) == harness::Status::failed; });
  for (const auto& [cause, finding] : tally.findings) sample.insert(*finding.seeds.begin());
  return sample;
}

/// `played`, if not null, receives the chain as far as it ran, with the model's results.
Outcome play_seed(const Contest& contest, const Plan& plan, std::uint64_t seed,
                  trace::Trace* played = nullptr) {
  harness::RuleLog log;
  harness::Setup setup = contest.setup(log.model(), trace_name(seed));
  setup.observers.push_back(log.observer());
  if (played != nullptr) setup.observers.push_back(harness::keeper(*played));
  const properties::Recipe recipe = plan.recipe_for(seed);
  properties::SeededChoices choices{seed};
  Outcome outcome{seed, recipe.style, play(choices, recipe, std::move(setup))};
  outcome.rules = {log.reached.begin(), log.reached.end()};
  // Nobody can mend a generated genesis that the node would refuse.
  if (!outcome.verdict.error.empty())
    outcome.verdict.skip = {std::exchange(outcome.verdict.error, {})};
  return outcome;
}

class Runner {
 public:
  Runner(Folder& folder, const Budget& budget, const Observer& observer)
      : folder_{folder},
        budget_{budget},
        observer_{observer},
        next_seed_{folder.plan().seeds.lowest()} {
    Opponent opponent = opponent_of(folder.plan(), folder.path());
    opponent.patience = budget.patience;
    const std::uint64_t jobs =
        std::clamp<std::uint64_t>(folder.plan().seeds.count(), 1, budget.jobs);
    while (contests_.size() < jobs) contests_.push_back(std::make_unique<Contest>(opponent));
  }

  void run() {
    distrust_folder();
    start_ = Clock::now();
    in_every_job([this](Contest& contest) {
      while (const auto seed = take_seed()) play(contest, *seed);
    });
    for (const auto& [cause, finding] : folder_.tally().findings) {
      if (!exists(finding_path(folder_.path(), *finding.seeds.begin()))) {
        unsaved_.push_back(&finding);
      }
    }
    in_every_job([this](Contest& contest) {
      while (const Finding* finding = take_finding()) save(contest, *finding);
    });
  }

 private:
  /// The first exception stops all jobs, and is thrown again here.
  void in_every_job(const std::function<void(Contest&)>& work) {
    std::vector<std::jthread> threads;
    for (const auto& contest : contests_) {
      threads.emplace_back([&, own = contest.get()] {
        try {
          work(*own);
        } catch (const std::exception&) {
          const std::scoped_lock lock{mutex_};
          if (!error_) error_ = std::current_exception();
        }
      });
    }
    threads.clear();
    if (error_) std::rethrow_exception(error_);
  }

  /// The opponent may have changed since its results were recorded.
  void distrust_folder() {
    std::set<std::uint64_t> sample = sample_of(folder_.tally());
    std::optional<std::uint64_t> stale;
    in_every_job([&](Contest& contest) {
      for (std::unique_lock lock{mutex_}; !sample.empty() && !stale && !error_;) {
        const std::uint64_t seed = sample.extract(sample.begin()).value();
        lock.unlock();
        const bool has_changed = status_today(contest, seed) != folder_.tally().seeds.at(seed);
        lock.lock();
        if (has_changed) stale = seed;
      }
    });
    if (!stale) return;
    const std::filesystem::path aside = folder_.start_over();
    if (observer_.on_stale) observer_.on_stale(*stale, aside);
  }

  /// A finding is tried by its saved trace too, since another release may generate another chain.
  harness::Status status_today(const Contest& contest, std::uint64_t seed) const {
    if (const auto path = finding_path(folder_.path(), seed); exists(path)) {
      ref::Model model;
      harness::FileSource saved{path.string(), harness::Recordings::ignored};
      if (judge(saved, contest.setup(model, trace_name(seed))).failure)
        return harness::Status::failed;
    }
    return play_seed(contest, folder_.plan(), seed).verdict.status();
  }

  std::optional<std::uint64_t> take_seed() {
    const std::scoped_lock lock{mutex_};
    const Seeds& seeds = folder_.plan().seeds;
    while (folder_.tally().seeds.contains(next_seed_)) next_seed_ += seeds.shards;
    const bool late = budget_.time && Clock::now() - start_ >= *budget_.time;
    if (error_ || late || next_seed_ > seeds.last) return std::nullopt;
    return std::exchange(next_seed_, next_seed_ + seeds.shards);
  }

  void play(Contest& contest, std::uint64_t seed) {
    const Outcome outcome = play_seed(contest, folder_.plan(), seed);
    const std::scoped_lock lock{mutex_};
    // After a failed write the journal may end in half a line, which nothing may follow.
    if (error_) return;
    try {
      folder_.record(outcome);
    } catch (const std::exception&) {
      error_ = std::current_exception();
      return;
    }
    if (observer_.on_seed) observer_.on_seed(outcome);
  }

  const Finding* take_finding() {
    const std::scoped_lock lock{mutex_};
    if (error_ || unsaved_.empty()) return nullptr;
    const Finding* finding = unsaved_.back();
    unsaved_.pop_back();
    return finding;
  }

  void save(Contest& contest, const Finding& finding) {
    const std::uint64_t seed = *finding.seeds.begin();
    const properties::Recipe recipe = folder_.plan().recipe_for(seed);
    const DialectScope scope{recipe.dialect()};
    harness::Shrunk shrunk{.failure = finding.failure};
    const std::optional<harness::Failure> again =
        play_seed(contest, folder_.plan(), seed, &shrunk.trace).verdict.failure;
    const bool repeats = again && again->cause == finding.failure.cause;
    if (repeats) {
      shrunk = contest.shrink(std::move(shrunk.trace), trace_name(seed), *again,
                              budget_.time_to_shrink, [this](const harness::Shrunk& best) {
                                const std::scoped_lock lock{mutex_};
                                if (observer_.on_shrinking) observer_.on_shrinking(best);
                              });
    }
    const std::string origin = (repeats ? "shrunk from: " : "failed once, and not again, on: ") +
                               gen_command_line(seed, recipe);
    shrunk.trace.header.about = shrunk.failure.cause + "; " + origin;
    const std::string command =
        reproducing_command(opponent_of(folder_.plan(), folder_.path()), shrunk.failure,
                            finding_path(folder_.path(), seed));
    folder_.save_finding(seed, shrunk.trace,
                         describe(shrunk.failure) + origin + "\nreproduce: " + command + '\n');
  }

  Folder& folder_;
  const Budget& budget_;
  const Observer& observer_;
  std::vector<std::unique_ptr<Contest>> contests_;
  Clock::time_point start_;

  std::mutex mutex_;  ///< Guards the folder's journal, the observer and the members below.
  std::uint64_t next_seed_;
  std::vector<const Finding*> unsaved_;
  std::exception_ptr error_;
};

}  // namespace

void run_campaign(Folder& folder, const Budget& budget, const Observer& observer) {
  Runner{folder, budget, observer}.run();
}

}  // namespace dexspec::fuzz
