// The options that several commands share.
#pragma once

#include "cli/command.h"
#include "harness/score.h"
#include "harness/source.h"
#include "spec/dialect.h"
#include "spec/rule_set.h"

namespace dexspec::cli {

Operand traces_operand();     ///< `TRACE...`
Operand trace_operand();      ///< One `TRACE`.
Option json_option();         ///< `--json`
Option output_option();       ///< `-o, --output FILE`, preset to `-`.
Option allow_skips_option();  ///< `--allow-skips`
Option quiet_option();        ///< `-q, --quiet`
Option jobs_option(const std::string& help, const std::string& preset = "1");  ///< `-j, --jobs N`
Option rules_option();                                                         ///< `--rules RULES`
Option chain_option();                                                         ///< `--chain CHAIN`

/// The text of `--rules` if it is given, or else the header's. Throws `UsageError` if `--rules`
/// is malformed.
std::string chosen_rules_text(const Arguments& arguments, std::string_view from_header = {});
RuleSet chosen_rules(const Arguments& arguments, std::string_view from_header = {});
/// The rules that take the place of each trace's own, if `--rules` is given.
std::optional<RuleSet> overriding_rules(const Arguments& arguments);

/// Nothing unless `--chain` is given. Throws `UsageError` if it is malformed.
std::optional<ChainProfile> chosen_chain(const Arguments& arguments);

/// Nothing if `--jobs` is neither given nor preset.
std::optional<std::size_t> chosen_jobs(const Arguments& arguments);

/// The files that `TRACE...` stands for.
std::vector<harness::TraceFile> chosen_traces(const Arguments& arguments);
/// The file that `TRACE` stands for. Throws `UsageError` for a folder with several.
harness::TraceFile only_trace(const Arguments& arguments, const std::string& command);
/// The input of a file, under `--rules` and `--chain`.
harness::FileSource chosen_input(const Arguments& arguments, const std::string& path,
                                 harness::Foreign foreign = harness::Foreign::skipped);

}  // namespace dexspec::cli
