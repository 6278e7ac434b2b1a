// The list of a corpus of models, as docs/development.md describes it.
#pragma once

#include "workspace.hpp"

#include <fstream>
#include <sstream>

namespace cptrace::test {

struct CorpusEntry {
    std::string name;
    Arguments files;
    /// The optimum, `satisfiable`, `unsatisfiable` or `long`.
    std::string answer;
};

inline std::vector<CorpusEntry> read_corpus(const std::filesystem::path& folder) {
    std::ifstream list(folder / "answers.tsv");
    std::vector<CorpusEntry> entries;
    std::string line;
    for (std::getline(list, line); std::getline(list, line);) {
        std::istringstream fields(line);
        CorpusEntry& entry = entries.emplace_back();
        std::string data;
        for (std::string* field : {&entry.name, &data, &entry.answer, &entry.answer}) {
            std::getline(fields, *field, '\t');
        }
        entry.files = {absolute(folder / entry.name)};
        if (data != "-") {
            entry.files.push_back(absolute(folder / data));
        }
    }
    return entries;
}

/// An environment variable, or empty.
inline std::string setting(const char* name) {
    const char* const value = std::getenv(name);
    return value != nullptr ? value : "";
}

/// The first in the corpus of CPTRACE_MODELS whose name starts with this.
inline CorpusEntry corpus_entry(const std::string& start) {
    for (const CorpusEntry& entry : read_corpus(setting("CPTRACE_MODELS") + "/corpus")) {
        if (entry.name.starts_with(start)) {
            return entry;
        }
    }
    throw std::runtime_error("the corpus has no " + start);
}

} // namespace cptrace::test
