#include "fuzz/campaign/runner.h"

#include <algorithm>
#include <mutex>
#include <thread>
#include <utility>

namespace dexspec::fuzz {
namespace {

using Clock = std::chrono::steady_clock;

class Runner {
 public:
  Runner(Folder& folder, const Budget& budget, const Observer& observer)
      : folder_{folder},
        budget_{budget},
        observer_{observer},
        next_seed_{folder.plan().seeds.lowest()} {
    Opponent opponent = opponent_of(folder.plan());
    opponent.patience = budget.patience;
    const std::uint64_t jobs = std::clamp<std::uint64_t>(folder.missing(), 1, budget.jobs);
    while (contests_.size() < jobs) contests_.push_back(std::make_unique<Contest>(opponent));
  }

  void run() {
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

  std::optional<std::uint64_t> take_seed() {
    const std::scoped_lock lock{mutex_};
    const Seeds& seeds = folder_.plan().seeds;
    while (folder_.tally().seeds.contains(next_seed_)) next_seed_ += seeds.shards;
    const bool late = budget_.time && Clock::now() - start_ >= *budget_.time;
    if (error_ || late || next_seed_ > seeds.last) return std::nullopt;
    return std::exchange(next_seed_, next_seed_ + seeds.shards);
  }

  void play(Contest& contest, std::uint64_t seed) {
    const properties::Recipe recipe = folder_.plan().recipe_for(seed);
    const Outcome outcome{seed, recipe.style, contest.play(seed, recipe), contest.rules_reached()};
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
    properties::Shrunk shrunk{.failure = finding.failure};
    const std::optional<properties::Failure> again =
        contest.play(seed, recipe, &shrunk.trace).failure;
    const bool repeats = again && again->cause == finding.failure.cause;
    if (repeats) {
      shrunk = contest.shrink(std::move(shrunk.trace), *again, budget_.time_to_shrink,
                              [this](const properties::Shrunk& best) {
                                const std::scoped_lock lock{mutex_};
                                if (observer_.on_shrinking) observer_.on_shrinking(best);
                              });
    }
    const std::string origin = (repeats ? "shrunk from: " : "failed once, and not again, on: ") +
                               gen_command_line(seed, recipe);
    shrunk.trace.header.about = shrunk.failure.cause + "; " + origin;
    const std::string command = reproducing_command(opponent_of(folder_.plan()), shrunk.failure,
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

Opponent opponent_of(const Plan& plan) { return {plan.against, plan.strict}; }

void run_campaign(Folder& folder, const Budget& budget, const Observer& observer) {
  Runner{folder, budget, observer}.run();
}

}  // namespace dexspec::fuzz
