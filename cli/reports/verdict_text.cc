#include "cli/reports/verdict_text.h"

#include <algorithm>
#include <boost/describe/enum_to_string.hpp>

#include "cli/terminal.h"

namespace dexspec::cli {
namespace {

using harness::Status;
using support::indented;
using support::joined;

constexpr std::size_t report_width = 100;

/// A known fault that does not fail the trace gets one line, however often it shows.
std::string describe_violations(const harness::Verdict& verdict, bool strict) {
  std::string text;
  for (const auto& [fault, count] : verdict.violation_counts) {
    std::size_t shown = 0;
    for (const auto& [height, violation] : verdict.violations) {
      if (violation.known_as != fault) continue;
      if (fault && !strict) {
        text += "  known fault " + name_of(*fault) + ": " + counted(count, "violation") +
                ", first of " + violation.invariant + " in block " + std::to_string(height) + '\n';
        shown = count;
        break;
      }
      text += "  block " + std::to_string(height) + ": " + one_line(to_string(violation)) + '\n';
      ++shown;
    }
    if (shown < count) text += "  and " + std::to_string(count - shown) + " more\n";
  }
  return text;
}

std::string extent_of(const harness::Verdict& verdict) {
  std::string text = counted(verdict.work.blocks, "block");
  if (verdict.not_checked) {
    const std::size_t all = invariants::catalogue().size();
    text += ", data for " + std::to_string(all - verdict.not_checked->size()) + " of " +
            counted(all, "invariant");
  } else if (verdict.lines_compared == 0) {
    text += ", no `expect`, so nothing was compared";
  } else if (verdict.lines_compared <= verdict.work.blocks) {
    text += ", " + counted(verdict.lines_compared, "line") + " compared";
  }
  return " (" + text + ')';
}

std::string heading_of(const harness::Outcome& outcome) {
  constexpr std::array labels{"PASS", "ACCEPTED", "UNCHECKED", "FAIL", "SKIP", "ERROR"};
  constexpr std::array colours{Colour::green, Colour::yellow, Colour::yellow,
                               Colour::red,   Colour::yellow, Colour::red};
  const auto index = static_cast<std::size_t>(outcome.verdict.status());
  return paint(colours.at(index), labels.at(index)) + ' ' + one_line(outcome.file.name);
}

/// The largest group first.
std::string group_table(const harness::Groups& groups, const std::string& title) {
  std::vector<std::pair<std::string, std::vector<const harness::Outcome*>>> sorted{groups.begin(),
                                                                                   groups.end()};
  std::ranges::stable_sort(sorted, std::greater{},
                           [](const auto& group) { return group.second.size(); });
  Table table{{{"traces", Column::Kind::count}, {"first in"}, {title}}};
  for (const auto& [name, outcomes] : sorted) {
    table.rows.push_back({std::to_string(outcomes.size()), outcomes.front()->file.name, name});
  }
  return groups.empty() ? "" : to_text(table) + '\n';
}

Table area_table(const harness::Score& score) {
  Table table{{{"area"}}};
  std::vector<Status> shown{Status::passed, Status::failed, Status::skipped};
  for (const Status rare : {Status::accepted, Status::unchecked, Status::error}) {
    if (score.total[rare] > 0) shown.push_back(rare);
  }
  for (const Status status : shown) table.columns.push_back({name_of(status), Column::Kind::count});
  for (const auto& [area, counts] : score.areas) {
    auto& row = table.rows.emplace_back(1, area);
    for (const Status status : shown) row.push_back(std::to_string(counts[status]));
  }
  return table;
}

Table rule_table(const auto& rules) {
  constexpr auto count = Column::Kind::count;
  Table table{{{"rule"}, {"status"}, {"passed in", count}, {"failed in", count}}};
  for (const auto& [id, rule] : rules) {
    table.rows.push_back({std::string{id}, std::string{rule.status()}, std::to_string(rule.passed),
                          std::to_string(rule.failed)});
  }
  return table;
}

std::string rules_with(const harness::Score& score, std::string_view status) {
  return std::to_string(std::ranges::count_if(
      score.rules, [&](const auto& rule) { return rule.second.status() == status; }));
}

std::string dust_sentence(const Denom& denom, const std::string& units) {
  return "dust: rounding could hide up to " + units + " chain unit" + (units == "1" ? "" : "s") +
         " of " + one_line(denom);
}

}  // namespace

std::string name_of(Status status) { return boost::describe::enum_to_string(status, ""); }
std::string name_of(Fault fault) { return boost::describe::enum_to_string(fault, ""); }

std::string details_of(const harness::Verdict& verdict, bool strict) {
  std::string text = describe_violations(verdict, strict);
  if (verdict.difference) text += describe(*verdict.difference);
  if (verdict.halted_at) text += "  halted in block " + std::to_string(*verdict.halted_at) + '\n';
  text += indented(verdict.reason());
  if (!verdict.log.empty()) text += "  the end of its log:\n" + indented(verdict.log, "  | ");
  return printable(text);
}

std::string outcome_text(const harness::Outcome& outcome, bool strict) {
  const Status status = outcome.verdict.status();
  std::string text = heading_of(outcome);
  text += (status == Status::passed ? extent_of(outcome.verdict) : "") + '\n';
  // An error goes to standard error.
  if (status != Status::error) text += details_of(outcome.verdict, strict);
  if (outcome.failed_rules.empty()) return text;
  const std::string label = "  rules       ";
  return text + label +
         support::wrapped(joined(outcome.failed_rules, " "), label.size(), report_width);
}

std::string brief_text(const harness::Outcome& outcome) {
  const harness::Verdict& verdict = outcome.verdict;
  const std::string why =
      verdict.failure ? harness::place_text(verdict.failure->height) + ": " + shared_cause(verdict)
                      : verdict.reason();
  return heading_of(outcome) + " (" + one_line(why) + ")\n";
}

std::string groups_text(const harness::Score& score) {
  return group_table(score.causes, "cause of failure") +
         group_table(score.skips, "reason for a skip");
}

std::string next_steps_text(std::span<const harness::Outcome> outcomes) {
  std::set<std::string> ladders;
  std::string text;
  for (const harness::Outcome& outcome : outcomes) {
    const bool is_in_the_way = outcome.verdict.failure || outcome.verdict.skip;
    if (is_in_the_way && outcome.file.area.starts_with("ladder-") &&
        ladders.insert(outcome.file.area).second) {
      text += "next step: " + one_line(outcome.file.name) + '\n';
    }
  }
  return text;
}

Table kind_table(const harness::Score& score) {
  Table table{{{"first difference"}, {"traces", Column::Kind::count}}};
  for (const auto& [kind, traces] : score.kinds) {
    table.rows.push_back({kind, std::to_string(traces)});
  }
  return table;
}

std::string score_text(const harness::Score& score, bool every_rule) {
  constexpr std::size_t most_failed_rules = 15;
  std::string text = to_text(area_table(score));
  auto worst = failed_rules(score);
  worst.resize(std::min(worst.size(), most_failed_rules));
  if (every_rule) {
    text += '\n' + to_text(rule_table(score.rules));
  } else if (!worst.empty()) {
    text += '\n' + to_text(rule_table(worst));
  }
  return text + "\nrules: " + rules_with(score, "passed") + " passed, " +
         rules_with(score, "failed") + " failed, " + rules_with(score, "never reached") +
         " never reached" + (every_rule ? "\n" : " (--verbose lists them)\n");
}

std::string summary_of(const harness::StatusCounts& counts) {
  const auto part = [&](Status status, const std::string& words, bool always = false) {
    return always || counts[status] > 0 ? ", " + std::to_string(counts[status]) + words : "";
  };
  return std::to_string(counts[Status::passed]) + " passed" +
         part(Status::failed, " failed", true) + part(Status::skipped, " skipped", true) +
         part(Status::accepted, " with accepted differences") +
         part(Status::unchecked, " with nothing compared") + part(Status::error, " unreadable");
}

std::string describe_not_checked(std::span<const invariants::NotChecked> list) {
  std::map<std::string, std::vector<std::string>> by_reason;
  for (const auto& [invariant, reason] : list) by_reason[reason].push_back(invariant);
  std::string text;
  for (const auto& [reason, names] : by_reason) {
    text += "not checked, as " + reason + ":\n  " +
            support::wrapped(joined(names, " "), 2, report_width);
  }
  return text;
}

std::string describe_never_checked(std::span<const harness::Outcome> outcomes) {
  using invariants::NotChecked;
  std::optional<std::vector<NotChecked>> common;
  for (const harness::Outcome& outcome : outcomes) {
    const auto& own = outcome.verdict.not_checked;
    if (!own) continue;
    if (!common) common = own;
    std::erase_if(*common, [&](const NotChecked& entry) {
      return std::ranges::count(*own, entry.invariant, &NotChecked::invariant) == 0;
    });
  }
  return common ? describe_not_checked(*common) : "";
}

invariants::CoarseDust widest_dust(std::span<const harness::Outcome> outcomes) {
  invariants::CoarseDust widest;
  for (const harness::Outcome& outcome : outcomes) {
    for (const auto& [denom, units] : outcome.verdict.coarse_dust) {
      // Of two whole numbers, the longer is the greater.
      std::string& most = widest[denom];
      if (std::pair{units.size(), units} > std::pair{most.size(), most}) most = units;
    }
  }
  return widest;
}

std::string describe_coarse_dust(const invariants::CoarseDust& dust) {
  std::string text;
  for (const auto& [denom, units] : dust) text += dust_sentence(denom, units) + '\n';
  return text;
}

std::string describe_widest_dust(std::span<const harness::Outcome> outcomes) {
  std::string text;
  for (const auto& entry : widest_dust(outcomes)) {
    const auto worst = std::ranges::find_if(outcomes, [&](const harness::Outcome& outcome) {
      return std::ranges::count(outcome.verdict.coarse_dust, entry) > 0;
    });
    text += dust_sentence(entry.first, entry.second) +
            (outcomes.size() > 1 ? ", in " + one_line(worst->file.name) : "") + '\n';
  }
  return text;
}

}  // namespace dexspec::cli
