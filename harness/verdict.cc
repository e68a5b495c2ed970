#include "harness/verdict.h"

#include "support/text/words.h"

namespace dexspec::harness {

std::string describe(const Failure& failure) {
  return failure.cause + " in block " + std::to_string(failure.height) + '\n' + failure.detail;
}

support::JsonObject place_json(const Skip& skip) {
  support::JsonObject place;
  place.number("height", skip.height);
  return skip.transaction ? place.number("transaction", *skip.transaction) : place;
}

std::string place_text(std::int64_t height, std::optional<std::size_t> transaction) {
  if (height == 1) return "header";
  return "block " + std::to_string(height) +
         (transaction ? ", transaction " + std::to_string(*transaction) : "");
}

Work& Work::operator+=(const Work& more) {
  return *this = {blocks + more.blocks, transactions + more.transactions,
                  successes + more.successes, messages + more.messages};
}

Status Verdict::status() const {
  if (!error.empty()) return Status::error;
  if (failure) return Status::failed;
  if (skip) return Status::skipped;
  if (lines_compared > 0 && !compared.any()) return Status::unchecked;
  return accepted.empty() ? Status::passed : Status::accepted;
}

std::string Verdict::reason() const {
  if (!error.empty()) return error;
  if (status() == Status::unchecked) return "nothing was compared";
  if (!skip) return remark;
  return (remark.empty() ? "" : remark + '\n') + place_text(skip->height, skip->transaction) +
         ": " + support::one_line(skip->reason);
}

}  // namespace dexspec::harness
