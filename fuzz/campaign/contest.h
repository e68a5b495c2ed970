// The model and one opponent: nobody, the engine, or an adapter. One thread uses one contest.
#pragma once

#include <chrono>
#include <unordered_set>

#include "properties/shrinker.h"
#include "ref/model.h"
#include "trace/adapter.h"

namespace dexspec::fuzz {

struct Opponent {
  /// `ref` leaves the model alone with the invariants, and `engine` runs in this process. Anything
  /// else is an adapter, as `trace::adapter_command` takes it.
  std::string name = "ref";
  bool strict = false;  ///< A violation that a known fault explains is a failure too.
  std::chrono::milliseconds patience = trace::default_patience;

  [[nodiscard]] bool is_adapter() const { return name != "ref" && name != "engine"; }
};

class Contest {
 public:
  /// Installs the real node if it is named and missing. Throws `InputError` if that fails.
  explicit Contest(const Opponent& opponent);

  /// `played` receives the chain as far as it ran, with the model's results.
  properties::Verdict play(std::uint64_t seed, const properties::Recipe& recipe,
                           trace::Trace* played = nullptr);
  properties::Verdict replay(const trace::Trace& input, trace::Trace* played = nullptr);

  /// Shrinks for at most about `limit`. The result has the model's expectations.
  properties::Shrunk shrink(trace::Trace failing, properties::Failure failure,
                            std::optional<std::chrono::seconds> limit,
                            const std::function<void(const properties::Shrunk&)>& on_attempt = {});

  /// The ids of the rules that the model applied in the last `play`.
  [[nodiscard]] std::set<std::string> rules_reached() const {
    return {rules_.begin(), rules_.end()};
  }

 private:
  properties::Verdict judge(const std::function<properties::Verdict(trace::Trace*)>& run,
                            trace::Trace* played);
  /// Puts a chain that the model has played to the adapter.
  std::optional<properties::Failure> ask_adapter(const trace::Trace& played);

  ref::Model model_;
  std::unique_ptr<Implementation> engine_;
  std::unique_ptr<trace::Adapter> adapter_;
  properties::Referee referee_;
  std::unordered_set<std::string_view> rules_;
};

/// The command line that shows this failure of the trace at `path` again.
std::string reproducing_command(const Opponent& opponent, const properties::Failure& failure,
                                const std::string& path);

}  // namespace dexspec::fuzz
