// The audit of an export, for the terminal and for programs.
#pragma once

#include "invariants/audit.h"
#include "trace/export.h"

namespace dexspec::cli {

/// The outcome of `--max-surplus` and `--baseline`.
struct SurplusGate {
  std::vector<invariants::Excess> excesses;
  std::string baseline;  ///< Its path, or empty.
};

struct AuditReport {
  std::string path;
  std::string chain_id;
  std::string initial_height;
  std::string app_version;
  Dialect dialect;  ///< The export's.
  bool is_chain_inferred = true;
  RuleSet rules;
  std::vector<trace::UnknownField> unknown_fields;  ///< Those that were passed over.
  std::vector<std::pair<std::string_view, std::size_t>> counts;
  invariants::Audit audit;
  std::optional<SurplusGate> gate;
  std::vector<std::string> warnings;

  [[nodiscard]] bool passes() const {
    return audit.violations.empty() && (!gate || gate->excesses.empty());
  }
};

/// Shows `most_shown` violations of each invariant, and as many surpluses.
std::string audit_text(const AuditReport& report, std::size_t most_shown);
std::string audit_json(const AuditReport& report);

}  // namespace dexspec::cli
