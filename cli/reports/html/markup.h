// The pieces of HTML and XML. Text from outside enters a page through `escaped` only.
#pragma once

#include <string>
#include <string_view>

#include "cli/reports/table.h"

namespace dexspec::cli {

/// Printable text, safe as an element's content and as a quoted attribute, in HTML and in XML.
std::string escaped(std::string_view text);

/// `content` is markup already.
std::string element(std::string_view tag, std::string_view content,
                    std::string_view css_class = {});

std::string to_html(const Table& table);

/// The Markdown that the specification uses: paragraphs, lists, tables, code and emphasis.
std::string markdown_to_html(std::string_view markdown);

/// A whole page that loads nothing and runs nothing.
std::string page(std::string_view title, std::string_view body);

}  // namespace dexspec::cli
