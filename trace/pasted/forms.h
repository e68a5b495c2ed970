// The forms in which SDKs, explorers and the node's command line print messages.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/json/node.h"

namespace dexspec::trace {

/// A message, a proposal or an authorization, however its type is attached.
struct Envelope {
  std::string_view type;         ///< A `@type`, or an amino name such as `exchange/MsgDeposit`.
  support::Node content;         ///< An object with the fields, or their bytes.
  std::string_view content_key;  ///< Empty if the fields stand beside a `@type`.
};
std::optional<Envelope> envelope_of(support::Node node);

/// The key that leads from a transaction, or from an answer around one, towards its messages.
std::optional<std::string_view> key_towards_messages(support::Node node);

/// Base64, hex, or the object or list that JavaScript prints for bytes.
std::optional<std::string> bytes_in(support::Node node);
/// The bytes of a transaction in base64 or hex, which may be spread over lines.
std::optional<std::string> transaction_bytes_in(std::string_view text);

/// These throw an `InputError` that names the form and the `import` command, if it is one that a
/// trace cannot hold.
void refuse_if_pasted(support::Node node);
/// The same for a whole file, if it can be read again, or for a message alone in one.
void refuse_if_pasted_file(const std::string& path);
/// For the first object of a file.
void refuse_if_pasted_alone(support::Node node);

}  // namespace dexspec::trace
