#include <cptrace/solvers/flatzinc/parser.hpp>

#include <cptrace/solvers/flatzinc/lexer.hpp>

namespace cptrace::flatzinc {

std::string without_paths(std::string_view text) {
    if (text.find("mzn_path") == std::string_view::npos) {
        return std::string(text);
    }
    std::string result;
    const char* kept_to = text.data();
    for (Lexer lexer(text, {}); lexer.peek().kind != Token::Kind::end;) {
        const Token token = lexer.take();
        if (token.kind == Token::Kind::symbol && token.text == "::" && lexer.accept("mzn_path") &&
            lexer.accept("(") && lexer.take().kind == Token::Kind::string && lexer.at(")")) {
            result.append(kept_to, token.text.data());
            kept_to = lexer.take().text.data() + 1;
        }
    }
    return result.append(kept_to, text.data() + text.size());
}

} // namespace cptrace::flatzinc
