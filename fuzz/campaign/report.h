// What a campaign ends with. It holds no timings, so the same seeds always give the same report.
#pragma once

#include "fuzz/campaign/folder.h"

namespace dexspec::fuzz {

/// For a person. It quotes adapters, so it must be made printable.
std::string report_text(const Folder& folder);

/// Paths in it begin with `base`, which stands for the folder.
std::string report_json(const Folder& folder, const std::filesystem::path& base);

}  // namespace dexspec::fuzz
