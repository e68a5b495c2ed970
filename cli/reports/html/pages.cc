#include "cli/reports/html/pages.h"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "cli/reports/html/charts.h"
#include "cli/reports/html/markup.h"
#include "cli/reports/verdict_text.h"
#include "cli/terminal.h"
#include "spec/catalogue.h"

namespace dexspec::cli {
namespace {

using harness::Outcome;
using harness::Score;
using harness::Status;

// Limits that keep a page quick to open.
constexpr std::size_t most_rows = 2000;
constexpr std::size_t most_charted_traces = 5;

std::string folded(const std::string& summary, const std::string& content, bool open = false) {
  return (open ? "<details open>" : "<details>") + element("summary", summary) + content +
         "</details>\n";
}

std::string side_by_side(const std::string& first, const std::string& second) {
  return element("div", element("div", first) + element("div", second), "pair");
}

std::string charts_of(const MarketActivity& market, const ViewOptions& options) {
  const auto best = [&](const std::vector<DepthLevel>& side) {
    return std::span{side}.first(std::min(side.size(), options.levels));
  };
  return side_by_side(
      element("h4", "Candles of " + std::to_string(options.interval.count()) + " s") +
          candle_chart(candles_of(market, options.interval)),
      element("h4", "Depth") + depth_chart(best(market.bids), best(market.asks)));
}

Table table_for(const View& view, const MarketActivity& market, const ViewOptions& options) {
  Table table = view.table({&market, 1}, options);
  drop_column(table, "ticker");
  drop_column(table, "market_id");
  return table;
}

std::string figures_of(const Table& statistics) {
  std::string figures;
  for (std::size_t index = 0; const Column& column : statistics.columns) {
    const std::string& cell = statistics.rows[0][index++];
    if (!cell.empty()) {
      figures +=
          element("div", element("span", escaped(column.name)) + escaped(display(column, cell)));
    }
  }
  return element("div", figures, "figures");
}

std::string market_section(const MarketActivity& market, const ViewOptions& options) {
  std::string html = element("h2", escaped(market.ticker));
  html += element("p", element("code", to_string(market.id)), "faint");
  html += figures_of(table_for(views[0], market, options)) + charts_of(market, options);
  for (const View& view : std::span{views}.subspan(1)) {
    Table table = table_for(view, market, options);
    if (table.rows.empty()) continue;
    std::string summary = std::string{view.title} + ": " + counted(table.rows.size(), "row");
    if (table.rows.size() > most_rows) {
      table.rows.erase(table.rows.begin(), table.rows.end() - most_rows);
      summary += ", of which the last " + std::to_string(most_rows) + " are here";
    }
    html += folded(summary, to_html(table));
  }
  return html;
}

std::string rule_heading(std::string_view id) {
  const catalogue::Entry* entry = catalogue::find(id);
  return element("code", escaped(id)) + ' ' + (entry != nullptr ? escaped(entry->title) : "");
}

/// The rule that the score blames most is unfolded.
std::string rule_texts(const Outcome& outcome, const Score& score) {
  std::string html;
  for (const auto& [id, unused] : failed_rules(score)) {
    if (std::ranges::count(outcome.failed_rules, id) == 0) continue;
    const catalogue::Entry* entry = catalogue::find(id);
    html += folded(rule_heading(id),
                   entry != nullptr ? element("div", markdown_to_html(entry->text), "rule") : "",
                   html.empty());
  }
  return html;
}

/// The first trace of a group stands for them all.
std::string trouble(std::span<const Outcome* const> group, const Score& score) {
  const Outcome& first = *group.front();
  const std::string status = name_of(first.verdict.status());
  std::vector<std::string> others;
  for (const Outcome* other : group.subspan(1)) others.push_back(escaped(other->file.name));
  return element("h3", element("span", status, status) + ' ' + escaped(first.file.name)) +
         side_by_side(element("pre", escaped(details_of(first.verdict))),
                      rule_texts(first, score)) +
         (others.empty() ? ""
                         : folded("Likewise in " + counted(others.size(), "more trace"),
                                  element("p", support::joined(others))));
}

std::string trouble_section(std::span<const Outcome> outcomes, const Score& score) {
  harness::Groups others;
  for (const Outcome& outcome : outcomes) {
    const Status status = outcome.verdict.status();
    if (status == Status::error || status == Status::unchecked) {
      others[outcome.verdict.reason()].push_back(&outcome);
    }
  }
  std::string html;
  for (const harness::Groups* groups : {&score.causes, &std::as_const(others), &score.skips}) {
    for (const auto& [name, group] : *groups) html += trouble(group, score);
  }
  return html.empty() ? "" : element("h2", "Traces that did not pass") + html;
}

std::string count_cell(std::int64_t count, std::string_view status) {
  return element("td", std::to_string(count),
                 "number " + std::string{count > 0 ? status : "faint"});
}

std::string area_grid(const Score& score) {
  constexpr std::array statuses{Status::passed, Status::accepted, Status::unchecked,
                                Status::failed, Status::skipped,  Status::error};
  std::string heads = element("th", "area");
  for (const Status status : statuses) heads += element("th", name_of(status), "number");
  std::string rows = element("tr", heads);
  for (const auto& [area, counts] : score.areas) {
    std::string cells = element("td", escaped(area));
    for (const Status status : statuses) cells += count_cell(counts[status], name_of(status));
    rows += element("tr", cells);
  }
  return element("div", element("table", rows), "scroll");
}

std::string rules_section(const Score& score) {
  std::string html = element("h2", "Rules");
  for (const std::string_view status : {"failed", "never reached", "passed"}) {
    std::string rows = element("tr", element("th", "rule") + element("th", "passed in", "number") +
                                         element("th", "failed in", "number"));
    std::size_t count = 0;
    for (const auto& [id, rule] : score.rules) {
      if (rule.status() != status) continue;
      ++count;
      rows += element("tr", element("td", rule_heading(id)) + count_cell(rule.passed, "passed") +
                                count_cell(rule.failed, "failed"));
    }
    html += folded(element("span", std::to_string(count) + ' ' + std::string{status}, status),
                   count > 0 ? element("table", rows) : "");
  }
  return html;
}

/// Nothing for a trace that cannot be read again, or has no trades and no orders.
std::string trace_charts(const Outcome& outcome, const harness::Trial& trial) {
  std::string html;
  try {
    if (!std::filesystem::is_regular_file(outcome.file.path)) return {};
    harness::FileSource source{outcome.file.path, harness::Recordings::ignored, trial.rules,
                               trial.chain};
    const auto markets =
        replay_markets(source, static_cast<std::int64_t>(outcome.verdict.work.blocks) + 1);
    const ViewOptions options{.interval = fitting_interval(markets)};
    for (const MarketActivity& market : markets) {
      if (!market.fills.empty() || !market.bids.empty() || !market.asks.empty()) {
        html += element("h3", escaped(market.ticker)) + charts_of(market, options);
      }
    }
  } catch (const std::exception& error) {
    return element("p", "No charts: " + escaped(error.what()), "faint");
  }
  return html;
}

/// Of the traces that failed, or else the longest.
std::string charts_section(std::span<const Outcome> outcomes, const harness::Trial& trial) {
  std::vector<const Outcome*> chosen;
  for (const Outcome& outcome : outcomes) chosen.push_back(&outcome);
  std::ranges::stable_sort(chosen, std::greater{}, [](const Outcome* outcome) {
    return std::pair{outcome->verdict.status() == Status::failed, outcome->verdict.work.blocks};
  });
  chosen.resize(std::min(chosen.size(), most_charted_traces));
  std::string html;
  for (const Outcome* outcome : chosen) {
    if (const std::string charts = trace_charts(*outcome, trial); !charts.empty()) {
      html += folded(escaped(outcome->file.name), charts, html.empty());
    }
  }
  return html.empty() ? "" : element("h2", "Markets, as the model has them") + html;
}

}  // namespace

std::string market_page(std::string_view trace_name, MarketList markets,
                        const ViewOptions& options) {
  std::string body = markets.empty() ? element("p", "The trace has no markets.") : "";
  for (const MarketActivity& market : markets) body += market_section(market, options);
  return page("Markets of " + std::string{trace_name}, body);
}

std::string score_page(std::string_view title, std::span<const Outcome> outcomes,
                       const harness::Trial& trial) {
  const Score score = score_of(outcomes);
  const bool any_failed = score.total[Status::failed] + score.total[Status::error] > 0;
  const std::string mood = any_failed ? "failed"
                           : score.total[Status::skipped] + score.total[Status::unchecked] > 0
                               ? "skipped"
                               : "passed";
  return page(title, element("p", summary_of(score.total), "headline " + mood) +
                         element("p", "Compared: " + describe(score.compared), "faint") +
                         side_by_side(area_grid(score),
                                      score.kinds.empty() ? "" : to_html(kind_table(score))) +
                         rules_section(score) + trouble_section(outcomes, score) +
                         charts_section(outcomes, trial));
}

}  // namespace dexspec::cli
