// Reads a solution in MiniZinc's data format.
#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/solvers/minizinc/source/token_text.hpp>
#include <cptrace/solvers/minizinc/values/datum.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace cptrace::flatzinc {
namespace {

class DznReader : TokenText {
public:
    DznReader(const std::vector<SourceToken>& tokens, const std::string& file)
        : TokenText(tokens), end_(tokens.size()), file_(file) {}

    SolutionData read() && {
        SolutionData solution{file_};
        while (at_ < end_) {
            if ((!is_name(at_) && !word(at_).starts_with('_')) || word(at_ + 1) != "=") {
                fail("an assignment such as `x = [1, 2];`");
            }
            const std::string name(word(at_));
            const std::uint32_t first_line = line(at_);
            at_ += 2;
            Datum& variable = solution.variables.emplace_back(value(0));
            variable.name = name;
            variable.line = first_line;
            (void)take(";");
        }
        return solution;
    }

private:
    using Kind = Datum::Kind;

    [[noreturn]] void fail(std::string_view wanted) const {
        constexpr std::size_t longest = 40;
        throw Error(fmt::format("{}:{}: expected {}, but found {}", file_,
                                line(std::min(at_, end_ - 1)), wanted,
                                at_ < end_ ? fmt::format("`{}`", word(at_).substr(0, longest))
                                           : "the end of the file"));
    }

    bool take(std::string_view wanted) {
        const bool is_there = word(at_) == wanted;
        at_ += is_there ? 1 : 0;
        return is_there;
    }

    void need(std::string_view wanted) {
        if (!take(wanted)) {
            fail(fmt::format("`{}`", wanted));
        }
    }

    /// With any `..` and `union`.
    Datum value(unsigned nesting) {
        Datum first = range_or_operand(nesting);
        if (first.is(Kind::range)) {
            first = {Kind::set, first.line, {}, {std::move(first)}};
        }
        while (first.is(Kind::set) && take("union")) {
            Datum more = range_or_operand(nesting);
            if (more.is(Kind::set)) {
                std::ranges::move(more.parts, std::back_inserter(first.parts));
            } else {
                first.parts.push_back(std::move(more));
            }
        }
        return first;
    }

    Datum range_or_operand(unsigned nesting) {
        Datum first = operand(nesting);
        if (!first.is(Kind::atom) || !take("..")) {
            return first;
        }
        const std::uint32_t own = first.line;
        return {Kind::range, own, {}, {std::move(first), atom(nesting)}};
    }

    Datum operand(unsigned nesting) {
        Datum datum{Kind::unknown, line(at_)};
        if (take("_")) {
            return datum;
        }
        if (take("<")) {
            need(">");
            datum.kind = Kind::absent;
        } else if (take("{")) {
            datum.kind = Kind::set;
            list("}", [&] { datum.parts.push_back(atom(nesting + 1)); });
        } else if (take("[")) {
            take("|") ? table(datum, nesting + 1) : elements(datum, nesting + 1);
        } else if (take("(")) {
            fields(datum, nesting + 1);
        } else if (word(at_).starts_with("array") && word(at_).size() == 7 &&
                   word(at_ + 1) == "(") {
            shaped(datum, nesting + 1);
        } else {
            return atom(nesting);
        }
        return datum;
    }

    void check_nesting(unsigned nesting) const {
        if (nesting > max_solution_nesting) {
            throw Error(fmt::format("{}:{}: values are nested more than {} deep", file_,
                                    line(std::min(at_, end_ - 1)), max_solution_nesting));
        }
    }

    template <class Each>
    void list(std::string_view close, const Each& each) {
        while (!take(close)) {
            each();
            if (!take(",") && word(at_) != close) {
                fail(fmt::format("`,` or `{}`", close));
            }
        }
    }

    Datum atom(unsigned nesting) {
        check_nesting(nesting);
        Datum datum{Kind::atom, line(at_), take("-") ? "-" : ""};
        if (!word(at_).empty() && std::isdigit(static_cast<unsigned char>(word(at_)[0])) != 0) {
            // The tokens of `1.5e-3` adjoin.
            do {
                datum.text += word(at_++);
            } while (adjoins(at_ - 1) &&
                     (word(at_) == "." || datum.text.ends_with('.') ||
                      (is(at_, {"-", "+"}) && (datum.text.back() | ' ') == 'e') ||
                      is(at_ - 1, {"-", "+"})));
            if (!number_in<double>(datum.text)) {
                --at_;
                fail("a number");
            }
            return datum;
        }
        if (!is_name(at_) || !datum.text.empty()) {
            fail("a value");
        }
        datum.text = word(at_++);
        if (take("(")) {
            datum.text += '(';
            list(")", [&] {
                datum.text += (datum.text.ends_with('(') ? "" : ",") + atom(nesting + 1).text;
            });
            datum.text += ')';
        }
        return datum;
    }

    void elements(Datum& array, unsigned nesting) {
        check_nesting(nesting);
        array.kind = Kind::array;
        Datum::Axis axis;
        list("]", [&] {
            Datum element = value(nesting);
            if (take(":")) {
                axis.labels.push_back(std::move(element.text));
                element = value(nesting);
            }
            array.parts.push_back(std::move(element));
        });
        axis.size = array.parts.size();
        array.axes.push_back(std::move(axis));
    }

    /// Such as `[| A: B: | X: 1, 2 | Y: 3, 4 |]`, after its first bar.
    void table(Datum& array, unsigned nesting) {
        check_nesting(nesting);
        array.kind = Kind::array;
        array.axes.resize(2);
        Datum::Axis& rows = array.axes[0];
        while (!take("]")) {
            const std::size_t before = array.parts.size();
            std::vector<std::string> labels;
            list_row(array, labels, nesting);
            const std::size_t width = array.parts.size() - before;
            if (width == 0) {
                array.axes[1].labels = std::move(labels);
                continue;
            }
            if (rows.size++ > 0 && width != array.axes[1].size) {
                throw Error(fmt::format("{}:{}: this row has {} values, but the first has {}",
                                        file_, array.parts.back().line, width, array.axes[1].size));
            }
            array.axes[1].size = width;
            std::ranges::move(labels, std::back_inserter(rows.labels));
        }
    }

    void list_row(Datum& array, std::vector<std::string>& labels, unsigned nesting) {
        while (!take("|")) {
            Datum element = value(nesting);
            if (take(":")) {
                labels.push_back(std::move(element.text));
            } else {
                array.parts.push_back(std::move(element));
                if (!take(",") && word(at_) != "|") {
                    fail("`,` or `|`");
                }
            }
        }
    }

    void fields(Datum& structure, unsigned nesting) {
        check_nesting(nesting);
        structure.kind = word(at_ + 1) == ":" ? Kind::record : Kind::tuple;
        list(")", [&] {
            std::string name;
            if (structure.is(Kind::record)) {
                name = word(at_++);
                need(":");
            }
            structure.parts.emplace_back(value(nesting)).name = name;
        });
    }

    /// An index set's size is 0 if only the model can tell it.
    static Datum::Axis axis_for(const Datum& set) {
        Datum::Axis axis;
        if (set.parts.size() != 1 || !set.parts[0].is(Kind::range)) {
            for (const Datum& member : set.parts) {
                axis.labels.push_back(member.text);
            }
            axis.size = axis.labels.size();
            return axis;
        }
        const std::vector<Datum>& ends = set.parts[0].parts;
        const auto low = number_in<std::int32_t>(ends[0].text);
        const auto high = number_in<std::int32_t>(ends[1].text);
        axis.size = low && high && *high >= *low ? std::int64_t{*high} - *low + 1 : 0;
        axis.labels = {ends[0].text};
        axis.last = low ? "" : ends[1].text;
        return axis;
    }

    /// Such as `array2d(1..2, Day, [...])`.
    void shaped(Datum& array, unsigned nesting) {
        check_nesting(nesting);
        at_ += 2;
        std::vector<Datum> arguments;
        list(")", [&] { arguments.push_back(value(nesting)); });
        if (arguments.size() < 2 || !arguments.back().is(Kind::array)) {
            --at_;
            fail("index sets and a list");
        }
        array.kind = Kind::array;
        array.parts = std::move(arguments.back().parts);
        arguments.pop_back();
        std::ranges::transform(arguments, std::back_inserter(array.axes), axis_for);
    }

    std::size_t at_ = 0;
    std::size_t end_;
    const std::string& file_;
};

/// Blanks all but the last solution, so that its lines keep their numbers.
void keep_last_solution(std::string& text) {
    const auto blank = [&](std::size_t first, std::size_t end) {
        std::replace_if(
            text.begin() + first, text.begin() + end, [](char c) { return c != '\n'; }, ' ');
    };
    std::size_t blanked = 0;
    bool has_ended = false;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find('\n', start), text.size());
        const std::size_t first = std::min(text.find_first_not_of(" \t", start), end);
        const std::string_view line = std::string_view(text).substr(first, end - first);
        if (line.starts_with("----------") || line.starts_with("=====") || line.starts_with('%')) {
            has_ended = has_ended || line.starts_with('-');
            blank(start, end);
        } else if (!line.empty() && std::exchange(has_ended, false)) {
            blank(std::exchange(blanked, start), start);
        }
        start = end + 1;
    }
}

} // namespace

SolutionData read_dzn_solution(std::string_view text, const std::string& file) {
    const std::vector<SourceToken> tokens = source_tokens(text);
    return DznReader(tokens, file).read();
}

SolutionData read_solution_text(std::string text, const std::string& file) {
    keep_last_solution(text);
    const std::size_t first = text.find_first_not_of(" \t\n");
    SolutionData solution = first != std::string::npos && text[first] == '{'
                                ? read_json_solution(text, file)
                                : read_dzn_solution(text, file);
    // These are MiniZinc's own, such as `_objective`.
    std::erase_if(solution.variables, [](const Datum& each) { return each.name.starts_with('_'); });
    return solution;
}

} // namespace cptrace::flatzinc
