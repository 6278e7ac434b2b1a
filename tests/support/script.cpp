#include "script.hpp"

#include <algorithm>
#include <sstream>

namespace cptrace::test {
namespace {

constexpr std::string_view variables = "xyzw";

ConstraintId constraint_named(const std::string& word) {
    return word[0] == 'd' ? decision_id(std::stoul(word.substr(1)))
                          : static_cast<ConstraintId>(word[0] - 'a');
}

void add_word(StoredEvent& event, const std::string& word) {
    const auto& kinds = solver_event::names;
    if (const auto* kind = std::find(kinds.begin(), kinds.end(), word); kind != kinds.end()) {
        event.detail |= 1U << static_cast<unsigned>(kind - kinds.begin());
    } else if (variables.find(word) != std::string::npos) {
        event.variable = static_cast<VariableId>(variables.find(word));
    } else if (word[0] == 'n') {
        event.subject = std::stoul(word.substr(1));
    } else if (word[0] == '^') {
        event.extra = event.extra.value_or(Extra{});
        event.extra->constraints.push_back(constraint_named(word.substr(1)));
    } else if (std::isdigit(word[0]) != 0) {
        event.values.push_back({std::stol(word), std::stol(word.substr(word.rfind('.') + 1))});
    } else {
        event.subject = number(constraint_named(word));
    }
}

} // namespace

EventNumber fill_from_script(StoredTrace& trace, const std::string& script) {
    trace.header.ports = PortSet::all();
    Catalog& catalog = trace.catalog;
    catalog.files = {{"model.mzn", "constraint a(x, y);\nconstraint b(y, z);\n"}};
    catalog.frames = {{.span = {FileId{0}, 1, 1, 1, 18}}, {.span = {FileId{0}, 2, 1, 2, 18}}};
    for (const char name : variables) {
        catalog.variables.push_back({.name = {name}, .domain = {{{1, 3}}}});
    }
    catalog.constraints = {
        {"a", "a(x, y)", "", {VariableId{0}, VariableId{1}}, Origin::model, FrameId{0}},
        {"b", "b(y, z)", "", {VariableId{1}, VariableId{2}}, Origin::model, FrameId{1}},
        {"c", "c(w)", "", {VariableId{3}}}};

    EventNumber marked = UINT64_MAX;
    std::istringstream items("new-variable x; new-variable y; new-variable z; new-constraint a; "
                             "new-constraint b; " +
                             script);
    for (std::string item; std::getline(items, item, ';');) {
        std::istringstream words(item);
        std::string word;
        words >> word;
        if (word.starts_with('!')) {
            marked = trace.events.size();
            word.erase(0, 1);
        }
        StoredEvent& event = trace.events.emplace_back(StoredEvent{port_named(word).value()});
        while (words >> word) {
            add_word(event, word);
        }
    }
    return marked;
}

} // namespace cptrace::test
