#include <cptrace/schema/file_names.hpp>

#include <algorithm>

namespace cptrace {
namespace {

bool has_tail(std::string_view path, std::string_view tail) {
    return path.ends_with(tail) &&
           (path.size() == tail.size() || path[path.size() - tail.size() - 1] == '/');
}

} // namespace

std::optional<FileId> file_named(const Catalog& catalog, std::string_view name) {
    for (std::uint32_t id = 0; id < catalog.files.size(); ++id) {
        if (!catalog.files[id].library && (name.empty() || catalog.files[id].name == name)) {
            return FileId{id};
        }
    }
    return std::nullopt;
}

std::string file_label(const Catalog& catalog, FileId file) {
    const SourceFile* const own = catalog.find(file);
    if (own == nullptr) {
        return {};
    }
    const std::string_view path = own->name;
    for (std::size_t slash = path.rfind('/'); slash != std::string::npos;
         slash = slash == 0 ? std::string::npos : path.rfind('/', slash - 1)) {
        const std::string_view tail = path.substr(slash + 1);
        if (std::ranges::none_of(catalog.files, [&](const SourceFile& other) {
                return !other.library && has_tail(other.name, tail) && other.name != path;
            })) {
            return std::string(tail);
        }
    }
    return own->name;
}

std::string line_label(const Catalog& catalog, FileId file, std::uint32_t line) {
    if (catalog.find(file) == nullptr) {
        return {};
    }
    return (file == FileId{0} ? "line " : file_label(catalog, file) + ":") + std::to_string(line);
}

} // namespace cptrace
