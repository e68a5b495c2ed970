// Finds the place of a fault in JSON text. The fast parser says only that there is one, so the
// text is read again, slowly, once there is an error to report.
#pragma once

#include "support/input_error.h"

namespace dexspec::support {

class SyntaxError : public InputError {
 public:
  SyntaxError(std::string problem, std::string field, std::size_t line_breaks)
      : InputError{std::move(problem), std::move(field)}, line_breaks{line_breaks} {}

  std::size_t line_breaks;  ///< Between the start of the text and the fault.
};

/// The first fault of malformed JSON. `otherwise` describes it if this reading finds none.
SyntaxError diagnose(std::string_view text, std::string_view otherwise);

/// The line breaks before the field at `path`, or before the nearest of its parents that is there.
std::size_t line_breaks_before(std::string_view text, std::string_view path);

}  // namespace dexspec::support
