// The client of the adapter protocol: another implementation, asked one line at a time.
#pragma once

#include <chrono>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

#include "support/subprocess.h"
#include "trace/reader.h"

namespace dexspec::trace {

/// The adapter crashed, hung, flooded or printed rubbish. It has been stopped.
struct AdapterFailure : std::runtime_error {
  explicit AdapterFailure(const std::string& reason, std::string log = {})
      : std::runtime_error{reason}, log{std::move(log)} {}
  std::string log;  ///< The end of its standard error.
};

inline constexpr std::chrono::seconds default_patience{60};

/// One long-lived adapter process. It starts with the first request, and again after a failure.
/// It and its descendants end when this object or this program does, however that comes about.
/// Every request may throw `AdapterFailure`, or `Unsupported` if that is the answer.
class Adapter {
 public:
  /// `command` is for the shell; see `adapter_command`. `patience` is the time for one answer.
  explicit Adapter(std::string command, std::chrono::milliseconds patience = default_patience);
  ~Adapter();

  /// Begins a fresh chain. Throws `InvalidGenesis` if the answer is a halt.
  StateChanges start(const Header& header, Time next_time);
  /// `next_time` is the time of the following block, or `time_after(block.time)` at the end.
  BlockResult apply(const Block& block, Time next_time);

  /// The answer to a line from `encode_line`, undecoded, for an implementation that gives only a
  /// part of each result. It is an object, valid until the next request.
  Json ask(std::string_view request);

  /// The end of its standard error so far.
  std::string log();

 private:
  BlockResult ask_for_result(std::string_view request);
  /// Stops the process and throws `AdapterFailure` with the end of its log.
  [[noreturn]] void fail(const std::string& reason);

  std::string command_;
  std::chrono::milliseconds patience_;
  std::unique_ptr<Subprocess> process_;
  JsonDocument answer_;
};

/// The `next_time` of a trace's last line.
inline Time time_after(Time last) { return last + std::chrono::seconds{1}; }

/// `trace` with the adapter's answers as its expectations. It ends at a halt.
Trace record(Adapter& adapter, Trace trace);

/// Decodes one line of an adapter's output. Throws `AdapterFailure` or `Unsupported`.
BlockResult read_answer(std::string_view line);

}  // namespace dexspec::trace
