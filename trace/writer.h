// Writes a trace in its full form.
#pragma once

#include "support/files/output_file.h"
#include "trace/reader.h"

namespace dexspec::trace {

/// Nothing appears under the file's name before `commit`; see `OutputFile`.
class Writer {
 public:
  explicit Writer(const std::string& path) : file_{path} {}

  void write(const Header& header, const StateChanges* expect = nullptr);
  void write(const Block& block, const BlockResult* expect = nullptr);
  /// The same with an `expect`, and perhaps an input, that are JSON already.
  void write(const Header& header, const Extras& extras);
  void write(const Block& block, const Extras& extras);
  void commit() { file_.commit(); }

 private:
  OutputFile file_;
  Dialect dialect_;  ///< The header's.
};

/// The trace as JSON Lines.
std::string encode_trace(const Trace& trace);
void write_trace(const std::string& path, const Trace& trace);

}  // namespace dexspec::trace
