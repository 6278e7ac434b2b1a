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

} // namespace cptrace::test
