#include "cli/options.h"

#include "support/input_error.h"
#include "trace/find.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {

Operand traces_operand() {
  return {.name = "TRACE",
          .help = "A trace, a folder to search for traces, or - for standard input.",
          .repeated = true};
}

Operand trace_operand() { return {.name = "TRACE", .help = "A trace, or - for standard input."}; }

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

Option rules_option() {
  return {.name = "--rules",
          .value = "RULES",
          .help =
              "The rule set, as NAME[,+switch,-switch], in place of the trace's own or "
              "injective-1.17. See `dexspec rules`."};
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

std::vector<harness::TraceFile> chosen_traces(const Arguments& arguments) {
  std::vector<harness::TraceFile> files;
  for (const std::string& path : trace::find_traces(arguments.list("TRACE"))) {
    files.push_back(harness::trace_file(path));
  }
  return files;
}

std::string only_trace(const Arguments& arguments, const std::string& command) {
  const std::vector<std::string> paths = trace::find_traces(arguments.list("TRACE"));
  if (paths.size() > 1) {
    throw UsageError{command + " takes one trace, and this folder holds " +
                     std::to_string(paths.size())};
  }
  return paths.front();
}

}  // namespace dexspec::cli
