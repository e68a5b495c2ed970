// A file that is written whole or not at all.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>

namespace dexspec::support {

/// Names the file and the system's reason.
struct OutputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Collects its content out of sight, and takes the place of `path` at `commit`. An error, a signal
/// or destruction before that leaves an existing file as it was. A name that ends in `.gz` gets
/// gzip. Standard output (`-`), a pipe or a device is written as the content comes.
class OutputFile {
 public:
  explicit OutputFile(const std::string& path);
  ~OutputFile();

  void write(std::string_view bytes);
  void commit();

 private:
  struct Sink;
  std::unique_ptr<Sink> sink_;
};

void write_file(const std::string& path, std::string_view content);

}  // namespace dexspec::support
