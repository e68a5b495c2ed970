#include "fuzz/campaign/tally.h"

#include <algorithm>
#include <boost/describe/enum_from_string.hpp>
#include <boost/describe/enum_to_string.hpp>

#include "fuzz/campaign/plan.h"
#include "support/json/text.h"

namespace dexspec::fuzz {
namespace {

using harness::Failure;
using properties::Style;

template <class Enum>
std::string name_of(Enum value) {
  return boost::describe::enum_to_string(value, "");
}

template <class Enum>
Enum decode_name(support::Json json, const std::string& field) {
  Enum value{};
  if (!boost::describe::enum_from_string(json.text().c_str(), value)) {
    throw support::InputError{"unknown name " + json.dump(), field};
  }
  return value;
}

std::uint64_t count_at(support::Json json, const std::string& field) {
  return parse_count(json.at(field).text(), field);
}

/// Its height is 0 if the line does not say.
harness::Skip decode_skip(support::Json line) {
  harness::Skip skip{.reason = line.at("skipped").text(), .height = 0};
  if (const auto place = line.find("skipped_at")) {
    skip.height = static_cast<std::int64_t>(count_at(*place, "height"));
    if (place->find("transaction")) skip.transaction = count_at(*place, "transaction");
  }
  return skip;
}

}  // namespace

std::string to_json(const Outcome& outcome) {
  const harness::Verdict& verdict = outcome.verdict;
  std::vector<std::string> faults;
  for (const Fault fault : verdict.faults) faults.push_back(name_of(fault));

  support::JsonObject json;
  json.number("seed", outcome.seed)
      .text("generator", name_of(outcome.style))
      .number("blocks", verdict.work.blocks)
      .number("transactions", verdict.work.transactions)
      .number("successes", verdict.work.successes)
      .number("messages", verdict.work.messages)
      .raw("known_faults", support::json_texts(faults))
      .raw("rules", support::json_texts(outcome.rules));
  if (verdict.lines_compared > 0) {
    json.number("lines_compared", verdict.lines_compared)
        .raw("compared", to_json(verdict.compared));
  }
  if (!verdict.accepted.empty()) json.number("accepted_by_line", *verdict.accepted.begin());
  if (verdict.skip) json.text("skipped", verdict.skip->reason);
  if (verdict.skip && verdict.skip->height > 0)
    json.raw("skipped_at", place_json(*verdict.skip).str());
  if (const auto& failure = verdict.failure) {
    json.raw("failure", support::JsonObject{}
                            .text("kind", name_of(failure->kind))
                            .text("cause", failure->cause)
                            .number("height", failure->height)
                            .text("detail", failure->detail)
                            .str());
  }
  return json.str();
}

Outcome decode_outcome(support::Json json) {
  Outcome outcome{.seed = count_at(json, "seed"),
                  .style = decode_name<Style>(json.at("generator"), "generator"),
                  .verdict = {.work = {.blocks = count_at(json, "blocks"),
                                       .transactions = count_at(json, "transactions"),
                                       .successes = count_at(json, "successes"),
                                       .messages = count_at(json, "messages")}}};
  for (const support::Json fault : json.at("known_faults").elements()) {
    outcome.verdict.faults.insert(decode_name<Fault>(fault, "known_faults"));
  }
  for (const support::Json rule : json.at("rules").elements()) outcome.rules.insert(rule.text());
  if (const auto compared = json.find("compared")) {
    outcome.verdict.lines_compared = count_at(json, "lines_compared");
    outcome.verdict.compared = {count_at(*compared, "outcomes"), count_at(*compared, "responses"),
                                count_at(*compared, "events"), count_at(*compared, "state_keys"),
                                count_at(*compared, "absences")};
  }
  if (json.find("accepted_by_line"))
    outcome.verdict.accepted = {count_at(json, "accepted_by_line")};
  if (json.find("skipped")) outcome.verdict.skip = decode_skip(json);
  if (const auto failure = json.find("failure")) {
    outcome.verdict.failure = {decode_name<Failure::Kind>(failure->at("kind"), "failure.kind"),
                               failure->at("cause").text(),
                               static_cast<std::int64_t>(count_at(*failure, "height")),
                               failure->at("detail").text()};
  }
  return outcome;
}

void Counts::add(const harness::Verdict& verdict) {
  ++traces;
  *this += verdict.work;
  traces_with_known_faults += verdict.faults.empty() ? 0 : 1;
}

std::size_t Tally::count(harness::Status status) const {
  return std::ranges::count_if(seeds, [&](const auto& seed) { return seed.second == status; });
}

void Tally::add(const Outcome& outcome) {
  rules.insert(outcome.rules.begin(), outcome.rules.end());
  const harness::Verdict& verdict = outcome.verdict;
  if (!seeds.emplace(outcome.seed, verdict.status()).second) return;
  if (!outcome.rules.empty()) pioneers.insert(outcome.seed);
  all.add(verdict);
  by_style[outcome.style].add(verdict);
  compared += verdict.compared;
  has_evidence |= verdict.skip ? verdict.compared.any() && verdict.work.messages > 0
                               : verdict.status() != harness::Status::unchecked;
  for (const Fault fault : verdict.faults) ++known_faults[fault];
  if (verdict.skip) {
    Skips& skips = skipped[verdict.skip->reason];
    skips.seeds.insert(outcome.seed);
    if (*skips.seeds.begin() == outcome.seed)
      skips.place = verdict.skip->height > 0 ? verdict.skip : std::nullopt;
  }
  if (!verdict.failure) return;
  Finding& finding = findings[verdict.failure->cause];
  finding.seeds.insert(outcome.seed);
  if (*finding.seeds.begin() == outcome.seed) finding.failure = *verdict.failure;
}

}  // namespace dexspec::fuzz
