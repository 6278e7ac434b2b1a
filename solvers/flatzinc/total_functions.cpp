#include <cptrace/solvers/flatzinc/total_functions.hpp>

#include <cptrace/solvers/flatzinc/source_tokens.hpp>

namespace cptrace::flatzinc {

std::uint32_t first_total_boolean(std::string_view text) {
    if (text.find('~') == std::string_view::npos && text.find("total") == std::string_view::npos) {
        return 0;
    }
    std::string_view previous;
    // Of the latest function. Any type but a number's may hold Booleans.
    bool in_result_type = false;
    bool gives_number = false;
    for (const SourceToken& token : source_tokens(text)) {
        const std::string_view word = token.text;
        if (word == "function" || word == "predicate") {
            in_result_type = word == "function";
            gives_number = false;
        } else if (word == ":" && in_result_type) {
            in_result_type = false;
            gives_number = previous == "int" || previous == "float";
        }
        const bool weak =
            (previous == "~" && (word == "=" || word == "!")) || word == "'~='" || word == "'~!='";
        const bool total = previous == "::" && (word == "promise_total" || word == "total");
        if (weak || (total && !gives_number)) {
            return token.line;
        }
        previous = word;
    }
    return 0;
}

} // namespace cptrace::flatzinc
