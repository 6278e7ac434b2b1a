// Runs CHR programs here and under SWI-Prolog, with transcripts that can be compared.
#pragma once

#include "workspace.hpp"

#include <cptrace/solvers/rules/run.hpp>

namespace cptrace::test {

/// A program from text, as the file `p.pl`, with the library at hand.
[[nodiscard]] std::unique_ptr<rules::Program> chr_program(const std::string& text,
                                                          const std::string& query);

/// For each answer: what the program printed, the bindings and the store in sorted lines with no
/// spaces, and `--`. Variables that the query does not name are `_`. A fault is `error`.
[[nodiscard]] std::string our_transcript(const Arguments& files, const std::string& query,
                                         const rules::RunOptions& options = {});
/// The same for each query, from one run of SWI-Prolog.
[[nodiscard]] std::vector<std::string> their_transcripts(const Arguments& files,
                                                         const Arguments& queries);

} // namespace cptrace::test
