#include "support/files/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>
#include <filesystem>

#define ZLIB_CONST
#include <zlib.h>

#include "support/files/descriptor.h"

namespace dexspec::support {
namespace {

namespace files = std::filesystem;

constexpr std::size_t chunk_size = 1 << 16;
constexpr int gzip_window = 15 + 16;

/// Holds back the signals that end a program, so that a step cannot be left half done.
class Uninterrupted {
 public:
  Uninterrupted() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
  }
  ~Uninterrupted() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

}  // namespace

/// The content goes to a file without a name, which vanishes by itself however the program ends.
struct OutputFile::Sink {
  std::string name;
  files::path target;  ///< Empty if the content is written as it comes.
  mode_t mode = 0666;
  bool replaces = false;
  Descriptor file;
  bool compressed = false;
  z_stream gzip{};

  ~Sink() {
    if (compressed) deflateEnd(&gzip);
  }

  void check(bool succeeded) const {
    if (!succeeded) throw OutputError{name + ": cannot be written: " + std::strerror(errno)};
  }

  [[nodiscard]] std::string spare_name() const {
    return (target.parent_path() / (".dexspec-" + std::to_string(::getpid()) + '-' +
                                    std::to_string(file.number()) + ".tmp"))
        .string();
  }

  void open(const std::string& path) {
    struct stat status {};
    replaces = ::stat(path.c_str(), &status) == 0;
    check(replaces || (errno == ENOENT && !path.empty()));
    if (replaces && !S_ISREG(status.st_mode)) {
      file = Descriptor{::open(path.c_str(), O_WRONLY | O_CLOEXEC)};
      return check(file.number() >= 0);
    }
    if (replaces) {
      check(::access(path.c_str(), W_OK) == 0);
      mode = status.st_mode & 0777;
    }
    target = replaces ? files::canonical(path) : files::absolute(path);
    file = Descriptor{::open(target.parent_path().c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, mode)};
    if (file.number() < 0) {
      // Not every file system has O_TMPFILE.
      const Uninterrupted guard;
      const std::string spare = spare_name();
      file = Descriptor{::open(spare.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode)};
      check(file.number() >= 0);
      ::unlink(spare.c_str());
    }
  }

  void put(int destination, std::string_view bytes) const {
    while (!bytes.empty()) {
      const ssize_t written = ::write(destination, bytes.data(), bytes.size());
      check(written >= 0 || errno == EINTR);
      if (written > 0) bytes.remove_prefix(written);
    }
  }

  void compress(std::string_view bytes, int flush) {
    std::array<char, chunk_size> chunk;
    gzip.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    gzip.avail_in = static_cast<uInt>(bytes.size());
    do {
      gzip.next_out = reinterpret_cast<Bytef*>(chunk.data());
      gzip.avail_out = chunk.size();
      deflate(&gzip, flush);
      put(file.number(), {chunk.data(), chunk.size() - gzip.avail_out});
    } while (gzip.avail_out == 0);
  }

  /// Links the content under `spare`, or copies it there if the system cannot link it.
  void give_name(const std::string& spare) const {
    if (replaces) ::fchmod(file.number(), mode);
    check(::fdatasync(file.number()) == 0);
    const std::string self = "/proc/self/fd/" + std::to_string(file.number());
    if (::linkat(AT_FDCWD, self.c_str(), AT_FDCWD, spare.c_str(), AT_SYMLINK_FOLLOW) == 0) return;
    const Descriptor copy{::open(spare.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, mode)};
    check(copy.number() >= 0 && ::lseek(file.number(), 0, SEEK_SET) == 0);
    std::array<char, chunk_size> chunk;
    while (const ssize_t size = ::read(file.number(), chunk.data(), chunk.size())) {
      check(size > 0);
      put(copy.number(), {chunk.data(), static_cast<std::size_t>(size)});
    }
    check(::fdatasync(copy.number()) == 0);
  }
};

OutputFile::OutputFile(const std::string& path) : sink_{std::make_unique<Sink>()} {
  sink_->name = path == "-" ? "standard output" : path;
  if (path == "-" || path == "/dev/stdout") {
    sink_->file = Descriptor{::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)};
    sink_->check(sink_->file.number() >= 0);
  } else {
    sink_->open(path);
  }
  if (path.ends_with(".gz")) {
    sink_->compressed = deflateInit2(&sink_->gzip, Z_DEFAULT_COMPRESSION, Z_DEFLATED, gzip_window,
                                     MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY) == Z_OK;
    if (!sink_->compressed) throw std::bad_alloc{};
  }
}

OutputFile::~OutputFile() = default;

void OutputFile::write(std::string_view bytes) {
  if (!sink_->compressed) return sink_->put(sink_->file.number(), bytes);
  for (std::size_t start = 0; start < bytes.size(); start += chunk_size) {
    sink_->compress(bytes.substr(start, chunk_size), Z_NO_FLUSH);
  }
}

void OutputFile::commit() {
  if (sink_->compressed) sink_->compress({}, Z_FINISH);
  if (sink_->target.empty()) return;
  const Uninterrupted guard;
  const std::string spare = sink_->spare_name();
  try {
    sink_->give_name(spare);
    sink_->check(::rename(spare.c_str(), sink_->target.c_str()) == 0);
  } catch (const OutputError&) {
    ::unlink(spare.c_str());
    throw;
  }
}

void write_file(const std::string& path, std::string_view content) {
  OutputFile file{path};
  file.write(content);
  file.commit();
}

}  // namespace dexspec::support
