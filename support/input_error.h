// The one exception for input that cannot be read.
#pragma once

#include <cstddef>
#include <exception>
#include <string>
#include <string_view>

namespace dexspec::support {

/// Prints as `FILE:LINE: FIELD: PROBLEM`, without the parts that are unknown. Each layer that the
/// error passes through adds the part that it knows.
class InputError : public std::exception {
 public:
  explicit InputError(std::string problem, std::string field = {});

  /// The field lies inside `parent`, which is a name or an index such as `[2]`.
  InputError& inside(std::string_view parent);
  /// Has no effect on an error that already has a file. Line 0 stands for the whole file.
  InputError& at(std::string_view file, std::size_t line = 0);

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[nodiscard]] const std::string& field() const { return field_; }
  [[nodiscard]] const std::string& problem() const { return problem_; }
  [[nodiscard]] const char* what() const noexcept override { return text_.c_str(); }

 private:
  void compose();

  std::string file_;
  std::size_t line_ = 0;
  std::string field_;
  std::string problem_;
  std::string text_;
};

}  // namespace dexspec::support
