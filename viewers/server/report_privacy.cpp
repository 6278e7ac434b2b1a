#include <cptrace/viewers/server/report_privacy.hpp>

#include <cptrace/schema/file_names.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <algorithm>

namespace cptrace::server {
namespace {

bool is_inside_path(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '.' || c == '_' || c == '-';
}

bool names_data_file(const json::Json& value) {
    return value.is_string() && is_data_file(value);
}

} // namespace

PathShortener::PathShortener(const Catalog& catalog) {
    for (std::uint32_t id = 0; id < catalog.files.size(); ++id) {
        if (catalog.files[id].name.starts_with('/')) {
            names_.emplace(catalog.files[id].name, file_label(catalog, FileId{id}));
        }
    }
}

void PathShortener::add(const std::string& path) {
    if (path.starts_with('/')) {
        names_.emplace(path, std::filesystem::path(path).filename());
    }
}

std::string PathShortener::shortened(std::string_view text) const {
    std::string result;
    for (std::size_t at = 0; at < text.size();) {
        const auto found = text[at] != '/' || (at > 0 && is_inside_path(text[at - 1]))
                               ? names_.end()
                               : std::ranges::find_if(names_, [&](const auto& each) {
                                     return text.substr(at).starts_with(each.first);
                                 });
        if (found == names_.end()) {
            result += text[at++];
        } else {
            result += found->second;
            at += found->first.size();
        }
    }
    return result;
}

void PathShortener::shorten(json::Json& answer) const {
    if (answer.is_string() && answer.get_ref<std::string&>().find('/') != std::string::npos) {
        answer = shortened(answer.get_ref<std::string&>());
    } else if (answer.is_structured()) {
        for (json::Json& part : answer) {
            shorten(part);
        }
    }
}

bool is_data_file(const std::string& name) {
    const std::string extension = extension_of(name);
    return extension == ".dzn" || extension == ".json" || name.starts_with("cmd:");
}

void remove_data(json::Json& answer) {
    if (answer.is_object()) {
        if (answer.contains("answer")) {
            answer.update({{"answer", nullptr}, {"data_left_out", true}});
        }
        answer.erase("nogood");
        if (answer.contains("kind") && answer["kind"] == "line") {
            answer.erase("children");
        }
        for (const char* const key : {"text", "name", "advice"}) {
            if (answer.contains(key) && answer.contains("file") &&
                names_data_file(answer["file"])) {
                answer[key] = "(data)";
            }
        }
        if (answer.contains("files")) {
            std::erase_if(answer["files"].get_ref<json::Json::array_t&>(), names_data_file);
        }
    }
    if (answer.is_structured()) {
        for (json::Json& part : answer) {
            remove_data(part);
        }
    }
}

} // namespace cptrace::server
