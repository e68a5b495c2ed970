// Fuzzes the reader of `injectived export`, and the audit of whatever it takes.
#include "trace/export.h"

#include "fuzz/targets/target.h"
#include "invariants/audit.h"
#include "spec/rule_sets.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace dexspec;
  try {
    const trace::ChainExport chain =
        trace::read_export(support::Memory{fuzz::as_text(data, size)}, {.ignores_unknown = true});
    invariants::audit({.exchange = chain.exchange,
                       .insurance_funds = chain.insurance.insurance_funds,
                       .bank = chain.bank,
                       .supply = chain.supply,
                       .community_pool = chain.community_pool,
                       .vouchers = chain.insurance.vouchers,
                       .failed_redemptions = chain.insurance.failed_redemption_schedules,
                       .chain = chain.dialect.chain},
                      rule_set_of(chain.dialect.release).switches);
  } catch (const support::InputError& error) {
    if (error.file().empty()) fuzz::report_finding("no file in: " + std::string{error.what()});
  }
  return 0;
}
