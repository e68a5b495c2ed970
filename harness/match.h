// The one loop behind every verdict. Each line of a source goes to an expected side and to an
// actual side; their results are compared; the invariants and then the observers see them.
#pragma once

#include <functional>

#include "harness/source.h"
#include "harness/verdict.h"

namespace dexspec::harness {

class Adapter;

/// What happened to one line. A side that is absent, or broke down, has no result.
struct Turn {
  const Line& line;
  std::optional<Result> modelled;  ///< Always records.
  std::optional<Result> actual;
  bool ran = false;  ///< Every side gave a result.
  std::optional<Comparison> comparison;

  /// The model's records, or without a model the subject's or the recorded ones. May be null.
  [[nodiscard]] const BlockResult* records() const;
};

using Observer = std::function<void(const Turn&)>;

/// Keeps the chain in `trace`, with `Turn::records` as its expectations.
Observer keeper(trace::Trace& trace);

enum class Stop : std::uint8_t {
  at_failure,
  at_difference,  ///< Violations are listed as they come.
  /// Nor at one in the header, or a changed default would hide all others in every trace.
  at_difference_in_block,
};

struct Setup {
  Implementation* model = nullptr;    ///< The expected side, where the source has no recording.
  Implementation* subject = nullptr;  ///< The actual side. It may be an `Adapter`.
  Scope scope;
  std::string name;        ///< Of the trace, for the scope's acceptances.
  bool invariants = true;  ///< Whether they judge `Turn::records`.
  bool strict = false;     ///< A violation that a known fault explains is a failure too.
  Stop stop = Stop::at_failure;
  std::vector<Observer> observers;
};

/// Runs a source to its end. Whatever the source or a side throws becomes part of the verdict;
/// only an observer's exception comes out.
Verdict judge(Source& source, Setup setup);
/// The same for the input of a trace in memory.
Verdict judge(const trace::Trace& input, Setup setup);

/// `judge`, a line at a time.
class Match {
 public:
  Match(Source& source, Setup setup);

  /// Runs the next line. Returns whether another may follow.
  bool step();
  [[nodiscard]] const Verdict& verdict() const { return verdict_; }

 private:
  /// Returns whether `work` came to its end. If not, the match is over and the verdict says why.
  bool guard(std::string_view cause, const Line* line, const std::function<void()>& work);
  void ask_model(Turn& turn);
  void ask_subject(Turn& turn);
  void compare_sides(Turn& turn);
  void compare_marks();
  void check_invariants(const Turn& turn);
  void count(const Turn& turn);
  void note_halt(const Turn& turn);
  void finish();
  void fail(Failure::Kind kind, std::string_view cause, std::string detail);
  void fail_with_remark(Failure::Kind kind, std::string_view cause, const std::string& remark);
  [[nodiscard]] std::span<const FaultMark> marks() const;

  Source& source_;
  Setup setup_;
  Adapter* adapter_;  ///< The subject, if it is one.
  invariants::Checker checker_;
  Dialect dialect_;  ///< The header's, in which the sides and the observers work.
  Verdict verdict_;
  std::int64_t height_ = 1;
  /// Names the foreign input after which the model cannot follow the chain.
  std::exception_ptr model_refusal_;
  bool model_halted_ = false;
  bool halt_is_recorded_ = false;
  bool is_over_ = false;
};

}  // namespace dexspec::harness
