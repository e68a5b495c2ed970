// Names as people type them: other spellings, suggestions, and excerpts for error messages.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace dexspec::support {

/// Whether `given` is the field `name`, or its spelling in camel case or snake case.
bool spells(std::string_view given, std::string_view name);

/// The known name that `given` is most likely a slip for, if any is close.
std::optional<std::string_view> nearest(std::string_view given,
                                        std::span<const std::string_view> known);

/// The end of an error message: `; did you mean "x"?`, or the choices if they are few, or nothing.
std::string suggestion(std::string_view given, std::span<const std::string_view> known);

/// `text`, cut to about `size` bytes at a character's boundary, with `...` for the rest.
std::string abridged(std::string_view text, std::size_t size = 160);

/// A child's path: `parent.child`, or `parent[2]` if the child is an index.
std::string join_path(std::string_view parent, std::string_view child);

}  // namespace dexspec::support
