#include "fuzz/campaign/report.h"

#include <boost/describe/enum_to_string.hpp>

#include "spec/catalogue.h"
#include "support/json/text.h"
#include "support/text/words.h"
#include "trace/rule_sets.h"

namespace dexspec::fuzz {
namespace {

using boost::describe::enum_to_string;
using std::to_string;

constexpr std::size_t most_rules_listed = 40;

bool can_reach(const RuleSet& rules, std::string_view rule) {
  const bool from_1_20 = rules.release >= Release::v1_20;
  const std::map<std::string_view, bool> conditions{
      {"accounts.risk-profile", from_1_20},
      {"blocks.activate-post-only-mode", rules.release >= Release::v1_18},
      {"blocks.retired-message", from_1_20},
      {"insurance.claim-voucher", from_1_20},
      {"insurance.failed-redemption", from_1_20},
      {"insurance.voucher", from_1_20},
      {"liquidation.batch", from_1_20},
      {"liquidation.cross-margin-pool", from_1_20},
      {"liquidation.direct-offset", rules.offset_without_book},
      {"liquidation.offset", !rules.offset_without_book},
      {"liquidation.offset-book", !rules.offset_without_book},
      {"liquidation.white-knight", from_1_20},
      {"matching.no-batch", rules.unmatched_orders_cancelled},
      {"matching.reduce-only-test", rules.screening_follows_walk},
      {"oracle.band", !rules.band_retired},
      {"oracle.chainlink", !from_1_20}};
  return !conditions.contains(rule) || conditions.at(rule);
}

/// Of the rules that a campaign's rule set has.
struct Coverage {
  std::size_t total = 0;
  std::vector<std::string> missed;
};

Coverage coverage_of(const Folder& folder) {
  const RuleSet rules = trace::parse_rules(folder.plan().rules);
  Coverage coverage;
  for (const catalogue::Entry& rule : catalogue::rules()) {
    if (!can_reach(rules, rule.id)) continue;
    ++coverage.total;
    if (!folder.tally().rules.contains(std::string{rule.id})) coverage.missed.emplace_back(rule.id);
  }
  return coverage;
}

/// With one decimal place, rounded down.
std::string percentage(std::uint64_t part, std::uint64_t whole) {
  const std::uint64_t tenths = whole == 0 ? 0 : part * 1000 / whole;
  return to_string(tenths / 10) + '.' + to_string(tenths % 10) + '%';
}

std::string traces(std::uint64_t count) { return support::counted(count, "trace"); }

std::string finding_text(const Folder& folder, const Finding& finding) {
  const std::uint64_t seed = *finding.seeds.begin();
  const std::filesystem::path path = finding_path(folder.path(), seed);
  std::string text = "FINDING in " + traces(finding.seeds.size()) + ", first with seed " +
                     to_string(seed) + ": " + describe(finding.failure);
  if (!exists(path)) return text + "  not shrunk yet: run the campaign again in this folder\n\n";
  return text + "  reproduce: " +
         reproducing_command(opponent_of(folder.plan(), folder.path()), finding.failure, path) +
         "\n\n";
}

std::string skips_text(const std::string& reason, const Skips& skips) {
  return "SKIPPED " + traces(skips.seeds.size()) + ", first with seed " +
         to_string(*skips.seeds.begin()) +
         (skips.place ? " at " + harness::place_text(skips.place->height, skips.place->transaction)
                      : "") +
         ": " + support::one_line(reason) + '\n';
}

std::string compared_text(const Folder& folder) {
  const Tally& tally = folder.tally();
  if (folder.plan().against == "ref") return "compared: nothing, as only the invariants judge\n";
  // A journal of the first release has no such counts.
  if (tally.has_evidence && !tally.compared.any()) return "";
  const auto some = [&](harness::Status status, const std::string& words) {
    return tally.count(status) > 0 ? "  " + traces(tally.count(status)) + words : "";
  };
  const std::string& parts = folder.plan().compare;
  return "compared" + (parts == "all" ? "" : ", with --compare " + parts) + ": " +
         describe(tally.compared) + '\n' +
         some(harness::Status::accepted, " with accepted differences\n") +
         some(harness::Status::unchecked, " with nothing compared\n");
}

std::string conclusion(const Tally& tally) {
  if (!tally.findings.empty()) return support::counted(tally.findings.size(), "finding");
  return tally.has_evidence ? "no findings" : "nothing was checked, and that is no pass";
}

std::string coverage_text(const Folder& folder) {
  const Tally& tally = folder.tally();
  const auto [total, missed] = coverage_of(folder);
  std::string text =
      "rules reached: " + to_string(total - missed.size()) + " of " + to_string(total) + '\n';
  if (missed.size() > most_rules_listed) {
    text += "  (--json lists the others)\n";
  } else {
    for (const std::string& rule : missed) text += "  never reached: " + rule + '\n';
  }
  text += "known faults met: " + to_string(tally.known_faults.size()) + '\n';
  for (const auto& [fault, count] : tally.known_faults) {
    text += std::string{"  "} + enum_to_string(fault, "") + ": " + traces(count) + '\n';
  }
  return text;
}

support::JsonObject counts_json(const Counts& counts) {
  return support::JsonObject{}
      .number("traces", counts.traces)
      .number("blocks", counts.blocks)
      .number("transactions", counts.transactions)
      .number("successes", counts.successes)
      .number("messages", counts.messages)
      .number("traces_with_known_faults", counts.traces_with_known_faults);
}

std::string finding_json(const Folder& folder, const Finding& finding,
                         const std::filesystem::path& base) {
  std::vector<std::string> seeds;
  for (const std::uint64_t seed : finding.seeds) seeds.push_back(to_string(seed));
  const std::uint64_t seed = *finding.seeds.begin();
  support::JsonObject json;
  json.text("cause", finding.failure.cause)
      .text("kind", enum_to_string(finding.failure.kind, ""))
      .raw("seeds", support::json_array(seeds))
      .number("height", finding.failure.height)
      .text("detail", finding.failure.detail);
  if (!exists(finding_path(folder.path(), seed))) {
    return json.raw("trace", "null").raw("reproduce", "null").str();
  }
  const std::string path = finding_path(base, seed);
  return json.text("trace", path)
      .text("reproduce",
            reproducing_command(opponent_of(folder.plan(), base), finding.failure, path))
      .str();
}

std::string coverage_json(const Folder& folder) {
  const auto [total, missed] = coverage_of(folder);
  return support::JsonObject{}
      .number("reached", total - missed.size())
      .number("total", total)
      .raw("never_reached", support::json_texts(missed))
      .str();
}

}  // namespace

std::string report_text(const Folder& folder) {
  const Tally& tally = folder.tally();
  std::string text;
  for (const auto& [cause, finding] : tally.findings) text += finding_text(folder, finding);
  for (const auto& [reason, skips] : tally.skipped) text += skips_text(reason, skips);
  for (const auto& [style, counts] : tally.by_style) {
    text += enum_to_string(style, "") + (": " + traces(counts.traces)) + ", " +
            percentage(counts.successes, counts.transactions) + " of transactions succeeded, " +
            percentage(counts.traces_with_known_faults, counts.traces) +
            " of traces met a known fault\n";
  }
  text += coverage_text(folder) + compared_text(folder);
  if (folder.missing() > 0) text += "seeds not run: " + to_string(folder.missing()) + '\n';
  return text + traces(tally.all.traces) + ", " + to_string(tally.all.blocks) + " blocks, " +
         to_string(tally.all.messages) + " messages: " + conclusion(tally) + '\n';
}

std::string report_json(const Folder& folder, const std::filesystem::path& base) {
  const Tally& tally = folder.tally();
  support::JsonObject generators;
  for (const auto& [style, counts] : tally.by_style) {
    generators.raw(enum_to_string(style, ""), counts_json(counts).str());
  }
  support::JsonObject faults;
  for (const auto& [fault, count] : tally.known_faults) {
    faults.number(enum_to_string(fault, ""), count);
  }
  support::JsonObject skipped;
  support::JsonObject places;
  for (const auto& [reason, skips] : tally.skipped) {
    skipped.number(reason, skips.seeds.size());
    if (skips.place)
      places.raw(reason, place_json(*skips.place).number("seed", *skips.seeds.begin()).str());
  }
  std::vector<std::string> findings;
  for (const auto& [cause, finding] : tally.findings) {
    findings.push_back(finding_json(folder, finding, base));
  }

  return counts_json(tally.all)
             .number("seeds_not_run", folder.missing())
             .raw("generators", generators.str())
             .raw("rules", coverage_json(folder))
             .raw("known_faults", faults.str())
             .raw("skipped", skipped.str())
             .raw("skipped_at", places.str())
             .raw("compared", to_json(tally.compared))
             .number("accepted", tally.count(harness::Status::accepted))
             .number("unchecked", tally.count(harness::Status::unchecked))
             .raw("findings", support::json_array(findings))
             .raw("plan", to_json(folder.plan()))
             .str() +
         '\n';
}

}  // namespace dexspec::fuzz
