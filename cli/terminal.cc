#include "cli/terminal.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <stdexcept>

#include "support/text/spelling.h"

namespace dexspec::cli {
namespace {

std::atomic<bool> progress_showing = false;

std::string_view environment(const char* name) {
  const char* const value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool is_terminal(int file) { return ::isatty(file) != 0 && environment("TERM") != "dumb"; }

void wipe_progress() {
  if (progress_showing.exchange(false)) std::fputs("\r\033[K", stderr);
}

std::size_t terminal_width() {
  winsize size{};
  return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 8 ? size.ws_col : 80;
}

}  // namespace

std::string paint(Colour colour, std::string_view text) {
  static const bool enabled = is_terminal(STDOUT_FILENO) && environment("NO_COLOR").empty();
  if (!enabled) return std::string{text};
  constexpr std::array codes{"\033[31m", "\033[32m", "\033[33m", "\033[1m", "\033[2m"};
  return codes[static_cast<std::size_t>(colour)] + std::string{text} + "\033[0m";
}

void print(std::string_view text) {
  wipe_progress();
  if (text.empty()) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::runtime_error{std::string{"standard output: cannot be written: "} +
                             std::strerror(errno)};
  }
}

void complain(std::string_view message) {
  wipe_progress();
  std::fprintf(stderr, "dexspec: %s\n", printable(message).c_str());
}

// Work that ends within half a second shows no progress at all.
Progress::Progress()
    : on_terminal_{is_terminal(STDERR_FILENO)},
      next_{std::chrono::steady_clock::now() + std::chrono::milliseconds{500}} {}

Progress::~Progress() { wipe_progress(); }

bool Progress::due() const { return on_terminal_ && std::chrono::steady_clock::now() >= next_; }

void Progress::show(std::string_view text) {
  if (!on_terminal_) return;
  next_ = std::chrono::steady_clock::now() + std::chrono::milliseconds{100};
  const std::string line = printable(text.substr(0, text.find('\n')));
  std::fprintf(stderr, "\r%s\033[K", support::abridged(line, terminal_width() - 4).c_str());
  progress_showing = true;
}

}  // namespace dexspec::cli
