// From the loosest to the tightest, the operators are <->, ->, |, & and the prefixes.
#include "formula.hpp"

namespace systems::modal {
namespace {

class FormulaParser {
public:
    FormulaParser(std::string_view text, const std::string& file, Formulas& formulas)
        : scanner_(text, file), formulas_(formulas) {}

    std::vector<Formula> file() {
        std::vector<Formula> all;
        do {
            all.push_back(equivalence(0));
        } while (scanner_.accept({";"}) && !scanner_.at_end());
        if (!scanner_.at_end()) {
            scanner_.expected("an operator or `;`");
        }
        return all;
    }

private:
    Formula equivalence(int depth) {
        const Place place = scanner_.next().place;
        const Formula left = implication(depth);
        if (!scanner_.accept({"<->"})) {
            return left;
        }
        const Formula right = equivalence(depth + 1);
        return formulas_.all(
            {formulas_.any({!left, right}, place), formulas_.any({left, !right}, place)}, place);
    }

    Formula implication(int depth) {
        const Place place = scanner_.next().place;
        std::vector<Formula> parts{disjunction(depth)};
        while (scanner_.accept({"->"})) {
            parts.back() = !parts.back();
            parts.push_back(disjunction(depth));
        }
        return formulas_.any(std::move(parts), place);
    }

    Formula disjunction(int depth) {
        const Place place = scanner_.next().place;
        std::vector<Formula> parts;
        do {
            parts.push_back(conjunction(depth));
        } while (scanner_.accept({"|", "or", "v", "∨"}));
        return formulas_.any(std::move(parts), place);
    }

    Formula conjunction(int depth) {
        const Place place = scanner_.next().place;
        std::vector<Formula> parts;
        do {
            parts.push_back(prefixed(depth));
        } while (scanner_.accept({"&", "and", "∧"}));
        return formulas_.all(parts, place);
    }

    Formula prefixed(int depth) {
        if (depth > most_nesting) {
            scanner_.refuse_here("the formula is nested more than " + std::to_string(most_nesting) +
                                 " deep, the limit");
        }
        const Token token = scanner_.next();
        if (scanner_.accept({"~", "!", "not", "¬"})) {
            return !prefixed(depth + 1);
        }
        if (scanner_.accept({"box", "[]", "□"})) {
            return formulas_.box(prefixed(depth + 1), token.place);
        }
        if (scanner_.accept({"dia", "<>", "◇"})) {
            return !formulas_.box(!prefixed(depth + 1), token.place);
        }
        if (scanner_.accept({"("})) {
            const Formula inner = equivalence(depth + 1);
            scanner_.expect(")");
            return inner;
        }
        if (scanner_.accept({"true", "True", "TRUE"})) {
            return truth;
        }
        if (scanner_.accept({"false", "False", "FALSE"})) {
            return !truth;
        }
        if (token.kind != Token::Kind::word || token.text == "and" || token.text == "or") {
            scanner_.expected("a formula");
        }
        return formulas_.proposition(scanner_.take().text, token.place);
    }

    Scanner scanner_;
    Formulas& formulas_;
};

} // namespace

std::vector<Formula> parse(std::string_view text, const std::string& file, Formulas& formulas) {
    return FormulaParser(text, file, formulas).file();
}

} // namespace systems::modal
