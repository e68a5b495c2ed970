// A shell command that answers a line with a line, and is not trusted to.
#pragma once

#include <sys/types.h>

#include <chrono>
#include <stdexcept>
#include <string>
#include <string_view>

#include "support/files/descriptor.h"

namespace dexspec::support {

class Subprocess {
 public:
  /// Says what the process did instead of answering.
  struct NoAnswer : std::runtime_error {
    using std::runtime_error::runtime_error;
  };

  explicit Subprocess(const std::string& command);
  /// Gives the process a moment to end by itself, then stops it.
  ~Subprocess();

  /// Sends a line and returns the answer, both without a line break. Throws `NoAnswer`.
  std::string exchange(std::string_view request, std::chrono::milliseconds patience);

  /// The last lines of its standard error.
  std::string log();
  /// Forgets what it has written there so far.
  void clear_log();

  /// Ends the process and its descendants, and returns its `log`.
  std::string stop();

 private:
  void send_some(std::string_view& unsent);
  bool receive_some(std::string& received);
  void read_log();
  bool ends_within(std::chrono::milliseconds patience);
  [[nodiscard]] std::string how_it_ended();

  pid_t id_ = 0;
  std::string badge_;  ///< An environment entry, by which descendants are known.
  Descriptor input_;
  Descriptor output_;
  Descriptor errors_;
  Descriptor lifeline_;
  std::string log_;
};

}  // namespace dexspec::support
