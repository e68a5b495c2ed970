#include "cli/verdicts.h"

#include <algorithm>
#include <array>
#include <boost/describe/enum_to_string.hpp>

#include "cli/terminal.h"
#include "support/json/text.h"

namespace dexspec::cli {
namespace {

using support::JsonObject;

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
    if (outcome.not_checked) {
      const std::size_t all = invariants::catalogue().size();
      text += ", data for " + std::to_string(all - outcome.not_checked->size()) + " of " +
              counted(all, "invariant");
    } else if (outcome.compared == 0) {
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
  if (!outcome.not_checked) object.number("compared", static_cast<std::int64_t>(outcome.compared));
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
  object.raw("violations", support::json_array(violations)).number("findings", findings);
  object.raw("known_faults", known.str());
  if (outcome.not_checked) object.raw("not_checked", not_checked_as_json(*outcome.not_checked));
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
  return object.raw("traces", support::json_array(traces)).str() + '\n';
}

/// Narrows `common` to the invariants that `more` lists too.
void keep_common(std::optional<NotCheckedList>& common, const NotCheckedList& more) {
  if (!common) common = more;
  std::erase_if(*common, [&](const invariants::NotChecked& entry) {
    return std::ranges::find(more, entry.invariant, &invariants::NotChecked::invariant) ==
           more.end();
  });
}

}  // namespace

std::string describe_not_checked(const NotCheckedList& list) {
  constexpr std::size_t width = 100;
  std::map<std::string, std::vector<std::string>> by_reason;
  for (const auto& [invariant, reason] : list) by_reason[reason].push_back(invariant);
  std::string text;
  for (const auto& [reason, names] : by_reason) {
    text += "not checked, as " + reason + ':';
    std::size_t column = width;
    for (const std::string& name : names) {
      if (column + 1 + name.size() > width) {
        text += "\n ";
        column = 1;
      }
      text += ' ' + name;
      column += 1 + name.size();
    }
    text += '\n';
  }
  return text;
}

std::string not_checked_as_json(const NotCheckedList& list) {
  std::vector<std::string> entries;
  for (const auto& [invariant, reason] : list) {
    entries.push_back(JsonObject{}.text("invariant", invariant).text("reason", reason).str());
  }
  return support::json_array(entries);
}

Exit report_on_traces(const std::vector<std::string>& paths, const Arguments& arguments,
                      bool strict, const JudgeTrace& judge) {
  Progress progress;
  Tally tally;
  std::vector<std::string> reports;
  std::optional<NotCheckedList> never_checked;
  for (std::size_t index = 0; index < paths.size(); ++index) {
    const std::string& path = paths[index];
    const auto before_block = [&](std::int64_t height) {
      if (!progress.due()) return;
      progress.show(std::to_string(index + 1) + '/' + std::to_string(paths.size()) + ", block " +
                    std::to_string(height) + ": " + path);
    };
    const Replay outcome = judge(path, before_block);
    ++tally[outcome.verdict];
    if (outcome.not_checked) keep_common(never_checked, *outcome.not_checked);
    if (arguments.has("--json")) {
      reports.push_back(to_json(path, outcome));
    } else if (outcome.verdict != Verdict::passed || !arguments.has("--quiet")) {
      print(describe(path, outcome, strict));
    }
    if (outcome.verdict == Verdict::unreadable) complain(outcome.reason);
  }
  if (never_checked && !arguments.has("--json")) print(describe_not_checked(*never_checked));
  print(arguments.has("--json") ? json_summary(tally, reports) : summary(tally));
  if (tally[Verdict::unreadable] > 0) return Exit::bad_input;
  const bool skips_fail = tally[Verdict::skipped] > 0 && !arguments.has("--allow-skips");
  return tally[Verdict::failed] > 0 || skips_fail ? Exit::fails : Exit::holds;
}

}  // namespace dexspec::cli
