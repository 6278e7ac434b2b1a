// The viewer's page, which the build bundles from viewers/web.
#pragma once

#include <string>

namespace cptrace::server {

extern const std::string_view page_script;
extern const std::string_view page_style;
/// As a Content-Security-Policy names it, so that no other script can run.
extern const std::string_view page_script_hash;

/// The whole page. `answers` is the JSON that stands in for a server, or empty if there is one.
[[nodiscard]] std::string page_html(std::string_view answers = {});

} // namespace cptrace::server
