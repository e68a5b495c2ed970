#include "cli/reports/audit_report.h"

#include <algorithm>

#include "cli/reports/verdict_json.h"
#include "cli/reports/verdict_text.h"
#include "cli/terminal.h"
#include "trace/chain_profile.h"
#include "trace/rule_sets.h"

namespace dexspec::cli {
namespace {

using support::JsonObject;

bool was_checked(const AuditReport& report, std::string_view invariant) {
  const auto& skipped = report.audit.not_checked;
  return std::ranges::find(skipped, invariant, &invariants::NotChecked::invariant) == skipped.end();
}

std::string describe_origin(const AuditReport& report) {
  std::string text = "release: " + std::string{rule_set_of(report.dialect.release).name};
  if (!report.app_version.empty()) text += " (node " + one_line(report.app_version) + ')';
  return text + ", judged by " + trace::format_rules(report.rules) +
         "\nprofile: " + one_line(trace::format_chain(report.dialect.chain)) +
         (report.is_chain_inferred ? ", inferred from the export\n" : ", from --chain\n");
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

std::vector<std::string> cross_margin_subaccounts(const AuditReport& report) {
  std::vector<std::string> texts;
  for (const SubaccountId& id : report.audit.cross_margin_subaccounts)
    texts.push_back(to_string(id));
  return texts;
}

std::string first_lines(const std::vector<std::string>& lines, std::size_t most_shown) {
  std::string text;
  for (std::size_t index = 0; index < std::min(lines.size(), most_shown); ++index) {
    text += "  " + one_line(lines[index]) + '\n';
  }
  if (lines.size() <= most_shown) return text;
  return text + "  and " + std::to_string(lines.size() - most_shown) + " more\n";
}

/// What makes the verdict less than whole.
std::string describe_gaps(const AuditReport& report, std::size_t most_shown) {
  std::string text;
  if (!report.unknown_fields.empty()) {
    text += paint(Colour::yellow, "IGNORED") + ": " +
            counted(report.unknown_fields.size(), "unknown field") +
            ", which the verdict takes no account of\n";
    for (const auto& field : report.unknown_fields) text += "  " + to_string(field) + '\n';
  }
  const std::vector<std::string> subaccounts = cross_margin_subaccounts(report);
  if (subaccounts.empty()) return text;
  return text + paint(Colour::yellow, "NOT JUDGED IN FULL") + ": the deposits and holds of " +
         counted(subaccounts.size(), "subaccount") + " in cross margin mode\n" +
         first_lines(subaccounts, most_shown);
}

std::string describe_surplus(const invariants::Surplus& surplus) {
  return surplus.tokens.value_or(surplus.units) + (surplus.tokens ? " tokens" : " chain units") +
         " of " + surplus.denom + ", " + surplus.percent + "% of the exchange's coins";
}

std::string describe_surpluses(const std::vector<invariants::Surplus>& large,
                               std::size_t most_shown) {
  if (large.empty()) return "";
  std::vector<std::string> lines;
  for (const invariants::Surplus& surplus : large) lines.push_back(describe_surplus(surplus));
  return paint(Colour::yellow, "LARGE SURPLUS") +
         ": these coins belong to nobody. --max-surplus and --baseline gate on them.\n" +
         first_lines(lines, most_shown) + '\n';
}

/// For the end of the report, which is all that a reader of a log may see.
std::string recall_surpluses(const std::vector<invariants::Surplus>& large) {
  if (large.empty()) return "";
  return paint(Colour::yellow, "LARGE SURPLUS") + ": " + one_line(describe_surplus(large.front())) +
         (large.size() > 1 ? ", and " + counted(large.size() - 1, "other denom") : "") + '\n';
}

/// Each invariant that had data, and then the gate, with a line for each of its failures.
std::vector<std::pair<std::string, std::vector<std::string>>> checks_of(const AuditReport& report) {
  std::vector<std::pair<std::string, std::vector<std::string>>> checks;
  for (const auto& [name, claim] : invariants::catalogue()) {
    if (!was_checked(report, name)) continue;
    auto& lines = checks.emplace_back(name, std::vector<std::string>{}).second;
    for (const invariants::Violation& violation : report.audit.violations) {
      if (violation.invariant == name) lines.push_back(violation.key + ": " + violation.detail);
    }
  }
  if (!report.gate) return checks;
  const auto& [excesses, baseline] = *report.gate;
  const std::string name = baseline.empty() ? "--max-surplus" : "--baseline " + one_line(baseline);
  auto& lines = checks.emplace_back(name, std::vector<std::string>{}).second;
  for (const auto& excess : excesses) lines.push_back(excess.denom + ": " + excess.detail);
  return checks;
}

std::string surpluses_json(const invariants::Audit& audit) {
  std::vector<std::string> entries;
  for (const auto& [denom, units, tokens, percent] : large_surpluses(audit)) {
    JsonObject entry;
    entry.text("denom", denom).text("units", units);
    if (tokens) entry.text("tokens", *tokens);
    entries.push_back(entry.text("percent", percent).str());
  }
  return support::json_array(entries);
}

std::string unknown_fields_json(const std::vector<trace::UnknownField>& fields) {
  std::vector<std::string> entries;
  for (const trace::UnknownField& field : fields) {
    JsonObject entry;
    entry.text("path", field.path).number("count", field.count);
    entries.push_back(entry.number("first_line", field.first_line).str());
  }
  return support::json_array(entries);
}

std::string gate_json(const SurplusGate& gate) {
  std::vector<std::string> entries;
  for (const auto& [denom, amount, limit, detail] : gate.excesses) {
    JsonObject entry;
    entry.text("denom", denom).text("amount", amount).text("limit", limit);
    entries.push_back(entry.text("detail", detail).str());
  }
  JsonObject object;
  object.text("status", entries.empty() ? "passed" : "failed");
  if (!gate.baseline.empty()) object.text("baseline", gate.baseline);
  return object.raw("excesses", support::json_array(entries)).str();
}

}  // namespace

std::string audit_text(const AuditReport& report, std::size_t most_shown) {
  const invariants::Audit& audit = report.audit;
  const std::vector<invariants::Surplus> large = large_surpluses(audit);
  std::string text = report.path + ':';
  if (!report.chain_id.empty()) text += " chain " + report.chain_id + ',';
  for (const auto& [noun, count] : report.counts) text += ' ' + counted(count, noun) + ',';
  text.back() = '\n';
  text = printable(text) + describe_origin(report) + describe_books(audit.books) + '\n';
  text += describe_surpluses(large, most_shown);

  const auto checks = checks_of(report);
  std::size_t held = 0;
  for (const auto& [name, failures] : checks) {
    held += failures.empty() ? 1 : 0;
    text += failures.empty() ? paint(Colour::green, "PASS") : paint(Colour::red, "FAIL");
    text += ' ' + name + '\n' + first_lines(failures, most_shown);
  }
  return text + describe_not_checked(audit.not_checked) + describe_coarse_dust(audit.coarse_dust) +
         describe_gaps(report, most_shown) + recall_surpluses(large) + std::to_string(held) +
         " passed, " + std::to_string(checks.size() - held) + " failed, " +
         std::to_string(audit.not_checked.size()) + " not checked\n";
}

std::string audit_json(const AuditReport& report) {
  JsonObject object;
  object.text("export", report.path);
  object.text("status", report.passes() ? "passed" : "failed");
  object.text("chain_id", report.chain_id).text("initial_height", report.initial_height);
  object.text("app_version", report.app_version);
  object.text("release", rule_set_of(report.dialect.release).name);
  object.text("rules", trace::format_rules(report.rules));
  object.raw("chain", trace::to_json(report.dialect.chain));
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
  object.raw("violations", support::json_array(violations));
  object.raw("coarse_dust", coarse_dust_as_json(report.audit.coarse_dust));
  object.raw("large_surpluses", surpluses_json(report.audit));
  object.raw("unknown_fields", unknown_fields_json(report.unknown_fields));
  object.raw("cross_margin_subaccounts", support::json_texts(cross_margin_subaccounts(report)));
  if (report.gate) object.raw("surplus_gate", gate_json(*report.gate));
  return object.raw("warnings", support::json_texts(report.warnings)).str() + '\n';
}

}  // namespace dexspec::cli
