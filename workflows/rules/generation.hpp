// Turns tables in CSV files into one program of rules.
#pragma once

#include <cptrace/solvers/rules/tables/chr_text.hpp>

#include <functional>
#include <optional>

namespace cptrace {

struct GenerationRequest {
    std::vector<std::string> tables;
    rules::RuleKind kind = rules::RuleKind::membership;
    std::optional<std::uint64_t> max_premise;
    bool drop_redundant = false;
    /// Of the constraint, if there is one table. By default each has the name of its file.
    std::string name;
    /// Told how a file was read, where that was a choice.
    std::function<void(const std::string&)> on_note = [](const std::string& /*text*/) {};
};

struct GeneratedProgram {
    /// In the order of the request's tables.
    std::vector<rules::NamedRules> constraints;
    /// As CHR.
    std::string text;
};

/// Throws Error.
[[nodiscard]] GeneratedProgram generate_program(const GenerationRequest& request);

} // namespace cptrace
