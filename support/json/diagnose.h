// Finds places in JSON text. The fast parser keeps none, so the text is walked again, slowly, once
// there is an error to report.
#pragma once

#include "support/input_error.h"

namespace dexspec::support {

class SyntaxError : public InputError {
 public:
  SyntaxError(std::string problem, std::string field, std::size_t line_breaks)
      : InputError{std::move(problem), std::move(field)}, line_breaks{line_breaks} {}

  std::size_t line_breaks;  ///< Between the start of the text and the fault.
};

InputError cut_off();

/// The first fault in a malformed object or array. Any other text has the problem `otherwise`.
SyntaxError diagnose(std::string_view text, std::string otherwise);

/// The line breaks before the field at `path`, or before the nearest of its parents that is there.
std::size_t line_breaks_before(std::string_view text, std::string_view path);

std::string_view without_last_blanks(std::string_view text);

}  // namespace dexspec::support
