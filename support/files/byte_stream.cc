#include "support/files/byte_stream.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <boost/nowide/utf/utf.hpp>
#include <cerrno>
#include <cstring>
#include <iterator>
#include <utility>

#define ZLIB_CONST
#include <zlib.h>

#include "support/files/descriptor.h"
#include "support/input_error.h"

namespace dexspec::support {
namespace {

using namespace std::string_view_literals;
namespace utf = boost::nowide::utf;
using Source = std::unique_ptr<ByteStream>;

constexpr std::size_t piece_size = 1 << 16;

class FileStream final : public ByteStream {
 public:
  explicit FileStream(const std::string& path)
      : file_{path == "-" ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                          : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)} {
    if (file_.number() < 0) fail();
  }

  std::string_view read() override {
    while (true) {
      const ssize_t size = ::read(file_.number(), piece_.data(), piece_.size());
      if (size >= 0) return {piece_.data(), static_cast<std::size_t>(size)};
      if (errno != EINTR) fail();
    }
  }

 private:
  [[noreturn]] static void fail() {
    throw InputError{std::string{"cannot be read: "} + std::strerror(errno)};
  }

  Descriptor file_;
  std::array<char, piece_size> piece_;
};

class MemoryStream final : public ByteStream {
 public:
  explicit MemoryStream(std::string_view bytes) : rest_{bytes} {}

  std::string_view read() override {
    const std::string_view piece = rest_.substr(0, piece_size);
    rest_.remove_prefix(piece.size());
    return piece;
  }

 private:
  std::string_view rest_;
};

/// Shows the first bytes of a stream, which tell its format, without using them up.
class Peeked final : public ByteStream {
 public:
  explicit Peeked(Source source) : source_{std::move(source)} {
    while (start_.size() < 4 && !ended_) {
      const std::string_view piece = source_->read();
      ended_ = piece.empty();
      start_ += piece;
    }
  }

  [[nodiscard]] std::string_view start() const { return start_; }

  std::string_view read() override {
    if (!std::exchange(started_, true)) return start_;
    return ended_ ? ""sv : source_->read();
  }

 private:
  Source source_;
  std::string start_;
  bool started_ = false;
  bool ended_ = false;
};

class Gunzip final : public ByteStream {
 public:
  explicit Gunzip(Source source) : source_{std::move(source)} {
    constexpr int gzip_window = 15 + 16;
    if (inflateInit2(&gzip_, gzip_window) != Z_OK) throw std::bad_alloc{};
  }
  ~Gunzip() override { inflateEnd(&gzip_); }

  std::string_view read() override {
    gzip_.next_out = reinterpret_cast<Bytef*>(piece_.data());
    gzip_.avail_out = piece_size;
    while (gzip_.avail_out == piece_size) {
      const bool has_input = gzip_.avail_in > 0 || refill();
      if (!has_input && between_members_) break;
      if (between_members_ && *gzip_.next_in == 0) {  // Padding, which gzip itself allows.
        ++gzip_.next_in;
        --gzip_.avail_in;
        continue;
      }
      inflate_some();
    }
    return {piece_.data(), piece_size - gzip_.avail_out};
  }

 private:
  bool refill() {
    const std::string_view input = source_->read();
    gzip_.next_in = reinterpret_cast<const Bytef*>(input.data());
    gzip_.avail_in = static_cast<uInt>(input.size());
    return !input.empty();
  }

  void inflate_some() {
    const int status = inflate(&gzip_, Z_NO_FLUSH);
    if (status == Z_BUF_ERROR) throw InputError{"the gzip data is cut off; copy the file again"};
    if (status != Z_OK && status != Z_STREAM_END) {
      throw InputError{std::string{"the gzip data is damaged: "} +
                       (gzip_.msg != nullptr ? gzip_.msg : zError(status))};
    }
    between_members_ = status == Z_STREAM_END;
    if (between_members_) inflateReset(&gzip_);
  }

  Source source_;
  z_stream gzip_{};
  bool between_members_ = false;
  std::array<char, piece_size> piece_;
};

/// From UTF-16 or UTF-32.
template <class Unit>
class Transcoder final : public ByteStream {
 public:
  Transcoder(Source source, bool big_endian)
      : source_{std::move(source)}, big_endian_{big_endian} {}

  std::string_view read() override {
    text_.clear();
    while (text_.empty()) {
      const std::string_view piece = source_->read();
      if (piece.empty() && (unit_bytes_ != 0 || !units_.empty())) fail("cut off");
      if (piece.empty()) break;
      for (const char byte : piece) add_byte(static_cast<unsigned char>(byte));
    }
    return text_;
  }

 private:
  [[noreturn]] static void fail(const std::string& how) {
    throw InputError{"the UTF-" + std::to_string(8 * sizeof(Unit)) + " text is " + how};
  }

  void add_byte(Unit byte) {
    unit_ = big_endian_ ? unit_ << 8 | byte : unit_ | byte << (8 * unit_bytes_);
    if (++unit_bytes_ < sizeof(Unit)) return;
    unit_bytes_ = 0;
    units_ += std::exchange(unit_, 0);
    auto start = units_.begin();
    const utf::code_point code = utf::utf_traits<Unit>::decode(start, units_.end());
    if (code == utf::incomplete) return;
    if (code == utf::illegal) fail("malformed");
    utf::utf_traits<char>::encode(code, std::back_inserter(text_));
    units_.clear();
  }

  Source source_;
  bool big_endian_;
  Unit unit_ = 0;
  std::size_t unit_bytes_ = 0;
  std::basic_string<Unit> units_;  ///< Of the character that has begun.
  std::string text_;
};

/// JSON begins with an ASCII character, so its zero bytes tell the encoding even without a mark.
Source transcoded(std::unique_ptr<Peeked> source) {
  const std::string_view start = source->start();
  if (start.size() < 4 || start.starts_with("\0\0\0\0"sv)) return source;
  const bool big_endian = start[0] == '\0' || start.starts_with("\xfe\xff");
  if (start.starts_with("\0\0"sv) || start.substr(2, 2) == "\0\0"sv) {
    return std::make_unique<Transcoder<char32_t>>(std::move(source), big_endian);
  }
  if (!big_endian && start[1] != '\0' && !start.starts_with("\xff\xfe")) return source;
  return std::make_unique<Transcoder<char16_t>>(std::move(source), big_endian);
}

void refuse_other_archives(std::string_view start) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> archives{
      {{"PK\3\4", "zip"}, {"BZh", "bzip2"}, {"\3757zX", "xz"}, {"\x28\xb5\x2f\xfd", "zstd"}}};
  for (const auto& [magic, name] : archives) {
    if (!start.starts_with(magic)) continue;
    throw InputError{"this is a " + std::string{name} + " file; unpack it first, or use gzip"};
  }
}

Source as_utf8(Source source) {
  auto peeked = std::make_unique<Peeked>(std::move(source));
  // A download is sometimes compressed a second time.
  for (int layer = 0; layer < 2 && peeked->start().starts_with("\x1f\x8b"); ++layer) {
    peeked = std::make_unique<Peeked>(std::make_unique<Gunzip>(std::move(peeked)));
  }
  refuse_other_archives(peeked->start());
  return transcoded(std::move(peeked));
}

}  // namespace

Source open_file(const std::string& path) { return as_utf8(std::make_unique<FileStream>(path)); }

Source open_memory(std::string_view bytes) {
  return as_utf8(std::make_unique<MemoryStream>(bytes));
}

}  // namespace dexspec::support
