#include "support/input_error.h"

#include <utility>

#include "support/text/spelling.h"

namespace dexspec::support {

InputError::InputError(std::string problem, std::string field)
    : field_{std::move(field)}, problem_{std::move(problem)} {
  compose();
}

InputError& InputError::inside(std::string_view parent) {
  field_ = join_path(parent, field_);
  compose();
  return *this;
}

InputError& InputError::at(std::string_view file, std::size_t line) {
  if (!file_.empty()) return *this;
  file_ = file;
  line_ = line;
  compose();
  return *this;
}

void InputError::compose() {
  text_ = file_;
  if (line_ != 0) text_ += ':' + std::to_string(line_);
  if (!text_.empty()) text_ += ": ";
  if (!field_.empty()) text_ += abridged(field_, 400) + ": ";
  text_ += problem_;
}

}  // namespace dexspec::support
