#include "cli/reports/junit.h"

#include "cli/reports/html/markup.h"
#include "cli/reports/verdict_text.h"
#include "cli/terminal.h"

namespace dexspec::cli {
namespace {

using harness::Status;

std::string attribute(const std::string& name, std::string_view value) {
  return ' ' + name + "=\"" + escaped(value) + '"';
}

std::string time_attribute(std::chrono::milliseconds time) {
  return attribute("time", std::to_string(time.count() / 1000) + '.' +
                               std::to_string(1000 + time.count() % 1000).substr(1));
}

struct Suite {
  std::int64_t tests = 0;
  std::int64_t failures = 0;
  std::int64_t errors = 0;
  std::int64_t skipped = 0;
  std::chrono::milliseconds time{};
  std::string body;

  /// JUnit has no word for an accepted difference or for nothing compared. Neither is a pass.
  void count(const harness::Outcome& outcome) {
    const Status status = outcome.verdict.status();
    ++tests;
    time += outcome.time;
    if (status == Status::passed) return;
    ++(status == Status::failed ? failures : status == Status::error ? errors : skipped);
  }

  [[nodiscard]] std::string attributes(std::string_view name) const {
    return attribute("name", name) + attribute("tests", std::to_string(tests)) +
           attribute("failures", std::to_string(failures)) +
           attribute("errors", std::to_string(errors)) + time_attribute(time);
  }

  [[nodiscard]] std::string xml(std::string_view name) const {
    return "  <testsuite" + attributes(name) + attribute("skipped", std::to_string(skipped)) +
           ">\n" + body + "  </testsuite>\n";
  }
};

std::string test_case(const harness::Outcome& outcome) {
  const harness::Verdict& verdict = outcome.verdict;
  const Status status = verdict.status();
  const std::string opening = "    <testcase" + attribute("classname", outcome.file.area) +
                              attribute("name", outcome.file.name) + time_attribute(outcome.time);
  if (status == Status::passed) return opening + "/>\n";
  const std::string tag = status == Status::failed  ? "failure"
                          : status == Status::error ? "error"
                                                    : "skipped";
  std::string message = status == Status::accepted ? "accepted differences" : verdict.reason();
  if (message.empty() && verdict.failure) message = verdict.failure->cause;
  if (verdict.difference) {
    message =
        "block " + std::to_string(verdict.difference->height) + ": " + verdict.difference->field;
  }
  return opening + "><" + tag + attribute("message", one_line(message)) + '>' +
         escaped(details_of(verdict)) + "</" + tag + "></testcase>\n";
}

/// As properties, so that the count of tests stays that of the traces.
Suite rule_suite(const harness::Score& score) {
  std::string body;
  for (const auto& [id, rule] : score.rules) {
    body += "      <property" + attribute("name", id) + attribute("value", rule.status()) + "/>\n";
  }
  return {.body = "    <properties>\n" + body + "    </properties>\n"};
}

}  // namespace

std::string junit_report(std::span<const harness::Outcome> outcomes) {
  Suite all;
  std::map<std::string, Suite> areas;
  for (const harness::Outcome& outcome : outcomes) {
    all.count(outcome);
    areas[outcome.file.area].count(outcome);
    areas[outcome.file.area].body += test_case(outcome);
  }
  for (const auto& [area, suite] : areas) all.body += suite.xml(area);
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites" + all.attributes("dexspec") +
         ">\n" + all.body + rule_suite(score_of(outcomes)).xml("rules") + "</testsuites>\n";
}

}  // namespace dexspec::cli
