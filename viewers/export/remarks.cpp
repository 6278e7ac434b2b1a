#include <cptrace/viewers/export/remarks.hpp>

#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/text.hpp>

#include <fmt/format.h>

#include <set>

namespace cptrace::exports {
namespace {

using json::Json;

constexpr std::array severity_names{"note", "warning", "error"};

/// What a remark must add if it rests on less than a whole search.
std::string caution_for(const Standing& standing) {
    return standing.stopped_by.empty() || standing.stopped_by == "solution-limit"
               ? ""
               : fmt::format(" (The run was cut short: {}.)", standing.stopped_by);
}

std::string gnu_text(std::span<const Remark> remarks, const std::string& caution) {
    std::string text;
    for (const Remark& remark : remarks) {
        for (const Remark::Place& place : remark.places) {
            const bool first = &place == &remark.places.front();
            text += terminal::printable(fmt::format(
                "{}{}: {}: {} [{}]", place.file,
                place.line > 0 ? fmt::format(":{}", place.line) : "",
                first ? severity_names.at(number(remark.severity)) : "note",
                first ? remark.message + caution : "This line is involved too.", remark.rule));
            text += "\n";
        }
    }
    return text;
}

std::string uri_of(std::string_view path) {
    std::string uri = path.starts_with('/') ? "file://" : "";
    for (const char c : path) {
        const auto byte = static_cast<unsigned char>(c);
        const bool plain =
            std::isalnum(byte) != 0 || std::string_view("/-._~").find(c) != std::string_view::npos;
        uri += plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
    }
    return uri;
}

Json sarif_location(const Remark::Place& place) {
    Json location{{"artifactLocation", {{"uri", uri_of(place.file)}}}};
    if (place.line > 0) {
        location["region"] = {{"startLine", place.line},
                              {"endLine", std::max(place.line, place.last_line)}};
    }
    return {{"physicalLocation", location}};
}

/// In a message, square brackets make a link and braces a placeholder.
std::string sarif_message(std::string_view text) {
    std::string escaped;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        escaped += c == ']' && text.substr(at + 1).starts_with('(') ? "\\]"
                   : c == '{' || c == '}'                           ? std::string(2, c)
                                                                    : std::string(1, c);
    }
    return escaped;
}

std::string sarif_text(std::span<const Remark> remarks, const Standing& standing) {
    Json rules = Json::array();
    Json results = Json::array();
    std::set<std::string_view> known;
    for (const Remark& remark : remarks) {
        if (known.insert(remark.rule).second) {
            rules.push_back({{"id", remark.rule}});
        }
        Json& result = results.emplace_back(
            Json{{"ruleId", remark.rule},
                 {"level", severity_names.at(number(remark.severity))},
                 {"message", {{"text", sarif_message(remark.message + caution_for(standing))}}},
                 {"locations", Json::array({sarif_location(remark.places.front())})}});
        for (std::size_t id = 1; id < remark.places.size(); ++id) {
            result["relatedLocations"].emplace_back(sarif_location(remark.places[id]))["id"] = id;
        }
    }
    const Json run{{"tool", {{"driver", {{"name", "cptrace"}, {"rules", rules}}}}},
                   {"results", results},
                   {"properties", json::standing_of(standing)}};
    return json::json_text({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
                            {"version", "2.1.0"},
                            {"runs", Json::array({run})}}) +
           "\n";
}

} // namespace

std::string remarks_text(std::span<const Remark> remarks, std::string_view format,
                         const Standing& standing) {
    return format == "sarif" ? sarif_text(remarks, standing)
                             : gnu_text(remarks, caution_for(standing));
}

} // namespace cptrace::exports
