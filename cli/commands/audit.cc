// `dexspec audit`: checks the books of an exported chain.
#include "invariants/audit.h"

#include <algorithm>

#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/reports/audit_report.h"
#include "cli/surplus_option.h"
#include "cli/terminal.h"
#include "support/text/spelling.h"
#include "trace/export.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

constexpr std::size_t lines_shown = 10;  ///< Of each kind, unless `--all` is given.

template <class Books>
std::size_t count_orders(const Books& books) {
  std::size_t count = 0;
  for (const auto& book : books) count += book.orders.size();
  return count;
}

trace::ChainExport read_with_progress(const std::string& path,
                                      const trace::ExportOptions& options) {
  Progress progress;
  const auto show = [&](std::size_t bytes) {
    if (progress.due()) progress.show(std::to_string(bytes / support::mebibyte) + " MiB read");
  };
  return trace::read_export(path, show, options);
}

AuditReport examine(const std::string& path, const Arguments& arguments) {
  const std::optional<RuleSet> chosen = overriding_rules(arguments);
  const trace::ExportOptions options{.chain = chosen_chain(arguments),
                                     .ignores_unknown = arguments.has("--ignore-unknown")};
  trace::ChainExport chain = read_with_progress(path, options);
  const ExchangeGenesis& exchange = chain.exchange;
  AuditReport report{.path = path,
                     .chain_id = chain.chain_id,
                     .initial_height = chain.initial_height,
                     .app_version = chain.app_version,
                     .dialect = chain.dialect,
                     .is_chain_inferred = !options.chain,
                     .rules = chosen.value_or(rule_set_of(chain.dialect.release).switches),
                     .unknown_fields = chain.unknown_fields};
  report.counts = {{"market", exchange.spot_markets.size() + exchange.derivative_markets.size() +
                                  exchange.binary_options_markets.size()},
                   {"deposit", exchange.balances.size()},
                   {"order", count_orders(exchange.spot_orderbook) +
                                 count_orders(exchange.derivative_orderbook)},
                   {"position", exchange.positions.size()}};
  report.audit = invariants::audit(
      {.exchange = std::move(chain.exchange),
       .insurance_funds = std::move(chain.insurance.insurance_funds),
       .bank = std::move(chain.bank),
       .supply = std::move(chain.supply),
       .community_pool = std::move(chain.community_pool),
       .vouchers = std::move(chain.insurance.vouchers),
       .failed_redemptions = std::move(chain.insurance.failed_redemption_schedules),
       .chain = chain.dialect.chain},
      report.rules);
  return report;
}

void doubt_rules(AuditReport& report) {
  if (report.rules.release == report.dialect.release) return;
  report.warnings.push_back("the export has the fields of " +
                            std::string{rule_set_of(report.dialect.release).name} +
                            ", and is judged by " + trace::format_rules(report.rules));
}

/// Such a baseline can still be what the user meant, as after a fork.
void doubt_baseline(const AuditReport& baseline, AuditReport& report) {
  if (baseline.chain_id != report.chain_id) {
    report.warnings.push_back("the baseline is of another chain: \"" + baseline.chain_id +
                              "\", not \"" + report.chain_id + '"');
  }
  const std::optional<Integer> then = parse_integer(baseline.initial_height);
  const std::optional<Integer> now = parse_integer(report.initial_height);
  if (then && now && *then > *now) {
    report.warnings.push_back("the baseline is the newer export: its height is " +
                              baseline.initial_height + ", and the other's " +
                              report.initial_height);
  }
  if (!baseline.audit.violations.empty()) {
    report.warnings.push_back("the baseline itself has " +
                              counted(baseline.audit.violations.size(), "violation"));
  }
  for (const trace::UnknownField& field : baseline.unknown_fields) {
    report.warnings.push_back("the baseline has the unknown field " + to_string(field));
  }
}

/// A misspelt denom loosens no gate, since the one that was meant keeps the general limit.
void doubt_limits(const invariants::SurplusLimits& limits, AuditReport& report) {
  std::vector<std::string_view> denoms;
  for (const invariants::DenomBooks& books : report.audit.books) denoms.push_back(books.denom);
  for (const auto& [denom, limit] : limits.by_denom) {
    if (std::ranges::find(denoms, denom) != denoms.end()) continue;
    report.warnings.push_back("--max-surplus names \"" + denom +
                              "\", which the exchange does not hold" +
                              support::suggestion(denom, denoms));
  }
}

Exit audit(const Arguments& arguments) {
  const invariants::SurplusLimits limits = chosen_surplus_limits(arguments);
  const std::string path = arguments.text("EXPORT");
  // One after the other, so that only one export is in memory at a time.
  std::optional<AuditReport> baseline;
  if (arguments.has("--baseline")) {
    const std::string older = arguments.text("--baseline");
    if (older.empty()) throw UsageError{"--baseline needs the name of an export"};
    if (older == "-" && path == "-") throw UsageError{"only one export can be standard input"};
    baseline = examine(older, arguments);
  }
  AuditReport report = examine(path, arguments);
  if (baseline || arguments.has("--max-surplus")) {
    report.gate = {
        .excesses = excesses(report.audit, limits, baseline ? &baseline->audit : nullptr),
        .baseline = arguments.text("--baseline")};
  }
  doubt_rules(report);
  if (baseline) doubt_baseline(*baseline, report);
  doubt_limits(limits, report);

  for (const std::string& warning : report.warnings) complain("warning: " + one_line(warning));
  const std::size_t most_shown = arguments.has("--all") ? std::string::npos : lines_shown;
  print(arguments.has("--json") ? audit_json(report) : audit_text(report, most_shown));
  return report.passes() ? Exit::holds : Exit::fails;
}

}  // namespace

Command audit_command() {
  return {
      .name = "audit",
      .summary = "Check that an exported chain's books balance.",
      .details =
          "Checks every invariant that needs only one state on the output of `injectived "
          "export`, and shows the exchange's coins against its deposits and positions for each "
          "denom. An invariant that the export has no data for is listed as not checked.\n\n"
          "The export's fields tell its release, whose rules judge it. Its addresses and its "
          "staked denom tell its chain profile. --rules and --chain take their place.\n\n"
          "Coins that belong to nobody are a surplus. A large one is pointed out, but fails "
          "only with --max-surplus or --baseline, since anyone can send coins to the exchange.",
      .operands = {{.name = "EXPORT",
                    .help = "A JSON file, plain or gzip, or - for standard input."}},
      .options = {max_surplus_option(),
                  {.name = "--baseline",
                   .value = "FILE",
                   .help = "Fail if a denom's surplus has grown or fallen since this older "
                           "export by more than dust. With --max-surplus, the limits are on "
                           "that change."},
                  {.name = "--rules",
                   .value = "RULES",
                   .help = "The rule set, as NAME[,+switch,-switch], in place of that of the "
                           "export's release. See `dexspec rules`."},
                  chain_option(),
                  {.name = "--ignore-unknown",
                   .help =
                       "Pass over fields that no known release has, and list them in the report."},
                  {.name = "--all", .help = "List every violation, not ten of each invariant."},
                  json_option()},
      .examples = {{"dexspec audit export.json.gz", "Audit a saved export."},
                   {"dexspec audit --json - < export.json", "The same, for a program."},
                   {"dexspec audit --max-surplus 0 export.json.gz",
                    "Fail if any coin belongs to nobody."},
                   {"dexspec audit --baseline older.json.gz export.json.gz",
                    "Fail if coins have been stranded since an older export."},
                   {"dexspec audit --ignore-unknown export.json.gz",
                    "Audit the export of a newer release, or of a fork that added fields."}},
      .run = audit};
}

}  // namespace dexspec::cli
