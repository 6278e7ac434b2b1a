// Turns a table in a CSV file into a MiniZinc predicate with learned bounds rules.
#pragma once

#include <cptrace/analyzers/session/session.hpp>
#include <cptrace/solvers/rules/tables/learning/learner.hpp>

namespace cptrace {

struct LearningRequest {
    std::string table;
    /// Of the predicate. By default it is that of the file.
    std::string name;
    /// Its `boxes` are replaced if there is a trace.
    rules::LearningOptions options;
    /// A full trace whose domains to train on, or null. It needs the constraints' arguments.
    Session* trace = nullptr;
    /// Told how a file was read, where that was a choice.
    std::function<void(const std::string&)> on_note = [](const std::string& /*text*/) {};
};

struct LearnedPredicate : rules::LearnedRules {
    std::string name;
    /// As MiniZinc identifiers.
    std::vector<std::string> columns;
    std::size_t tuples = 0;
    /// As MiniZinc.
    std::string text;
};

/// Throws Error.
[[nodiscard]] LearnedPredicate learn_predicate(const LearningRequest& request);

} // namespace cptrace
