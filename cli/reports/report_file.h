// A report that a command writes to a file, beside its ordinary output.
#pragma once

#include <optional>
#include <span>

#include "cli/command.h"
#include "support/files/output_file.h"

namespace dexspec::cli {

Option junit_option();  ///< `--junit FILE`
Option html_option();   ///< `--html FILE`

/// The file that an option such as `--html` names, if it is given. It is opened at once, so that a
/// bad path shows before a long run and not after it.
class ReportFile {
 public:
  /// Throws `UsageError` if the file is one of `inputs`, or has the name of a trace.
  ReportFile(const Arguments& arguments, const std::string& option,
             std::span<const std::string> inputs);

  explicit operator bool() const { return file_.has_value(); }
  void write(std::string_view content);

 private:
  std::optional<support::OutputFile> file_;
};

}  // namespace dexspec::cli
