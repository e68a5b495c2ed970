// Which trace files a command means: the built-in suite, and the names that reports give its
// traces.
#pragma once

#include <set>

#include "harness/score.h"
#include "trace/reader.h"

namespace dexspec::harness {

/// Its traces are named `AREA/NAME`, wherever it is installed.
std::vector<TraceFile> built_in_suite();

/// Those of its traces that test an implementation of these rules on this chain.
std::vector<TraceFile> suite_for(const RuleSet& rules, const ChainProfile& chain);

/// As `trace::find_traces`. An operand that is no path may be the name of a trace of the suite.
std::vector<TraceFile> find_files(std::span<const std::string> operands);

/// Whether the trace sends messages, all of them of these types, inside proposals too. One that is
/// damaged counts, so that it gets reported.
bool sends_only(const std::string& path, const std::set<std::string>& types,
                const trace::ReaderOptions& options = {});

}  // namespace dexspec::harness
