#include "invariants/family.h"

#include <algorithm>

namespace dexspec::invariants {

const std::vector<Family>& families() {
  static const std::vector<Family> all{sums_family(),     flows_family(),  effects_family(),
                                       refusals_family(), prices_family(), figures_family(),
                                       authz_family()};
  return all;
}

std::span<const Entry> entries() {
  static const std::vector<Entry> all = [] {
    std::vector<Entry> list;
    for (const Family& family : families()) {
      list.insert(list.end(), family.entries.begin(), family.entries.end());
    }
    std::ranges::stable_sort(list, {}, &Entry::group);
    return list;
  }();
  return all;
}

}  // namespace dexspec::invariants
