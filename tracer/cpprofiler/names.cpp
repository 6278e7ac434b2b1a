#include <cptrace/tracer/cpprofiler/names.hpp>

#include <cptrace/schema/words.hpp>
#include <cptrace/tracer/cpprofiler/path_names.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/tracer/reading/line_reader.hpp>

#include <algorithm>
#include <istream>

namespace cptrace::cpprofiler {

Names::Names(const std::filesystem::path& file) {
    const auto stream = open_for_reading(file);
    LineReader lines(*stream, file.string(), max_line_bytes);
    PathNames by_path;
    while (const std::optional<std::string_view> line = lines.next()) {
        const std::size_t tab = line->find('\t');
        if (tab == std::string_view::npos && line->find_first_not_of(' ') != tab) {
            throw lines.error("a paths file has an identifier, a tab and a name on each line");
        }
        // The lines that start with a number are those of constraints.
        if (tab != std::string_view::npos &&
            std::isdigit(static_cast<unsigned char>(line->front())) == 0) {
            std::string_view path = line->substr(tab + 1);
            const std::string_view name = take_until(path, '\t');
            names_.emplace(line->substr(0, tab), name.starts_with("X_INTRODUCED_")
                                                     ? by_path.name_for(name, path)
                                                     : std::string(name));
        }
    }
}

Names Names::beside(const std::filesystem::path& trace) {
    const std::filesystem::path file = std::filesystem::path(trace).replace_extension(".paths");
    std::error_code ignored;
    return std::filesystem::is_regular_file(file, ignored) && file != trace ? Names(file) : Names();
}

std::string Names::renamed(std::string_view text) const {
    const auto in_word = [](char c) {
        return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
    };
    std::string result;
    while (!text.empty() && !names_.empty()) {
        const std::string word(
            text.begin(),
            std::max(text.begin() + 1, std::find_if_not(text.begin(), text.end(), in_word)));
        const auto found = names_.find(word);
        result += found != names_.end() && !found->second.empty() ? found->second : word;
        text.remove_prefix(word.size());
    }
    return result.append(text);
}

} // namespace cptrace::cpprofiler
