// Verdicts on traces as JUnit XML, in the form that Jenkins's junit-10.xsd describes.
#pragma once

#include "harness/score.h"

namespace dexspec::cli {

/// A suite for each area, and one named `rules` whose properties are the status of each rule.
std::string junit_report(std::span<const harness::Outcome> outcomes);

}  // namespace dexspec::cli
