#include <cptrace/solvers/minizinc/model_files.hpp>

#include <cptrace/solvers/flatzinc/model.hpp>
#include <cptrace/solvers/minizinc/source/half_reification.hpp>
#include <cptrace/solvers/minizinc/source/source_tokens.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <algorithm>
#include <utility>

namespace cptrace::flatzinc {
namespace {

namespace fs = std::filesystem;

struct UserFile {
    fs::path path;
    SourceFile source;
    bool clean = true;
};

bool is_file(const fs::path& path) {
    std::error_code ignored;
    return fs::is_regular_file(path, ignored);
}

fs::path resolved(const fs::path& path) {
    std::error_code error;
    fs::path result = fs::weakly_canonical(fs::absolute(path, error), error);
    return error ? path : result;
}

/// A library has a redefinitions.mzn. MiniZinc's own also has a stdlib.mzn, and subfolders. The
/// library of another machine is known only by its usual folder.
bool in_library(const fs::path& file) {
    const fs::path folder = file.parent_path();
    if (!is_file(file)) {
        return std::any_of(folder.begin(), folder.end(), [](const fs::path& part) {
            return part == "std" || part == "minizinc" || part == "mznlib";
        });
    }
    for (fs::path above = folder; above.has_relative_path(); above = above.parent_path()) {
        if (is_file(above / "stdlib.mzn") && is_file(above / "redefinitions.mzn")) {
            return true;
        }
    }
    return is_file(folder / "redefinitions.mzn");
}

std::string short_name(const fs::path& path) {
    const fs::path relative = path.lexically_relative(resolved("."));
    return (relative.empty() || *relative.begin() == ".." ? path : relative).string();
}

UserFile read_user_file(const fs::path& path) {
    const std::string bytes = read_file(path, max_source_bytes);
    UserFile file{resolved(path), {path.string(), decode_text(bytes, path.string())}};
    file.clean = file.source.text == bytes && is_file(path);
    return file;
}

/// Clears `all_read` if it passes over a file that is part of some library.
std::vector<UserFile> read_with_includes(const ModelRequest& request, bool& all_read) {
    std::vector<UserFile> files;
    for (const fs::path& path : request.files) {
        files.push_back(read_user_file(path));
    }
    for (std::size_t i = 0; i < files.size(); ++i) {
        if (extension_of(files[i].source.name) != ".mzn") {
            continue;
        }
        std::vector<fs::path> folders = request.include_folders;
        folders.push_back(fs::path(files[i].source.name).parent_path());
        for (const std::string& name : included_names(files[i].source.text)) {
            for (const fs::path& folder : folders) {
                const fs::path path = folder / name;
                const auto same = [&](const UserFile& file) { return file.path == resolved(path); };
                if (!is_file(path) || std::any_of(files.begin(), files.end(), same)) {
                    continue;
                }
                if (in_library(resolved(path))) {
                    all_read = false;
                } else {
                    files.push_back(read_user_file(path));
                }
            }
        }
    }
    return files;
}

/// The position after the string literal that opens at `start`.
std::size_t end_of_string(std::string_view text, std::size_t start) {
    std::size_t at = start + 1;
    while (at < text.size() && text[at] != '"' && text[at] != '\n') {
        at += text[at] == '\\' ? 2 : 1;
    }
    return at + 1;
}

} // namespace

ModelFiles::ModelFiles(const ModelRequest& request, TemporaryFolder& folder) : request_(request) {
    std::vector<UserFile> files = read_with_includes(request, all_read_);
    for (std::size_t i = 0; i < request.files.size(); ++i) {
        // MiniZinc tells a file's kind by its extension, and only in lower case.
        const std::string extension = extension_of(request.files[i]);
        if (files[i].path.extension() != extension) {
            files[i].path += extension;
            files[i].clean = false;
        }
    }
    for (UserFile& file : files) {
        if (const auto text = request.replaced.find(file.source.name);
            text != request.replaced.end()) {
            file.source.text = text->second;
            file.clean = false;
        }
    }
    const bool copy =
        std::any_of(files.begin(), files.end(), [](const UserFile& file) { return !file.clean; });
    for (UserFile& file : files) {
        const bool wanted = unhalved_for_.empty() && extension_of(file.path) == ".mzn";
        if (const std::uint32_t line = wanted ? first_unsafe_to_halve(file.source.text) : 0) {
            unhalved_for_ = file.source.name + ":" + std::to_string(line);
        }
        originals_.push_back(file.path);
        files_.emplace(file.path, std::move(file.source));
    }
    lay_out(folder, copy);
}

void ModelFiles::lay_out(TemporaryFolder& folder, bool copy) {
    copies_ = folder.path() / "model";
    const auto mirror = [](const fs::path& path) { return "model" / path.relative_path(); };
    for (const fs::path& original : originals_) {
        const SourceFile& source = files_.at(original);
        paths_.push_back(copy ? folder.write(mirror(original), source.text) : original);
        files_.emplace(paths_.back(), source);
    }
    std::copy_n(paths_.begin(), request_.files.size(), std::back_inserter(arguments_));
    for (const std::string& assignment : request_.data) {
        arguments_.insert(arguments_.end(), {"-D", assignment});
    }
    for (const fs::path& include : request_.include_folders) {
        // MiniZinc refuses a folder that does not exist, and one with only libraries has no copy.
        if (const fs::path copies = folder.path() / mirror(resolved(include)); fs::exists(copies)) {
            arguments_.insert(arguments_.end(), {"-I", copies});
        }
        arguments_.insert(arguments_.end(), {"-I", resolved(include)});
    }
    arguments_.insert(arguments_.end(), request_.flags.begin(), request_.flags.end());
    if (!unhalved_for_.empty()) {
        arguments_.emplace_back("--no-half-reifications");
    }
}

ModelFiles ModelFiles::with_texts(const std::map<std::string, std::string>& texts,
                                  TemporaryFolder& folder) const {
    ModelFiles other;
    other.request_ = request_;
    other.originals_ = originals_;
    other.unhalved_for_ = unhalved_for_;
    for (const fs::path& original : originals_) {
        SourceFile& source = other.files_[original] = files_.at(original);
        if (const auto text = texts.find(source.name); text != texts.end()) {
            source.text = text->second;
        }
    }
    other.lay_out(folder, true);
    return other;
}

std::vector<SourceFile> ModelFiles::sources() const {
    std::vector<SourceFile> list;
    list.reserve(paths_.size());
    for (const std::string& path : paths_) {
        list.push_back(files_.at(path));
    }
    return list;
}

std::set<std::string> ModelFiles::enum_names() const {
    std::set<std::string> names;
    for (const std::string& path : paths_) {
        if (extension_of(path) != ".mzn") {
            continue;
        }
        std::string_view previous;
        for (const SourceToken& token : source_tokens(files_.at(path).text)) {
            if (std::exchange(previous, token.text) == "enum") {
                names.emplace(token.text);
            }
        }
    }
    return names;
}

const SourceFile& ModelFiles::find(const std::string& reported) {
    auto found = files_.find(reported);
    if (found == files_.end()) {
        found = files_.find(resolved(reported));
    }
    if (found != files_.end()) {
        return found->second;
    }
    const fs::path path = reported;
    SourceFile file{path.filename().string(), {}, true};
    if (!in_library(path)) {
        const std::string extension = extension_of(path);
        const bool readable = is_file(path) && (extension == ".mzn" || extension == ".dzn");
        file = {short_name(path), readable ? read_user_file(path).source.text : std::string()};
    }
    return files_.emplace(reported, std::move(file)).first->second;
}

std::string ModelFiles::with_real_names(std::string message) const {
    return without_folder(std::move(message), copies_);
}

std::string without_folder(std::string message, const std::string& copies) {
    const std::string prefix = copies + "/";
    for (auto at = message.find(prefix); !copies.empty() && at != std::string::npos;
         at = message.find(prefix, at)) {
        message.erase(at, copies.size());
    }
    return message;
}

std::vector<SourceFile> read_model_files(const ModelRequest& request) {
    std::vector<SourceFile> sources;
    bool all_read = true;
    for (UserFile& file : read_with_includes(request, all_read)) {
        sources.push_back(std::move(file.source));
    }
    return sources;
}

std::vector<std::string> included_names(std::string_view text) {
    std::vector<std::string> names;
    bool after_include = false;
    for (std::size_t at = 0; at < text.size();) {
        const std::string_view rest = text.substr(at);
        if (rest[0] == '%') {
            at = text.find('\n', at);
        } else if (rest.starts_with("/*")) {
            at = std::min(text.find("*/", at + 2), text.size()) + 2;
        } else if (rest[0] == '"') {
            const std::size_t end = end_of_string(text, at);
            if (after_include) {
                names.push_back(unescape(rest.substr(1, end - at - 2)));
            }
            after_include = false;
            at = end;
        } else if (rest.starts_with("include")) {
            after_include = true;
            at += std::string_view("include").size();
        } else {
            after_include &= std::isspace(static_cast<unsigned char>(rest[0])) != 0;
            ++at;
        }
    }
    return names;
}

} // namespace cptrace::flatzinc
