// `dexspec run`: replays traces and reports on each.
#include <array>
#include <boost/describe/enum_to_string.hpp>

#include "cli/commands.h"
#include "cli/conform/replayed.h"
#include "cli/html/pages.h"
#include "cli/implementations.h"
#include "cli/options.h"
#include "cli/replay.h"
#include "cli/report_file.h"
#include "cli/terminal.h"
#include "trace/find.h"
#include "trace/json_text.h"

namespace dexspec::cli {
namespace {

using trace::JsonObject;

struct Tally {
  std::array<std::int64_t, 4> counts{};
  std::int64_t& operator[](Verdict verdict) { return counts[static_cast<std::size_t>(verdict)]; }
};

std::string name_of(Fault fault) { return boost::describe::enum_to_string(fault, "unknown"); }

std::string label(Verdict verdict) {
  if (verdict == Verdict::passed) return paint(Colour::green, "PASS");
  if (verdict == Verdict::skipped) return paint(Colour::yellow, "SKIP");
  return paint(Colour::red, verdict == Verdict::failed ? "FAIL" : "ERROR");
}

/// A known fault that does not fail the trace gets one line, however often it shows.
std::string describe_violations(const Replay& outcome, bool strict) {
  std::string text;
  for (const auto& [fault, count] : outcome.violation_counts) {
    std::size_t shown = 0;
    for (const auto& [height, violation] : outcome.violations) {
      if (violation.known_as != fault) continue;
      if (fault && !strict) {
        text += "  known fault " + name_of(*fault) + ": " + counted(count, "violation") +
                ", first of " + violation.invariant + " in block " + std::to_string(height) + '\n';
        shown = count;
        break;
      }
      text += "  block " + std::to_string(height) + ": " + to_string(violation) + '\n';
      ++shown;
    }
    if (shown < count) text += "  and " + std::to_string(count - shown) + " more\n";
  }
  return text;
}

std::string describe(const std::string& path, const Replay& outcome, bool strict) {
  std::string text = ' ' + path;
  if (outcome.verdict == Verdict::passed) {
    text += " (" + counted(outcome.blocks, "block");
    if (outcome.compared == 0) {
      text += ", no `expect` to compare";
    } else if (outcome.compared <= outcome.blocks) {
      text += ", " + counted(outcome.compared, "line") + " compared";
    }
    text += ')';
  }
  text += '\n' + describe_violations(outcome, strict);
  if (outcome.difference) text += describe(*outcome.difference);
  if (outcome.halted_at) text += "  halted in block " + std::to_string(*outcome.halted_at) + '\n';
  if (!outcome.reason.empty() && outcome.verdict != Verdict::unreadable) {
    text += "  " + outcome.reason + '\n';
  }
  return label(outcome.verdict) + printable(text);
}

std::string to_json(const SeenViolation& seen) {
  JsonObject object;
  object.number("height", seen.height).text("invariant", seen.violation.invariant);
  object.text("key", seen.violation.key).text("detail", seen.violation.detail);
  if (seen.violation.known_as) object.text("known_as", name_of(*seen.violation.known_as));
  return object.str();
}

std::string to_json(const std::string& path, const Replay& outcome) {
  constexpr std::array statuses{"passed", "failed", "skipped", "error"};
  JsonObject object;
  object.text("trace", path).text("status", statuses[static_cast<std::size_t>(outcome.verdict)]);
  object.number("blocks", static_cast<std::int64_t>(outcome.blocks));
  object.number("compared", static_cast<std::int64_t>(outcome.compared));
  if (outcome.difference) object.raw("mismatch", to_json(*outcome.difference));
  std::vector<std::string> violations;
  for (const SeenViolation& seen : outcome.violations) violations.push_back(to_json(seen));
  std::int64_t findings = 0;
  JsonObject known;
  for (const auto& [fault, count] : outcome.violation_counts) {
    if (fault) {
      known.number(name_of(*fault), static_cast<std::int64_t>(count));
    } else {
      findings = static_cast<std::int64_t>(count);
    }
  }
  object.raw("violations", trace::json_array(violations)).number("findings", findings);
  object.raw("known_faults", known.str());
  if (outcome.halted_at) object.number("halted_at", *outcome.halted_at);
  if (!outcome.reason.empty()) object.text("reason", outcome.reason);
  return object.str();
}

std::string summary(Tally tally) {
  std::string text = std::to_string(tally[Verdict::passed]) + " passed, " +
                     std::to_string(tally[Verdict::failed]) + " failed, " +
                     std::to_string(tally[Verdict::skipped]) + " skipped";
  if (tally[Verdict::unreadable] > 0) {
    text += ", " + std::to_string(tally[Verdict::unreadable]) + " unreadable";
  }
  return text + '\n';
}

std::string json_summary(Tally tally, const std::vector<std::string>& traces) {
  JsonObject object;
  object.number("passed", tally[Verdict::passed]).number("failed", tally[Verdict::failed]);
  object.number("skipped", tally[Verdict::skipped]).number("errors", tally[Verdict::unreadable]);
  return object.raw("traces", trace::json_array(traces)).str() + '\n';
}

ReplayOptions options_of(const Arguments& arguments) {
  ReplayOptions options{.invariants = !arguments.has("--no-invariants"),
                        .strict = arguments.has("--strict")};
  if (arguments.has("--rules")) options.rules = chosen_rules(arguments);
  if (arguments.has("--partial")) options.sections = trace::Sections::given;
  return options;
}

Exit run(const Arguments& arguments) {
  ReplayOptions options = options_of(arguments);
  const std::vector<std::string> paths = trace::find_traces(arguments.list("TRACE"));
  ReportFile html{arguments, "--html", paths};
  std::vector<Outcome> scored;
  Progress progress;
  Tally tally;
  std::vector<std::string> reports;
  for (const std::string& path : paths) {
    options.before_block = [&](std::int64_t height) {
      if (!progress.due()) return;
      progress.show(std::to_string(&path - paths.data() + 1) + '/' + std::to_string(paths.size()) +
                    ", block " + std::to_string(height) + ": " + path);
    };
    const Replay outcome = replay(path, *make_implementation(arguments.text("--impl")), options);
    ++tally[outcome.verdict];
    if (arguments.has("--json")) {
      reports.push_back(to_json(path, outcome));
    } else if (outcome.verdict != Verdict::passed || !arguments.has("--quiet")) {
      print(describe(path, outcome, options.strict));
    }
    if (outcome.verdict == Verdict::unreadable) complain(outcome.reason);
    if (html) scored.push_back(outcome_of(path, outcome, options));
  }
  if (html) html.write(score_page("Replay on " + arguments.text("--impl"), scored, options.rules));
  print(arguments.has("--json") ? json_summary(tally, reports) : summary(tally));
  if (tally[Verdict::unreadable] > 0) return Exit::bad_input;
  const bool skips_fail = tally[Verdict::skipped] > 0 && !arguments.has("--allow-skips");
  return tally[Verdict::failed] > 0 || skips_fail ? Exit::fails : Exit::holds;
}

}  // namespace

Command run_command() {
  return {.name = "run",
          .summary = "Replay traces, compare every result, and check the invariants.",
          .details =
              "Compares each code, response, event and state change with the trace's `expect`, "
              "and stops a trace at its first difference. A violation that a known fault of the "
              "node explains is reported under that fault's name, and fails only with --strict. "
              "A trace that needs something out of scope is skipped.",
          .operands = {traces_operand()},
          .options = {implementation_option(),
                      rules_option(),
                      {.name = "--no-invariants", .help = "Only compare."},
                      {.name = "--strict", .help = "Fail on known faults too."},
                      {.name = "--partial",
                       .help = "Compare only the fields and state keys that an `expect` gives. For "
                               "expectations written by hand."},
                      allow_skips_option(),
                      {.name = "--quiet", .help = "Do not list traces that pass.", .letter = "-q"},
                      json_option(),
                      html_option()},
          .examples = {{"dexspec run examples/spot-auction.jsonl", "Replay one recording."},
                       {"dexspec run --impl engine --quiet conformance",
                        "Replay the whole suite on the engine."}},
          .run = run};
}

}  // namespace dexspec::cli
