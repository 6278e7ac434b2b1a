#include <cptrace/workflows/verify/data_origins.hpp>

#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

namespace cptrace {

std::map<std::string, std::string, std::less<>> data_origins(const flatzinc::ModelSource& source) {
    using flatzinc::SourceToken;
    std::map<std::string, std::string, std::less<>> origins;
    const auto add = [&](std::string_view name, const std::string& file, std::uint32_t line) {
        if (source.variable(name) == nullptr) {
            origins[std::string(name)] = line == 0 ? file : fmt::format("{}:{}", file, line);
        }
    };
    const auto add_assignments = [&](const std::string& content, const std::string& file,
                                     bool has_lines) {
        const std::vector<SourceToken> tokens = flatzinc::source_tokens(content);
        const flatzinc::TokenText text(tokens);
        const bool is_json = extension_of(file) == ".json";
        const flatzinc::Tokens all{is_json ? 1U : 0U, tokens.size()};
        for (const flatzinc::Tokens item : text.split(all, {is_json ? "," : ";"})) {
            const std::string_view name = text.word(item.first);
            if (text.word(item.first + 1) == (is_json ? ":" : "=")) {
                add(is_json ? name.substr(1, name.size() - 2) : name, file,
                    has_lines ? text.line(item.first) : 0);
            }
        }
    };
    for (const flatzinc::ModelItem& item : source.items()) {
        const flatzinc::TokenText text = source.text(item.file);
        const std::string_view name = name_declared_by(source, item);
        if (!name.empty() && text.find(item.whole, {"="}) < item.whole.end) {
            add(name, source.files()[item.file].name, item.first_line);
        }
    }
    for (const SourceFile& file : read_model_files(source.request())) {
        add_assignments(file.text, file.name, true);
    }
    for (const std::string& assignments : source.request().data) {
        add_assignments(assignments, "-D", false);
    }
    return origins;
}

} // namespace cptrace
