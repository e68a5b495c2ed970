// What two releases have differently in their vocabulary and their defaults.
#pragma once

#include <string>
#include <vector>

#include "spec/dialect.h"

namespace dexspec::trace {

struct Addition {
  std::string noun;  ///< `message`, `event`, `field` or `value`.
  std::string name;
};

/// What `release` has and `other` lacks.
std::vector<Addition> additions(Release release, Release other);

struct ChangedDefault {
  std::string parameter;
  std::string before;  ///< JSON text.
  std::string after;
};

/// Of the exchange's parameters that both releases have.
std::vector<ChangedDefault> changed_defaults(Release before, Release after);

}  // namespace dexspec::trace
