#include "cli/conform/reports.h"

#include <algorithm>
#include <sstream>
#include <utility>

#include "cli/reports/html/markup.h"
#include "cli/reports/table.h"
#include "cli/terminal.h"
#include "support/json/text.h"

namespace dexspec::cli {
namespace {

using support::JsonObject;
using enum Status;
constexpr auto count = Column::Kind::count;

/// A label, and words that wrap beside it.
std::string labelled(std::string label, std::span<const std::string_view> words) {
  constexpr std::size_t indent = 14;
  constexpr std::size_t width = 100;
  std::string text;
  std::string line = "  " + std::move(label);
  line.resize(indent - 1, ' ');
  for (const std::string_view word : words) {
    if (line.size() >= indent && line.size() + word.size() >= width) {
      text += std::exchange(line, std::string(indent - 1, ' ')) + '\n';
    }
    line += ' ' + std::string{word};
  }
  return words.empty() ? "" : text + line + '\n';
}

Table area_table(const Score& score) {
  Table table{{{"area"}}};
  std::vector<Status> shown{passed, failed, skipped};
  for (const Status rare : {accepted, error}) {
    if (score.total[rare] > 0) shown.push_back(rare);
  }
  for (const Status status : shown) table.columns.push_back({std::string{name_of(status)}, count});
  for (const auto& [area, counts] : score.areas) {
    auto& row = table.rows.emplace_back(1, area);
    for (const Status status : shown) row.push_back(std::to_string(counts[status]));
  }
  return table;
}

Table rule_table(const auto& rules) {
  Table table{{{"rule"}, {"status"}, {"passed in", count}, {"failed in", count}}};
  for (const auto& [id, rule] : rules) {
    table.rows.push_back({std::string{id}, std::string{rule.status()}, std::to_string(rule.passed),
                          std::to_string(rule.failed)});
  }
  return table;
}

std::string rules_with(const Score& score, std::string_view status) {
  return std::to_string(std::ranges::count_if(
      score.rules, [&](const auto& rule) { return rule.second.status() == status; }));
}

JsonObject& add_counts(JsonObject& object, const StatusCounts& counts) {
  for (const Status status : {passed, failed, skipped, accepted}) {
    object.number(name_of(status), counts[status]);
  }
  return object.number("errors", counts[error]);
}

std::string to_json(const Outcome& outcome) {
  JsonObject object;
  object.text("trace", outcome.file.name).text("path", outcome.file.path);
  object.text("area", outcome.file.area).text("status", name_of(outcome.status));
  object.number("blocks", static_cast<std::int64_t>(outcome.blocks));
  if (outcome.mismatch) {
    std::vector<std::string> rules;
    for (const std::string_view rule : outcome.failed_rules) rules.push_back(support::quote(rule));
    object.raw("mismatch", to_json(outcome.mismatch->difference));
    object.text("kind", outcome.mismatch->kind).raw("rules", support::json_array(rules));
  }
  if (!outcome.reason.empty()) object.text("reason", printable(outcome.reason));
  if (!outcome.log.empty()) object.text("log", printable(outcome.log));
  return object.str();
}

std::string junit_case(std::string_view suite, std::string_view name, Status status,
                       std::string_view message, std::string_view details) {
  const std::string tag = status == failed ? "failure" : status == error ? "error" : "skipped";
  const std::string opening =
      "    <testcase classname=\"" + escaped(suite) + "\" name=\"" + escaped(name) + '"';
  if (status == passed) return opening + "/>\n";
  return opening + "><" + tag + " message=\"" + escaped(message) + "\">" + escaped(details) + "</" +
         tag + "></testcase>\n";
}

/// JUnit has no word for an accepted difference, and it is no pass: it counts as skipped.
std::string junit_counts(const StatusCounts& counts) {
  const auto attribute = [](const std::string& name, std::int64_t value) {
    return ' ' + name + "=\"" + std::to_string(value) + '"';
  };
  std::int64_t tests = 0;
  for (const std::int64_t some : counts.counts) tests += some;
  return attribute("tests", tests) + attribute("failures", counts[failed]) +
         attribute("errors", counts[error]) +
         attribute("skipped", counts[skipped] + counts[accepted]);
}

std::string junit_suite(std::string_view name, const StatusCounts& counts,
                        const std::string& body) {
  return "  <testsuite name=\"" + escaped(name) + '"' + junit_counts(counts) + ">\n" + body +
         "  </testsuite>\n";
}

/// As properties, so that the count of tests stays that of the traces.
std::string junit_rules(const Score& score) {
  std::string body = "    <properties>\n";
  for (const auto& [id, rule] : score.rules) {
    body +=
        "      <property name=\"" + escaped(id) + "\" value=\"" + escaped(rule.status()) + "\"/>\n";
  }
  return junit_suite("rules", {}, body + "    </properties>\n");
}

}  // namespace

std::string details_of(const Outcome& outcome) {
  std::string text;
  if (outcome.mismatch) {
    text += describe(outcome.mismatch->difference);
    if (!outcome.mismatch->kind.empty()) text += "  kind        " + outcome.mismatch->kind + '\n';
    text += labelled("rules", outcome.failed_rules);
  }
  std::istringstream reason{outcome.reason};
  for (std::string line; std::getline(reason, line);) text += "  " + line + '\n';
  if (!outcome.log.empty()) text += "  the end of its log:\n";
  std::istringstream log{outcome.log};
  for (std::string line; std::getline(log, line);) text += "  | " + line + '\n';
  return printable(text);
}

std::string outcome_text(const Outcome& outcome) {
  constexpr std::array labels{"PASS", "ACCEPTED", "FAIL", "SKIP", "ERROR"};
  constexpr std::array colours{Colour::green, Colour::yellow, Colour::red, Colour::yellow,
                               Colour::red};
  const auto index = static_cast<std::size_t>(outcome.status);
  return paint(colours.at(index), labels.at(index)) + ' ' + printable(outcome.file.name) + '\n' +
         details_of(outcome);
}

Table kind_table(const Score& score) {
  Table table{{{"first difference"}, {"traces", count}}};
  for (const auto& [kind, traces] : score.kinds) {
    table.rows.push_back({kind, std::to_string(traces)});
  }
  return table;
}

std::string score_text(const Score& score, bool every_rule) {
  constexpr std::size_t most_failed_rules = 15;
  std::string text = to_text(area_table(score));
  if (!score.kinds.empty()) text += '\n' + to_text(kind_table(score));
  auto worst = failed_rules(score);
  worst.resize(std::min(worst.size(), most_failed_rules));
  if (every_rule) {
    text += '\n' + to_text(rule_table(score.rules));
  } else if (!worst.empty()) {
    text += '\n' + to_text(rule_table(worst));
  }
  text += "\nrules: " + rules_with(score, "passed") + " passed, " + rules_with(score, "failed") +
          " failed, " + rules_with(score, "never reached") + " never reached" +
          (every_rule ? "\n" : " (--verbose lists them)\n");
  return text + summary_of(score.total) + '\n';
}

std::string json_report(std::string_view against, std::span<const Outcome> outcomes) {
  const Score score = score_of(outcomes);
  JsonObject areas;
  for (const auto& [name, counts] : score.areas) {
    JsonObject area;
    areas.raw(name, add_counts(area, counts).str());
  }
  JsonObject rules;
  for (const auto& [id, rule] : score.rules) {
    JsonObject object;
    object.text("status", rule.status())
        .number("passed", rule.passed)
        .number("failed", rule.failed);
    rules.raw(id, object.str());
  }
  JsonObject kinds;
  for (const auto& [kind, traces] : score.kinds) kinds.number(kind, traces);
  std::vector<std::string> traces;
  for (const Outcome& outcome : outcomes) traces.push_back(to_json(outcome));

  JsonObject report;
  add_counts(report.text("against", against), score.total);
  report.raw("areas", areas.str()).raw("kinds", kinds.str()).raw("rules", rules.str());
  return report.raw("traces", support::json_array(traces)).str() + '\n';
}

std::string junit_report(std::span<const Outcome> outcomes) {
  const Score score = score_of(outcomes);
  std::map<std::string, std::string> cases;
  for (const Outcome& outcome : outcomes) {
    std::string message = outcome.status == accepted ? "accepted differences" : outcome.reason;
    if (outcome.mismatch) {
      message = "block " + std::to_string(outcome.mismatch->difference.height) + ": " +
                outcome.mismatch->difference.field;
    }
    cases[outcome.file.area] += junit_case(outcome.file.area, outcome.file.name, outcome.status,
                                           message, details_of(outcome));
  }
  std::string text = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"dexspec\"" +
                     junit_counts(score.total) + ">\n";
  for (const auto& [area, counts] : score.areas) text += junit_suite(area, counts, cases[area]);
  return text + junit_rules(score) + "</testsuites>\n";
}

}  // namespace dexspec::cli
