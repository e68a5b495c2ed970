// Runs a trial for `run`, `check` or `conform`, and reports on it in the forms that were asked for.
#pragma once

#include "cli/command.h"
#include "harness/trial.h"

namespace dexspec::cli {

struct ReportStyle {
  std::string command;  ///< Its name.
  std::string title;    ///< Of the page.
  bool lists_passes = false;
};

/// Heeds `--json`, `--junit`, `--html`, `--jobs`, `--verbose` and `--allow-skips`.
Exit report_on_trial(harness::Trial trial, std::span<const harness::TraceFile> files,
                     const Arguments& arguments, const ReportStyle& style);

}  // namespace dexspec::cli
