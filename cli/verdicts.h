// Reports the verdict on each trace that a command was given, as text or as JSON.
#pragma once

#include "cli/command.h"
#include "cli/replay.h"

namespace dexspec::cli {

using NotCheckedList = std::vector<invariants::NotChecked>;

/// `before_block` shows progress.
using JudgeTrace = std::function<Replay(const std::string& path,
                                        std::function<void(std::int64_t height)> before_block)>;

/// Judges each trace and prints the results. Heeds `--json`, `--quiet` and
/// `--allow-skips`.
Exit report_on_traces(const std::vector<std::string>& paths, const Arguments& arguments,
                      bool strict, const JudgeTrace& judge);

/// The names, grouped by reason; nothing for an empty list.
std::string describe_not_checked(const NotCheckedList& list);
std::string not_checked_as_json(const NotCheckedList& list);

}  // namespace dexspec::cli
