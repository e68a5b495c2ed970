// The model and one opponent: nobody, the engine, or an adapter. One thread uses one contest.
#pragma once

#include "harness/adapter.h"
#include "harness/match.h"
#include "harness/shrinker.h"

namespace dexspec::harness {

struct Opponent {
  /// `ref` leaves the model alone with the invariants, and `engine` runs in this process. Anything
  /// else is an adapter, as `adapter_command` takes it.
  std::string name = "ref";
  bool strict = false;  ///< A violation that a known fault explains is a failure too.
  std::chrono::milliseconds patience = default_patience;
  Scope scope;
  std::string scope_options;  ///< That give this scope on a command line, each after a space.

  [[nodiscard]] bool is_adapter() const { return name != "ref" && name != "engine"; }
};

class Contest {
 public:
  /// Installs the real node if it is named and missing. Throws `InputError` if that fails.
  explicit Contest(Opponent opponent);

  /// For a match between `model` and the opponent, on the trace of this name.
  [[nodiscard]] Setup setup(Implementation& model, const std::string& name) const;

  /// Shrinks for at most about `limit`. The result has the model's expectations.
  Shrunk shrink(trace::Trace failing, const std::string& name, Failure failure,
                std::optional<std::chrono::seconds> limit,
                const std::function<void(const Shrunk&)>& on_attempt) const;

 private:
  Opponent opponent_;
  std::unique_ptr<Implementation> subject_;
};

/// The same input with the results of `model` as its expectations, as far as it runs.
trace::Trace filled(const trace::Trace& input, Implementation& model);

/// The command line that shows this failure of the trace at `path` again.
std::string reproducing_command(const Opponent& opponent, const Failure& failure,
                                const std::string& path);

}  // namespace dexspec::harness
