#include "cli/reports/html/markup.h"

#include <sstream>
#include <utility>

#include "cli/terminal.h"

namespace dexspec::cli {
namespace {

constexpr std::string_view style = R"css(
:root { color-scheme: light dark; --ink: #1d2430; --faint: #5d6878; --paper: #fff; --panel: #f4f6f9;
  --line: #d9dee6; --good: #13795b; --bad: #c0362c; --warn: #8a6100 }
@media (prefers-color-scheme: dark) { :root { --ink: #e3e8ef; --faint: #98a3b3; --paper: #12161c;
  --panel: #1b212a; --line: #323b48; --good: #4cc79b; --bad: #f4796f; --warn: #e3b341 } }
body { font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper);
  max-width: 1240px; margin: 0 auto; padding: 16px 24px 64px }
h1, h2, h3, h4, p, summary { overflow-wrap: anywhere }
h1 { font-size: 24px } h3 { font-size: 16px } h4 { margin: 0 0 4px }
h2 { font-size: 19px; margin-top: 36px; border-bottom: 1px solid var(--line) }
code, pre { font: 13px/1.45 ui-monospace, monospace }
pre { background: var(--panel); padding: 12px; margin: 0; white-space: pre-wrap; overflow-wrap: anywhere }
table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
th, td { padding: 3px 12px; text-align: left; border-bottom: 1px solid var(--line) }
th { color: var(--faint); font-weight: 500; background: var(--paper); position: sticky; top: 0 }
summary { cursor: pointer; padding: 3px 0 } details { margin: 4px 0 }
.number { text-align: right } .scroll { overflow: auto; max-height: 640px } .scroll td { white-space: nowrap }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr));
  gap: 24px; align-items: start } .pair > * { min-width: 0 }
.rule { border-left: 3px solid var(--line); padding-left: 12px; font-size: 14px; overflow-x: auto }
.headline { font-size: 20px; font-weight: 600 } .faint, .never { color: var(--faint) }
.passed { color: var(--good) } .failed, .error { color: var(--bad) } .skipped, .accepted { color: var(--warn) }
.figures { display: flex; flex-wrap: wrap; gap: 8px 28px; margin: 12px 0 20px }
.figures div { overflow-wrap: anywhere } .figures span { display: block; font-size: 12px; color: var(--faint) }
svg { width: 100%; background: var(--panel) } svg text { font-size: 11px; fill: var(--faint) }
svg .grid { stroke: var(--line) } svg .up { fill: var(--good); stroke: var(--good) }
svg .down { fill: var(--bad); stroke: var(--bad) } svg .area { fill-opacity: .25 }
svg .volume { opacity: .4 }
)css";

/// Wraps what stands between pairs of `mark` in `tag`.
std::string with_spans(std::string text, std::string_view mark, const std::string& tag) {
  for (std::size_t from = text.find(mark); from != std::string::npos;
       from = text.find(mark, from)) {
    const std::size_t to = text.find(mark, from + mark.size());
    if (to == std::string::npos) break;
    text.replace(to, mark.size(), "</" + tag + '>').replace(from, mark.size(), '<' + tag + '>');
  }
  return text;
}

/// A link leads into the specification, which is not on the page, so only its text stays.
std::string without_links(std::string text) {
  for (std::size_t middle = 0; (middle = text.find("](", middle)) != std::string::npos; ++middle) {
    const std::size_t from = text.rfind('[', middle);
    const std::size_t to = text.find(')', middle);
    if (from != std::string::npos && to != std::string::npos) {
      text.erase(middle, to + 1 - middle).erase(from, 1);
    }
  }
  return text;
}

std::string inline_html(const std::string& markdown) {
  return with_spans(with_spans(escaped(without_links(markdown)), "`", "code"), "**", "b");
}

std::string table_row(const std::string& line) {
  if (line.find_first_not_of("|-: ") == std::string::npos) return {};
  std::string cells;
  std::string cell;
  for (const char letter : line.substr(1)) {
    if (letter != '|') {
      cell += letter;
    } else if (cell.ends_with('\\')) {
      cell.back() = letter;
    } else {
      cells += element("td", inline_html(std::exchange(cell, {})));
    }
  }
  return element("tr", cells);
}

/// The length of the `- ` or `12. ` that begins a list's item, or 0.
std::size_t item_mark(std::string_view line) {
  const std::size_t digits = line.find_first_not_of("0123456789");
  if (digits > 0 && digits != std::string::npos && line.substr(digits, 2) == ". ") {
    return digits + 2;
  }
  return line.starts_with("- ") ? 2 : 0;
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string markup;
  for (const char letter : printable(text)) {
    if (std::string_view{"<>&\"'"}.find(letter) != std::string_view::npos) {
      markup += "&#" + std::to_string(letter) + ';';
    } else {
      markup += letter;
    }
  }
  // XML forbids U+FFFE and U+FFFF, even as references; they become U+FFFD.
  for (const char* forbidden : {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) {
    for (std::size_t at = 0; (at = markup.find(forbidden, at)) != std::string::npos;) {
      markup[at + 2] = '\xBD';
    }
  }
  return markup;
}

std::string element(std::string_view tag, std::string_view content, std::string_view css_class) {
  std::string markup = '<' + std::string{tag};
  if (!css_class.empty()) markup += " class=\"" + escaped(css_class) + '"';
  return markup.append(">").append(content).append("</").append(tag).append(">");
}

std::string to_html(const Table& table) {
  const auto style_of = [](const Column& column) { return is_number(column) ? "number" : ""; };
  std::string heads;
  for (const Column& column : table.columns) {
    heads += element("th", escaped(column.name), style_of(column));
  }
  std::string rows = element("tr", heads);
  for (const auto& row : table.rows) {
    std::string cells;
    for (std::size_t index = 0; const Column& column : table.columns) {
      cells += element("td", escaped(display(column, row[index++])), style_of(column));
    }
    rows += element("tr", cells) + '\n';
  }
  return element("div", element("table", rows), "scroll");
}

std::string markdown_to_html(std::string_view markdown) {
  std::string html;
  std::string open;  // The tag of the block that is being read.
  const auto enter = [&](const std::string& tag) {
    if (open == tag) return;
    if (!open.empty()) html += "</" + open + '>';
    if (!tag.empty()) html += '<' + tag + '>';
    open = tag;
  };
  std::istringstream lines{std::string{markdown}};
  for (std::string line; std::getline(lines, line);) {
    const std::string text = line.substr(std::min(line.find_first_not_of(' '), line.size()));
    if (text.starts_with("```")) {
      enter(open == "pre" ? "" : "pre");
    } else if (open == "pre") {
      html += escaped(line) + '\n';
    } else if (text.empty()) {
      if (open != "ol") enter("");  // A numbered list counts on after a gap.
    } else if (text.starts_with('|')) {
      enter("table");
      html += table_row(text);
    } else if (const std::size_t mark = item_mark(line); mark > 0) {
      enter(line.starts_with('-') ? "ul" : "ol");
      html += "<li>" + inline_html(line.substr(mark)) + '\n';
    } else {
      if (text == line || open.empty() || open == "table") enter("p");
      html += (item_mark(text) > 0 ? "<br>" : "") + inline_html(text) + '\n';
    }
  }
  enter("");
  return html;
}

std::string page(std::string_view title, std::string_view body) {
  return R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
)" + element("title", escaped(title)) +
         element("style", style) + "</head>\n" +
         element("body", element("h1", escaped(title)) + '\n' + std::string{body}) + "</html>\n";
}

}  // namespace dexspec::cli
