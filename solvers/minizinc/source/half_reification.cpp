#include <cptrace/solvers/minizinc/source/half_reification.hpp>

#include <cptrace/solvers/minizinc/source/source_tokens.hpp>

namespace cptrace::flatzinc {

std::uint32_t first_unsafe_to_halve(std::string_view text) {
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
        const bool parity = word == "xorall" || word == "iffall" || word == "array_bool_xor";
        if (weak || parity || (total && !gives_number)) {
            return token.line;
        }
        previous = word;
    }
    return 0;
}

} // namespace cptrace::flatzinc
