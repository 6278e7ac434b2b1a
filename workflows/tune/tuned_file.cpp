#include <cptrace/workflows/tune/tuned_file.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

namespace cptrace::tuning {
namespace {

namespace fs = std::filesystem;

const fs::path& permitted(const fs::path& path, const ModelText& text) {
    if (extension_of(path) != ".mzn") {
        throw Error("-o: " + path.string() + " must end with .mzn");
    }
    for (const SourceFile& file : text.files()) {
        if (std::error_code absent; fs::equivalent(path, file.name, absent)) {
            throw Error("-o: " + path.string() +
                        " is one of the model's own files, which tune never changes");
        }
    }
    return path;
}

std::string with_prefixes(std::string_view text, std::string_view signs, char prefix) {
    std::string result;
    for (const char c : text) {
        result.append(signs.find(c) != std::string_view::npos ? 1 : 0, prefix).push_back(c);
    }
    return result;
}

} // namespace

TunedFile::TunedFile(const fs::path& path, const ModelText& text)
    : path_(path), text_(text), file_(permitted(path, text)) {}

std::vector<Edit> TunedFile::include_edits() const {
    const fs::path from = fs::weakly_canonical(fs::absolute(text_.name()).parent_path());
    const fs::path to = fs::weakly_canonical(fs::absolute(path_).parent_path());
    std::vector<Edit> edits;
    for (const ModelItem& item : text_.own_items()) {
        const std::vector<std::string> names =
            text_.word(item.whole.first) == "include"
                ? flatzinc::included_names(text_.source(item.whole))
                : std::vector<std::string>();
        if (from != to && names.size() == 1 && fs::path(names[0]).is_relative() &&
            fs::exists(from / names[0])) {
            const std::string moved = (from / names[0]).lexically_normal().lexically_relative(to);
            edits.push_back(text_.replace({item.whole.first + 1, item.whole.end},
                                          '"' + with_prefixes(moved, "\"\\", '\\') + '"'));
        }
    }
    return edits;
}

std::string TunedFile::write(const Candidate& candidate) {
    std::vector<Edit> edits = text_.edits_of(candidate).value();
    std::ranges::move(include_edits(), std::back_inserter(edits));
    (void)put_in_order(edits);
    const std::string now = edited(text_.whole(), edits);
    const bool has_returns =
        read_file(text_.name(), flatzinc::max_source_bytes).find('\r') != std::string::npos;
    file_.write(has_returns ? with_prefixes(now, "\n", '\r') : now);
    file_.commit();
    return edits.empty() ? ""
                         : fmt::format("--- {}\n+++ {}\n{}", text_.name(), path_.string(),
                                       diff_hunks(text_.whole(), edits));
}

} // namespace cptrace::tuning
