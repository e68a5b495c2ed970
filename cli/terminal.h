// Output for people: colour and progress.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "support/text/words.h"

namespace dexspec::cli {

using support::counted;
using support::one_line;
using support::printable;

enum class Colour : std::uint8_t { red, green, yellow, bold, faint };

/// `text` in colour, if standard output is a terminal and `NO_COLOR` is unset or empty.
std::string paint(Colour colour, std::string_view text);

/// Writes to standard output at once, after wiping any progress line. Throws if that fails.
void print(std::string_view text);

/// Writes `dexspec: MESSAGE`, made printable, as a line of standard error.
void complain(std::string_view message);

/// One line on standard error that rewrites itself. It shows only on a terminal.
class Progress {
 public:
  Progress();
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// Whether it is time to call `show`: at most ten times a second. Cheap to ask.
  [[nodiscard]] bool due() const;
  void show(std::string_view text);

 private:
  bool on_terminal_;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace dexspec::cli
