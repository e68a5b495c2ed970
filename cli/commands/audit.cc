// `dexspec audit`: checks the books of an exported chain.
#include "invariants/audit.h"

#include <algorithm>

#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/reports/verdict_json.h"
#include "cli/reports/verdict_text.h"
#include "cli/terminal.h"
#include "support/json/text.h"
#include "trace/export.h"

namespace dexspec::cli {
namespace {

using support::JsonObject;

constexpr std::size_t violations_shown = 10;  ///< Of each invariant, unless `--all` is given.

struct Report {
  std::string path;
  std::string chain_id;
  std::string initial_height;
  std::vector<std::pair<std::string_view, std::size_t>> counts;
  invariants::Audit audit;
};

template <class Books>
std::size_t count_orders(const Books& books) {
  std::size_t count = 0;
  for (const auto& book : books) count += book.orders.size();
  return count;
}

Report examine(const std::string& path) {
  Progress progress;
  trace::ChainExport chain = trace::read_export(path, [&](std::size_t bytes) {
    if (progress.due()) progress.show(std::to_string(bytes / support::mebibyte) + " MiB read");
  });
  const ExchangeGenesis& exchange = chain.exchange;
  Report report{.path = path, .chain_id = chain.chain_id, .initial_height = chain.initial_height};
  report.counts = {{"market", exchange.spot_markets.size() + exchange.derivative_markets.size() +
                                  exchange.binary_options_markets.size()},
                   {"deposit", exchange.balances.size()},
                   {"order", count_orders(exchange.spot_orderbook) +
                                 count_orders(exchange.derivative_orderbook)},
                   {"position", exchange.positions.size()}};
  report.audit = invariants::audit({.exchange = std::move(chain.exchange),
                                    .insurance_funds = std::move(chain.insurance.insurance_funds),
                                    .bank = std::move(chain.bank),
                                    .supply = std::move(chain.supply),
                                    .community_pool = std::move(chain.community_pool)});
  return report;
}

bool was_checked(const Report& report, std::string_view invariant) {
  const auto& skipped = report.audit.not_checked;
  return std::ranges::find(skipped, invariant, &invariants::NotChecked::invariant) == skipped.end();
}

std::string describe_books(const std::vector<invariants::DenomBooks>& books) {
  if (books.empty()) return "";
  Table table{{{"denom"}}};
  for (const char* name : {"exchange's coins", "deposits", "positions", "surplus", "dust"}) {
    table.columns.push_back({name, Column::Kind::count});
  }
  for (const auto& [denom, coins, deposits, positions, surplus, dust] : books) {
    table.rows.push_back({denom, coins, deposits, positions, surplus, dust});
  }
  return '\n' + to_text(table);
}

std::string describe(const Report& report, std::size_t most_shown) {
  std::string text = report.path + ':';
  if (!report.chain_id.empty()) text += " chain " + report.chain_id + ',';
  for (const auto& [noun, count] : report.counts) text += ' ' + counted(count, noun) + ',';
  text.back() = '\n';
  text = printable(text) + describe_books(report.audit.books) + '\n';

  std::size_t held = 0;
  std::size_t broken = 0;
  for (const auto& [name, claim] : invariants::catalogue()) {
    if (!was_checked(report, name)) continue;
    std::size_t count = 0;
    std::string lines;
    for (const invariants::Violation& violation : report.audit.violations) {
      if (violation.invariant != name || ++count > most_shown) continue;
      lines += "  " + violation.key + ": " + violation.detail + '\n';
    }
    if (count > most_shown) lines += "  and " + std::to_string(count - most_shown) + " more\n";
    if (count == 0) {
      ++held;
    } else {
      ++broken;
    }
    text += (count == 0 ? paint(Colour::green, "PASS") : paint(Colour::red, "FAIL")) + ' ' +
            std::string{name} + '\n' + printable(lines);
  }
  return text + describe_not_checked(report.audit.not_checked) + std::to_string(held) +
         " passed, " + std::to_string(broken) + " failed, " +
         std::to_string(report.audit.not_checked.size()) + " not checked\n";
}

std::string to_json(const Report& report) {
  JsonObject object;
  object.text("export", report.path);
  object.text("status", report.audit.violations.empty() ? "passed" : "failed");
  object.text("chain_id", report.chain_id).text("initial_height", report.initial_height);
  for (const auto& [noun, count] : report.counts) {
    object.number(std::string{noun} + 's', count);
  }
  std::vector<std::string> books;
  for (const auto& [denom, coins, deposits, positions, surplus, dust] : report.audit.books) {
    JsonObject entry;
    entry.text("denom", denom).text("coins", coins).text("deposits", deposits);
    books.push_back(
        entry.text("positions", positions).text("surplus", surplus).text("dust", dust).str());
  }
  std::vector<std::string> checked;
  for (const auto& [name, claim] : invariants::catalogue()) {
    if (was_checked(report, name)) checked.push_back(support::quote(name));
  }
  std::vector<std::string> violations;
  for (const invariants::Violation& violation : report.audit.violations) {
    JsonObject entry;
    entry.text("invariant", violation.invariant).text("key", violation.key);
    violations.push_back(entry.text("detail", violation.detail).str());
  }
  object.raw("books", support::json_array(books)).raw("checked", support::json_array(checked));
  object.raw("not_checked", not_checked_as_json(report.audit.not_checked));
  return object.raw("violations", support::json_array(violations)).str() + '\n';
}

Exit audit(const Arguments& arguments) {
  const Report report = examine(arguments.text("EXPORT"));
  const std::size_t most_shown = arguments.has("--all") ? std::string::npos : violations_shown;
  print(arguments.has("--json") ? to_json(report) : describe(report, most_shown));
  return report.audit.violations.empty() ? Exit::holds : Exit::fails;
}

}  // namespace

Command audit_command() {
  return {.name = "audit",
          .summary = "Check that an exported chain's books balance.",
          .details =
              "Checks every invariant that needs only one state on the output of `injectived "
              "export`, and shows the exchange's coins against its deposits and positions for each "
              "denom. An invariant that the export has no data for is listed as not checked.",
          .operands = {{.name = "EXPORT",
                        .help = "A JSON file, plain or gzip, or - for standard input."}},
          .options = {{.name = "--all", .help = "List every violation, not ten of each invariant."},
                      json_option()},
          .examples = {{"dexspec audit export.json.gz", "Audit a saved export."},
                       {"dexspec audit --json - < export.json", "The same, for a program."}},
          .run = audit};
}

}  // namespace dexspec::cli
