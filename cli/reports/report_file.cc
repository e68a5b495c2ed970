#include "cli/reports/report_file.h"

#include <algorithm>
#include <filesystem>

#include "trace/find.h"

namespace dexspec::cli {

Option junit_option() { return {"--junit", "FILE", "Also write the results as JUnit XML."}; }

Option html_option() {
  return {.name = "--html", .value = "FILE", .help = "Also write one self-contained web page."};
}

ReportFile::ReportFile(const Arguments& arguments, const std::string& option,
                       std::span<const std::string> inputs) {
  if (!arguments.has(option)) return;
  const std::string path = arguments.text(option);
  const auto is_same = [&](const std::string& input) {
    std::error_code missing;
    return std::filesystem::equivalent(path, input, missing);
  };
  // After `--html *.jsonl`, the first trace would be taken for the report.
  if (trace::is_trace_name(path) || std::ranges::any_of(inputs, is_same)) {
    throw UsageError{option + " would overwrite " + path + "; give the report a name of its own"};
  }
  file_.emplace(path);
}

void ReportFile::write(std::string_view content) {
  file_->write(content);
  file_->commit();
}

}  // namespace dexspec::cli
