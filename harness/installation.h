// Finds what is installed with the program: its data, and the adapters that it knows by name.
#pragma once

#include <string>
#include <string_view>

namespace dexspec::harness {

/// The path of `relative`, such as `conformance`, below `$DEXSPEC_DATA`, the installed
/// `share/dexspec` or Bazel's runfiles: the first that has it. Throws `InputError` if none does.
std::string data_path(std::string_view relative);

/// The shell command for a value of `--against`:
/// - `ref` or `engine`: this program's `serve`;
/// - `injectived`, `injectived@VERSION` or `injectived@PATH`: the real node. What is missing is
///   installed before this returns, with progress on standard error. Throws `InputError` if that
///   fails;
/// - anything else is a command already.
std::string adapter_command(std::string_view against);

}  // namespace dexspec::harness
