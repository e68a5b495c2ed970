// The content of a file as UTF-8, whatever its compression and encoding.
#pragma once

#include <memory>
#include <string>
#include <string_view>

namespace dexspec::support {

class ByteStream {
 public:
  virtual ~ByteStream() = default;
  /// The next piece, valid until the next call; empty only at the end. Throws `InputError`.
  virtual std::string_view read() = 0;
};

/// The path `-` is standard input.
std::unique_ptr<ByteStream> open_file(const std::string& path);
std::unique_ptr<ByteStream> open_memory(std::string_view bytes);

}  // namespace dexspec::support
