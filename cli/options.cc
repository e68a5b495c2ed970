#include "cli/options.h"

#include "harness/suite.h"
#include "support/input_error.h"
#include "trace/chain_profile.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {

Operand traces_operand() {
  return {
      .name = "TRACE",
      .help =
          "A trace, a name from the built-in suite, a folder to search, or - for standard input.",
      .repeated = true};
}

Operand trace_operand() {
  return {.name = "TRACE",
          .help = "A trace, a name from the built-in suite, or - for standard input."};
}

Option json_option() { return {.name = "--json", .help = "Print the results as JSON."}; }

Option output_option() {
  return {.name = "--output",
          .value = "FILE",
          .help =
              "Write here, whole or not at all: - is standard output, and a name that ends in "
              ".gz gets gzip.",
          .letter = "-o",
          .preset = "-"};
}

Option allow_skips_option() {
  return {.name = "--allow-skips", .help = "Do not fail because a trace was skipped."};
}

Option quiet_option() {
  return {.name = "--quiet", .help = "Do not list traces that pass.", .letter = "-q"};
}

Option jobs_option(const std::string& help, const std::string& preset) {
  return {.name = "--jobs", .value = "N", .help = help, .letter = "-j", .preset = preset};
}

Option rules_option() {
  return {.name = "--rules",
          .value = "RULES",
          .help =
              "The rule set, as NAME[,+switch,-switch], in place of the trace's own or "
              "injective-1.17. See `dexspec rules`."};
}

Option chain_option() {
  return {.name = "--chain",
          .value = "CHAIN",
          .help =
              "A fork's address prefix and native denom, as prefix=PREFIX,denom=DENOM. What is "
              "left out is inj."};
}

std::string chosen_rules_text(const Arguments& arguments, std::string_view from_header) {
  if (!arguments.has("--rules")) return std::string{from_header};
  std::string text = arguments.text("--rules");
  try {
    trace::parse_rules(text);
  } catch (const support::InputError& error) {
    throw UsageError{"--rules: " + error.problem()};
  }
  return text;
}

RuleSet chosen_rules(const Arguments& arguments, std::string_view from_header) {
  return trace::parse_rules(chosen_rules_text(arguments, from_header));
}

std::optional<RuleSet> overriding_rules(const Arguments& arguments) {
  if (!arguments.has("--rules")) return std::nullopt;
  return chosen_rules(arguments);
}

std::optional<ChainProfile> chosen_chain(const Arguments& arguments) {
  if (!arguments.has("--chain")) return std::nullopt;
  try {
    return trace::parse_chain(arguments.text("--chain"));
  } catch (const support::InputError& error) {
    throw UsageError{std::string{"--chain: "} + error.what()};
  }
}

std::optional<std::size_t> chosen_jobs(const Arguments& arguments) {
  constexpr std::uint64_t most_jobs = 1024;
  return arguments.number("--jobs", 1, most_jobs);
}

std::vector<harness::TraceFile> chosen_traces(const Arguments& arguments) {
  return harness::find_files(arguments.list("TRACE"));
}

harness::TraceFile only_trace(const Arguments& arguments, const std::string& command) {
  const std::vector<harness::TraceFile> files = chosen_traces(arguments);
  if (files.size() > 1) {
    throw UsageError{command + " takes one trace, and this folder holds " +
                     std::to_string(files.size())};
  }
  return files.front();
}

harness::FileSource chosen_input(const Arguments& arguments, const std::string& path,
                                 harness::Foreign foreign) {
  return {path, harness::Recordings::ignored, overriding_rules(arguments), chosen_chain(arguments),
          foreign};
}

}  // namespace dexspec::cli
