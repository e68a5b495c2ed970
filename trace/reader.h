// Reads a trace a line at a time, or whole.
#pragma once

#include <functional>

#include "support/json/file.h"
#include "trace/lines.h"

namespace dexspec::trace {

struct ReaderOptions {
  std::optional<Release> release;  ///< Takes the place of the file's own.
  /// That of a file which names none, if its addresses have this prefix and not Injective's.
  std::optional<ChainProfile> chain;
  bool keeps_foreign = false;  ///< Input that is out of scope is no error; see `Reader::foreign`.
};

/// Hears of the first value in each file that is valid but looks like a mistake. It is empty at
/// first. Set it before any file is read.
std::function<void(const std::string&)>& warning_listener();

/// Throws `InputError` with the file, line and field, or `Unsupported` with the name of a message
/// or of genesis content that is out of scope.
class Reader {
 public:
  /// Reads the header. The path `-` is standard input.
  explicit Reader(const std::string& path, const ReaderOptions& options = {});
  explicit Reader(const Memory& memory, const ReaderOptions& options = {});

  [[nodiscard]] const Header& header() const { return header_; }
  /// In which the file is read.
  [[nodiscard]] const Dialect& dialect() const { return dialect_; }
  /// The next block, with its height and time filled in, or nothing at the end.
  std::optional<Block> next();

  /// Of the last line read, if its records lack some of its input.
  [[nodiscard]] const std::optional<ForeignInput>& foreign() const { return foreign_; }
  /// The `expect` of the last line read, which is the header at first. Valid until `next`.
  [[nodiscard]] std::optional<Json> expect() const { return expect_; }
  /// The same, decoded.
  [[nodiscard]] std::optional<BlockResult> expected_result() const;

  /// For the name and the line of the last line read.
  [[nodiscard]] const JsonFile& file() const { return file_; }

 private:
  /// `reopen` gives the same file once more, unless it is a pipe.
  void read_header(const ReaderOptions& options,
                   const std::function<std::optional<JsonFile>()>& reopen);
  void read_input(Json line, std::string_view name,
                  const std::function<void(ForeignParts*)>& decode,
                  const std::function<std::string()>& encode);
  void check_prefix(Json line);
  void warn_of_wire_values(Json line, std::string_view name);
  void take_expect(Json line);

  JsonFile file_;
  Header header_;
  Dialect dialect_;
  Tip tip_;
  std::optional<Json> expect_;
  bool keeps_foreign_ = false;
  std::optional<ForeignInput> foreign_;
  bool has_warned_ = false;
  bool shows_chain_ = false;  ///< A line has named the chain, or an address.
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
