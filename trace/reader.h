// Reads a trace a line at a time, or whole.
#pragma once

#include "support/json/file.h"
#include "trace/lines.h"

namespace dexspec::trace {

/// Throws `InputError` with the file, line and field, or `Unsupported` with the name of a message
/// or of genesis content that is out of scope.
class Reader {
 public:
  /// Reads the header. The path `-` is standard input. A `release` takes the place of the file's
  /// own.
  explicit Reader(const std::string& path, std::optional<Release> release = {});
  explicit Reader(const Memory& memory, std::optional<Release> release = {});

  [[nodiscard]] const Header& header() const { return header_; }
  /// In which the file is read.
  [[nodiscard]] const Dialect& dialect() const { return dialect_; }
  /// The next block, with its height and time filled in, or nothing at the end.
  std::optional<Block> next();

  /// The `expect` of the last line read, which is the header at first. Valid until `next`.
  [[nodiscard]] std::optional<Json> expect() const { return expect_; }
  /// The same, decoded.
  [[nodiscard]] std::optional<BlockResult> expected_result() const;

  /// For the name and the line of the last line read.
  [[nodiscard]] const JsonFile& file() const { return file_; }

 private:
  void read_header(std::optional<Release> release);
  void take_expect(Json line);

  JsonFile file_;
  Header header_;
  Dialect dialect_;
  Tip tip_;
  std::optional<Json> expect_;
};

struct Step {
  Block block;
  std::optional<BlockResult> expect;
};

/// A whole trace in memory, for work that needs to go back and forth.
struct Trace {
  Header header;
  std::optional<StateChanges> expect;  ///< The header's.
  std::vector<Step> steps;
};

Trace read_trace(Reader reader);

}  // namespace dexspec::trace
