// The reasons for which a request can be refused. A trace does not show the middle of a block, so
// some of them can only be suspected.
#pragma once

#include <algorithm>
#include <vector>

#include "invariants/exact.h"
#include "spec/errors.h"

namespace dexspec::invariants::refusals {

enum class Truth : std::uint8_t { no, maybe, yes };

inline Truth known(bool fact) { return fact ? Truth::yes : Truth::no; }
inline Truth suspected(bool is_possible) { return is_possible ? Truth::maybe : Truth::no; }
inline Truth both(Truth left, Truth right) { return std::min(left, right); }
inline Truth either(Truth left, Truth right) { return std::max(left, right); }
inline Truth contrary(Truth truth) {
  return truth == Truth::maybe ? truth : known(truth == Truth::no);
}

/// Whether `left` is below `right`, if roundings can have moved them by `dust`.
inline Truth below(const Exact& left, const Exact& right, const Exact& dust) {
  const Exact gap = right - left;
  return abs(gap) <= dust ? Truth::maybe : known(gap.sign() > 0);
}

struct Ground {
  Truth truth{};
  Error error;
  std::string_view reason;
};

struct Grounds {
  std::vector<Ground> list;

  void add(Truth truth, const Error& error, std::string_view reason = {}) {
    if (truth != Truth::no) list.push_back({truth, error, reason});
  }
  /// For a ground that can explain a refusal, but is not held against a success.
  void allow(bool is_possible, const Error& error) { add(suspected(is_possible), error); }

  [[nodiscard]] bool include(const Error& error) const {
    return std::ranges::count(list, error, &Ground::error) > 0;
  }
  /// One that certainly applies, or null.
  [[nodiscard]] const Ground* certain() const {
    const auto ground = std::ranges::find(list, Truth::yes, &Ground::truth);
    return ground == list.end() ? nullptr : &*ground;
  }
};

}  // namespace dexspec::invariants::refusals
