#include <cptrace/solvers/minizinc/source/marked_variables.hpp>

#include <cptrace/solvers/minizinc/source/token_text.hpp>

#include <fmt/format.h>

#include <utility>

namespace cptrace::flatzinc {
namespace {

constexpr std::string_view mark_name = "cptrace_marks";

} // namespace

std::string with_marked(std::string text, const std::vector<VariableList>& lists) {
    constexpr std::array searches{"int_search", "bool_search", "set_search"};
    const std::vector<SourceToken> tokens = source_tokens(text);
    const std::size_t solve = TokenText(tokens).find({0, tokens.size()}, {"solve"});
    if (solve == tokens.size() || lists.empty()) {
        return text;
    }
    std::string parts;
    for (const VariableList& list : lists) {
        parts += fmt::format("{}({}, input_order, indomain_min), ", searches.at(number(list.type)),
                             list.text);
    }
    return text.replace(
        static_cast<std::size_t>(tokens[solve].text.data() - text.data()),
        tokens[solve].text.size(),
        fmt::format("annotation {0}(array[int] of ann: lists); solve :: {0}([{1}]) ", mark_name,
                    parts));
}

std::vector<Value> marked_in(const Model& model) {
    std::vector<Value> lists;
    for (const Value& annotation : model.elements(model.search)) {
        if (model.word(annotation) == mark_name && model.elements(annotation).size() == 1) {
            for (const Value& search : model.elements(model.elements(annotation)[0])) {
                lists.push_back(model.elements(search).empty() ? Value()
                                                               : model.elements(search)[0]);
            }
        }
    }
    return lists;
}

void hide_marks(Model& model) {
    const std::size_t name = model.text->rfind(std::string(mark_name) + "(");
    const std::size_t first = model.text->rfind("::", name);
    const std::size_t end = model.text->find(")])", name);
    if (name == std::string::npos || first == std::string::npos || end == std::string::npos) {
        return;
    }
    // The rest of the text keeps its places, and the model's views keep the old text.
    auto text = std::make_shared<std::string>(*model.text);
    text->replace(first, end + 3 - first, end + 3 - first, ' ');
    model.path_texts.push_back(std::exchange(model.text, std::move(text)));
}

} // namespace cptrace::flatzinc
