#include <cptrace/viewers/server/page.hpp>

#include <fmt/format.h>

namespace cptrace::server {

std::string page_html(std::string_view answers) {
    // JSON has a `<` only inside a string, where it could end the element.
    std::string data;
    for (const char c : answers) {
        data += c == '<' ? std::string_view("\\u003c") : std::string_view(&c, 1);
    }
    return fmt::format(R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src '{}'; )"
                       R"(style-src 'unsafe-inline'; img-src data: blob:; connect-src 'self'">
<title>cptrace</title>
<link rel="icon" href="data:,">
<style>{}</style>
<div id="app"><noscript>This page needs JavaScript.</noscript></div>
<script type="application/json" id="answers">{}</script>
<script>{}</script>
</html>
)",
                       page_script_hash, page_style, data, page_script);
}

} // namespace cptrace::server
