// Replays one trace on an implementation, and judges it.
#pragma once

#include <functional>

#include "invariants/checker.h"
#include "spec/implementation.h"
#include "trace/compare.h"
#include "trace/reader.h"

namespace dexspec::cli {

struct ReplayOptions {
  std::optional<RuleSet> rules;  ///< In place of each trace's own.
  bool invariants = true;
  bool strict = false;  ///< Known faults fail the trace too.
  trace::Sections sections = trace::Sections::all;
  std::function<void(std::int64_t height)> before_block;
};

enum class Verdict : std::uint8_t { passed, failed, skipped, unreadable };

struct SeenViolation {
  std::int64_t height = 0;
  invariants::Violation violation;
};

struct Replay {
  Verdict verdict = Verdict::passed;
  std::size_t blocks = 0;    ///< That were run, after the header.
  std::size_t compared = 0;  ///< Lines that had an `expect`.
  std::optional<trace::Difference> difference;
  /// The first few of each known fault, and of the findings.
  std::vector<SeenViolation> violations;
  std::map<std::optional<Fault>, std::size_t> violation_counts;
  std::optional<std::int64_t> halted_at;
  /// The invariants that the trace had no data for. Only `check_recording` lists them.
  std::optional<std::vector<invariants::NotChecked>> not_checked;
  /// Why the trace was skipped or unreadable, or why a halt failed it.
  std::string reason;
};

/// Stops at the first difference. Bad input is a verdict, not an exception.
Replay replay(const std::string& path, Implementation& implementation,
              const ReplayOptions& options);

/// Checks the invariants on the trace's own `expect`s, with no implementation. With no marks to go
/// by, every violation is a finding.
Replay check_recording(const std::string& path, const ReplayOptions& options);

/// Starts from the reader's genesis. One that the node would refuse is an `InputError`.
StateChanges start_chain(Implementation& implementation, const trace::Reader& reader,
                         const RuleSet& rules);

/// The refusal of the reader's genesis, with its file and line.
support::InputError genesis_error(const trace::Reader& reader, const InvalidGenesis& invalid);

}  // namespace dexspec::cli
