// The client of the adapter protocol: another implementation, asked one line at a time.
#pragma once

#include <chrono>
#include <memory>

#include "harness/line.h"

namespace dexspec::support {
class Subprocess;
}

namespace dexspec::harness {

/// The adapter crashed, hung, flooded or printed rubbish. It has been stopped.
struct AdapterFailure : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline constexpr std::chrono::seconds default_patience{60};

/// One long-lived adapter process. It starts with the first request, and again after a failure.
/// It and its descendants end when this object or this program does, however that comes about.
/// Every request may throw `AdapterFailure`, or `Unsupported` if that is the answer.
class Adapter final : public Implementation {
 public:
  /// `command` is for the shell; see `adapter_command`. `patience` is the time for one answer.
  explicit Adapter(std::string command, std::chrono::milliseconds patience = default_patience);
  ~Adapter() override;

  /// Gives the next request the time of the block that follows it, which the real node must know.
  /// Without one, that is a second later.
  void foresee(std::optional<Time> next_time) { next_time_ = next_time; }

  /// These need whole answers.
  StateChanges start(const Genesis& genesis, const RuleSet& rules) override;
  BlockResult apply(const Block& block) override;
  /// The protocol has no marks.
  [[nodiscard]] const std::vector<FaultMark>& faults() const override { return no_marks_; }

  /// These give the answer as it came, a JSON object, for an implementation that is partial.
  /// `input` is as in `trace::Extras`.
  std::string ask(const trace::Header& header, std::string_view input = {});
  std::string ask(const Block& block, std::string_view input = {});
  std::string ask(const Line& line);

  /// A whole answer: records, or JSON if the line or the answer has parts that they cannot hold.
  Result record(const Line& line);

  /// The end of what it has written to standard error since the last header.
  std::string log();

 private:
  trace::Extras extras_after(Time time, std::string_view input);
  std::string exchange(const std::string& request);
  BlockResult decode(const std::string& answer, const Block* block, trace::ForeignParts* foreign);
  [[noreturn]] void fail(const std::string& reason);

  std::string command_;
  std::chrono::milliseconds patience_;
  Dialect dialect_;  ///< That of the last header.
  std::optional<Time> next_time_;
  std::unique_ptr<support::Subprocess> process_;
  std::string last_words_;  ///< The log of a process that has been stopped.
  support::JsonDocument document_;
  std::vector<FaultMark> no_marks_;
};

/// Throws `AdapterFailure` unless `line` is a JSON object, and `Unsupported` if it says so.
void check_answer(std::string_view line, support::JsonDocument& document);

}  // namespace dexspec::harness
