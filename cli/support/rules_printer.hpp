// Prints the answers of `rules run`: as the run goes or, for JSON, at its end.
#pragma once

#include <cptrace/cli/support/command_line.hpp>
#include <cptrace/workflows/rules/query.hpp>

namespace cptrace::cli {

class RulesPrinter {
public:
    struct Options {
        bool json = false;
        /// The limit of the run, which the JSON's output is held to as well.
        std::uint64_t max_memory = 0;
        /// Whether the user chose the limit on answers, and so need not be told of it.
        bool chose_answer_limit = false;
    };

    RulesPrinter(const Options& options, Console& console) : options_(options), console_(console) {}

    void output(std::string_view text);
    void answer(const rules::Answer& answer);
    void finish(const rules::RunResult& result);

private:
    void explain_stop(const rules::RunResult& result);

    Options options_;
    Console& console_;
    std::string output_;
    json::Json answers_ = json::Json::array();
    std::uint64_t printed_ = 0;
    bool mid_line_ = false;
};

} // namespace cptrace::cli
