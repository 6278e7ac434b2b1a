#include "conflict_oracle.hpp"

#include "catch.hpp"

#include <nlohmann/json.hpp>

#include <set>

namespace cptrace::test {
namespace {

struct Item {
    std::string text;
    unsigned first_line = 0;
    unsigned last_line = 0;
};

/// Without comments. It is plainer than the product's reader, and shares nothing with it.
std::vector<Item> items_of(const std::string& model) {
    std::vector<Item> items(1);
    unsigned line = 1;
    int braces = 0;
    bool quoted = false;
    for (std::size_t at = 0; at < model.size(); ++at) {
        if (!quoted && model[at] == '%') {
            at = std::min(model.find('\n', at), model.size() - 1);
        }
        const char c = model[at];
        Item& item = items.back();
        line += c == '\n' ? 1 : 0;
        if (item.text.empty() && std::isspace(static_cast<unsigned char>(c)) != 0) {
            continue;
        }
        item = {item.text + c, item.text.empty() ? line : item.first_line, line};
        quoted ^= c == '"' && model[at - 1] != '\\';
        braces += quoted ? 0 : c == '{' ? 1 : c == '}' ? -1 : 0;
        items.resize(items.size() + (c == ';' && !quoted && braces == 0 ? 1 : 0));
    }
    return items;
}

std::string with_constraints(const std::string& model, const std::set<unsigned>& lines,
                             bool listed) {
    std::string text;
    for (const Item& item : items_of(model)) {
        const bool has_line =
            lines.lower_bound(item.first_line) != lines.upper_bound(item.last_line);
        text += !item.text.starts_with("constraint") || has_line == listed ? item.text + "\n" : "";
    }
    return text;
}

} // namespace

bool has_solution(const std::string& model, const Arguments& data) {
    std::string text;
    for (const Item& item : items_of(model)) {
        text += item.text.starts_with("solve") || item.text.starts_with("output")
                    ? ""
                    : item.text + "\n";
    }
    Workspace folder;
    const Outcome solved =
        folder.run(Arguments{"minizinc", "--solver", "gecode", "-G", "std", "--time-limit", "60000",
                             folder.write("m.mzn", text)} +
                   data);
    const bool found = solved.output.find("----------") != std::string::npos;
    if (!found && solved.output.find("=UNSATISFIABLE=") == std::string::npos) {
        throw std::runtime_error(solved.output + solved.errors);
    }
    return found;
}

void require_minimal_conflict(const std::string& model, const Arguments& data,
                              const Json& conflict) {
    CAPTURE(conflict["lines"]);
    REQUIRE(conflict["minimal"] == true);
    const std::set<unsigned> lines = conflict["lines"];
    CHECK(!has_solution(with_constraints(model, lines, true), data));
    for (const unsigned line : lines) {
        CAPTURE(line);
        std::set<unsigned> rest = lines;
        rest.erase(line);
        CHECK(has_solution(with_constraints(model, rest, true), data));
    }
    for (const Json& tradeoff : conflict["tradeoffs"]) {
        CHECK(has_solution(with_constraints(model, tradeoff["lines"], false), data));
    }
}

} // namespace cptrace::test
