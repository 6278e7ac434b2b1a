#include <cptrace/workflows/solving/flat_model.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/solvers/flatzinc/model.hpp>
#include <cptrace/solvers/minizinc/values/datum.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace {

FlatModel::FlatModel(std::string_view flatzinc, std::string said) : said_(std::move(said)) {
    // MiniZinc writes each item on a line of its own.
    for (std::size_t start = 0; start < flatzinc.size();) {
        const std::size_t end = std::min(flatzinc.find('\n', start), flatzinc.size() - 1) + 1;
        const std::string_view line = flatzinc.substr(start, end - start);
        start = end;
        if (line.starts_with("constraint cptrace_mark(")) {
            read_mark(line);
        } else if (line.starts_with("constraint ")) {
            constraints_ += line;
        } else if (line.starts_with("solve ")) {
            constexpr std::size_t keyword = 6;
            std::size_t goal = 0;
            for (const char* const word : {" satisfy;", " minimize ", " maximize "}) {
                const std::size_t found = line.rfind(word);
                goal = found == std::string_view::npos ? goal : std::max(goal, found);
            }
            search_ = line.substr(keyword, std::max(goal, keyword) - keyword);
        } else if (!line.starts_with("predicate cptrace_mark(")) {
            declarations_ += line;
        }
    }
}

void FlatModel::read_mark(std::string_view line) {
    const std::size_t open = line.find('"') + 1;
    std::size_t close = open;
    while (close < line.size() && line[close] != '"') {
        close += line[close] == '\\' ? 2 : 1;
    }
    Mark mark{flatzinc::unescape(line.substr(open, close - open))};
    const std::size_t operand = line.find_first_not_of("\", ", close);
    mark.operand = line.substr(operand, line.find(')', operand) - operand);
    mark.fixed = mark.operand == "true"    ? 1
                 : mark.operand == "false" ? 0
                                           : number_in<std::int64_t>(mark.operand);
    mark.operand = mark.fixed ? std::to_string(*mark.fixed) : mark.operand;
    if (mark.key == "end") {
        has_end_ = true;
    } else {
        marks_.push_back(std::move(mark));
    }
}

bool FlatModel::is_decided() const {
    return constraints_.empty() &&
           std::ranges::all_of(marks_, [](const Mark& mark) { return mark.fixed.has_value(); });
}

std::string FlatModel::bound_text(const Bound& bound) const {
    std::vector<std::string_view> operands;
    std::int64_t fixed = 0;
    for (const std::size_t at : bound.marks) {
        fixed += marks_[at].fixed.value_or(0);
        if (!marks_[at].fixed) {
            operands.emplace_back(marks_[at].operand);
        }
    }
    std::string text;
    for (const auto& [sign, limit] : {std::pair(1, bound.most), std::pair(-1, bound.least)}) {
        if (limit && !operands.empty()) {
            text += fmt::format("constraint int_lin_le([{}],[{}],{});\n",
                                fmt::join(std::vector(operands.size(), sign), ","),
                                fmt::join(operands, ","), sign * (*limit - fixed));
        } else if (limit && sign * (*limit - fixed) < 0) {
            text += "constraint bool_eq(false,true);\n";
        }
    }
    return text;
}

std::string FlatModel::text(const std::vector<Bound>& bounds, bool marks_first) const {
    std::string text = declarations_;
    if (!marks_.empty()) {
        std::vector<std::string_view> operands(marks_.size());
        std::ranges::transform(marks_, operands.begin(), &Mark::operand);
        text += fmt::format("array [1..{0}] of var int: {1}:: output_array([1..{0}]) = [{2}];\n",
                            marks_.size(), watched_array, fmt::join(operands, ","));
    }
    text += constraints_;
    for (const Bound& bound : bounds) {
        text += bound_text(bound);
    }
    const std::string first =
        marks_first && !marks_.empty()
            ? fmt::format(":: int_search({},input_order,indomain_min,complete) ", watched_array)
            : "";
    return text + "solve " + first + search_ + " satisfy;\n";
}

std::vector<std::int64_t> FlatModel::take_values(std::string& output) const {
    std::vector<std::int64_t> values;
    const std::size_t start = ("\n" + output).find(fmt::format("\n{} = ", watched_array));
    if (start != std::string::npos) {
        const std::size_t length = output.find('\n', start) + 1 - start;
        const flatzinc::SolutionData data =
            flatzinc::read_dzn_solution(output.substr(start, length), "the solver's output");
        for (const flatzinc::Datum& element : data.variables.at(0).parts) {
            values.push_back(std::stoll(element.text));
        }
        output.erase(start, length);
    }
    if (values.size() != marks_.size()) {
        throw Error("the solver has left out some values of its solution");
    }
    return values;
}

} // namespace cptrace
