#include "support/subprocess.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <vector>

#include "support/json/text.h"
#include "support/limits.h"
#include "support/text/spelling.h"

namespace dexspec::support {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr std::size_t kept_log_bytes = 4000;
constexpr std::size_t kept_log_lines = 20;
constexpr std::size_t pipe_bytes = 65536;

// The command gets a process group of its own, with a guard in it that reads descriptor 3. That
// read returns when this program dies, even by SIGKILL, and the guard then ends the group.
constexpr const char* guarded_command =
    "(trap '' TERM; read -r _ <&3; kill -s TERM 0; sleep 2; kill -s KILL 0) >/dev/null 2>&1 &\n"
    "exec /bin/sh -c \"$1\" 3<&-";

struct Pipe {
  Descriptor reader;
  Descriptor writer;
};

Pipe open_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    throw std::system_error{errno, std::generic_category(), "cannot open a pipe to the adapter"};
  }
  return {Descriptor{ends[0]}, Descriptor{ends[1]}};
}

Descriptor without_blocking(Descriptor end) {
  fcntl(end.number(), F_SETFL, O_NONBLOCK);
  return end;
}

/// `files` become the descriptors 0 to 3 of the new process.
pid_t spawn(const std::string& command, const std::string& badge, std::array<int, 4> files) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int number = 0; const int file : files) {
    posix_spawn_file_actions_adddup2(&actions, file, number++);
  }

  sigset_t broken_pipe;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &broken_pipe);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);

  std::vector<const char*> environment{badge.c_str()};
  for (char** entry = environ; *entry != nullptr; ++entry) environment.push_back(*entry);
  environment.push_back(nullptr);
  const std::array<const char*, 6> words{"sh", "-c", guarded_command, "sh", command.c_str()};

  pid_t id = 0;
  const int error =
      posix_spawn(&id, "/bin/sh", &actions, &attributes, const_cast<char* const*>(words.data()),
                  const_cast<char* const*>(environment.data()));
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw std::system_error{error, std::generic_category(), "cannot start the adapter"};
  }
  return id;
}

std::string new_badge() {
  static std::atomic<unsigned> count = 0;
  return "DEXSPEC_ADAPTER_" + std::to_string(getpid()) + "_" + std::to_string(++count) + "=" +
         std::to_string(Clock::now().time_since_epoch().count());
}

/// A descendant that left the process group still has the environment that it inherited.
void kill_wearers_of(const std::string& badge) {
  std::error_code unreadable;
  for (const auto& process : std::filesystem::directory_iterator{"/proc", unreadable}) {
    const pid_t id = std::atoi(process.path().filename().c_str());
    if (id <= 0) continue;
    std::ifstream environment{process.path() / "environ"};
    for (std::string entry; std::getline(environment, entry, '\0');) {
      if (entry == badge) kill(id, SIGKILL);
    }
  }
}

/// As `write`, but a closed pipe is only an error, and no signal.
ssize_t write_calmly(int file, std::string_view bytes) {
  sigset_t broken_pipe;
  sigset_t before;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &broken_pipe, &before);
  const ssize_t written = write(file, bytes.data(), bytes.size());
  const int error = errno;
  const timespec at_once{};
  sigtimedwait(&broken_pipe, nullptr, &at_once);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  errno = error;
  return written;
}

/// Appends what is ready, and closes `file` at its end.
void read_ready(Descriptor& file, std::string& into) {
  if (file.number() < 0) return;
  std::array<char, pipe_bytes> buffer;
  const ssize_t count = read(file.number(), buffer.data(), buffer.size());
  if (count > 0) into.append(buffer.data(), static_cast<std::size_t>(count));
  if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) file.close();
}

std::string last_lines(std::string text) {
  while (text.ends_with('\n')) text.pop_back();
  std::size_t lines = 0;
  for (std::size_t at = text.size(); at > 0; --at) {
    if (text[at - 1] == '\n' && ++lines == kept_log_lines) return text.substr(at);
  }
  return text;
}

std::string duration_text(std::chrono::milliseconds time) {
  return time % 1s == 0s ? std::to_string(time / 1s) + " s" : std::to_string(time.count()) + " ms";
}

}  // namespace

Subprocess::Subprocess(const std::string& command) : badge_{new_badge()} {
  Pipe input = open_pipe();
  Pipe output = open_pipe();
  Pipe errors = open_pipe();
  Pipe lifeline = open_pipe();
  id_ = spawn(command, badge_,
              {input.reader.number(), output.writer.number(), errors.writer.number(),
               lifeline.reader.number()});
  input_ = without_blocking(std::move(input.writer));
  output_ = without_blocking(std::move(output.reader));
  errors_ = without_blocking(std::move(errors.reader));
  lifeline_ = std::move(lifeline.writer);
}

Subprocess::~Subprocess() {
  if (id_ == 0) return;
  input_.close();
  ends_within(3s);
  stop();
}

std::string Subprocess::exchange(std::string_view request, std::chrono::milliseconds patience) {
  const std::string line = std::string{request} + '\n';
  const auto deadline = Clock::now() + patience;
  std::string_view unsent = line;
  std::string received;
  // All three pipes are served at once: a process may fill one before it empties another.
  while (true) {
    const bool ended = ends_within(0ms);
    const std::size_t size_before = received.size();
    send_some(unsent);
    read_log();
    if (receive_some(received)) break;
    if (output_.number() < 0 || (ended && received.size() == size_before)) {
      throw NoAnswer{how_it_ended()};
    }
    if (Clock::now() > deadline) {
      throw NoAnswer{"the adapter gave no answer within " + duration_text(patience) +
                     (received.empty() ? "; does it flush its output?" : "; its line has no end")};
    }
    std::array<pollfd, 3> files{{{unsent.empty() ? -1 : input_.number(), POLLOUT},
                                 {output_.number(), POLLIN},
                                 {errors_.number(), POLLIN}}};
    poll(files.data(), files.size(), 100);
  }

  const std::size_t end = received.find('\n');
  const std::string first = quote(abridged(std::string_view{received}.substr(0, end), 80));
  if (end + 1 < received.size()) {
    throw NoAnswer{"the adapter printed more than one line for a request; the first is " + first};
  }
  if (!unsent.empty()) throw NoAnswer{"the adapter answered before it read the request: " + first};
  received.pop_back();
  return received;
}

void Subprocess::send_some(std::string_view& unsent) {
  if (unsent.empty() || input_.number() < 0) return;
  const ssize_t written = write_calmly(input_.number(), unsent);
  if (written > 0) unsent.remove_prefix(static_cast<std::size_t>(written));
  if (written < 0 && errno != EAGAIN && errno != EINTR) input_.close();
}

/// Whether the line is complete.
bool Subprocess::receive_some(std::string& received) {
  const std::size_t size_before = received.size();
  read_ready(output_, received);
  if (received.size() > longest_line) {
    throw NoAnswer{"the adapter flooded its output: a line of more than " +
                   std::to_string(longest_line / mebibyte) + " MiB"};
  }
  return received.find('\n', size_before) != std::string::npos;
}

void Subprocess::read_log() {
  read_ready(errors_, log_);
  if (log_.size() > kept_log_bytes) log_.erase(0, log_.size() - kept_log_bytes);
}

/// Leaves the process unreaped, so that its id cannot pass to another before the group is killed.
bool Subprocess::ends_within(std::chrono::milliseconds patience) {
  const auto deadline = Clock::now() + patience;
  while (true) {
    siginfo_t end{};
    if (waitid(P_PID, id_, &end, WEXITED | WNOHANG | WNOWAIT) != 0 || end.si_pid != 0) return true;
    if (Clock::now() >= deadline) return false;
    pollfd errors{errors_.number(), POLLIN};
    poll(&errors, 1, 2);
    read_log();
  }
}

std::string Subprocess::how_it_ended() {
  if (!ends_within(1s)) return "the adapter closed its output without an answer";
  siginfo_t end{};
  waitid(P_PID, id_, &end, WEXITED | WNOWAIT);
  // The shell reports a command's fatal signal as a status above 128.
  const bool exited = end.si_code == CLD_EXITED;
  const int signal = exited ? end.si_status - 128 : end.si_status;
  if (signal > 0 && signal < SIGSYS) {
    return "the adapter was killed by signal " + std::to_string(signal) + " (" + strsignal(signal) +
           ") before it answered";
  }
  return "the adapter exited with status " + std::to_string(end.si_status) + " before it answered";
}

std::string Subprocess::log() {
  read_log();
  return last_lines(log_);
}

void Subprocess::clear_log() {
  read_log();
  log_.clear();
}

std::string Subprocess::stop() {
  if (id_ != 0) {
    kill(-id_, SIGTERM);
    // Standard error closes when the last process that shares it has tidied up and ended.
    for (const auto deadline = Clock::now() + 500ms;
         errors_.number() >= 0 && Clock::now() < deadline;) {
      pollfd errors{errors_.number(), POLLIN};
      poll(&errors, 1, 10);
      read_log();
    }
    kill(-id_, SIGKILL);
    kill_wearers_of(badge_);
    waitpid(std::exchange(id_, 0), nullptr, 0);
  }
  return log();
}

}  // namespace dexspec::support
