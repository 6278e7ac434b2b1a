// Formulas of modal logic, built from conjunction, negation and box. Equal ones are stored once.
#pragma once

#include "common/scanner.hpp"

#include <compare>
#include <map>
#include <vector>

namespace systems::modal {

/// A node, or its negation.
struct Formula {
    std::uint32_t node = 0;
    bool positive = true;

    [[nodiscard]] Formula operator!() const { return {node, !positive}; }
    auto operator<=>(const Formula&) const = default;
};

/// The conjunction of nothing.
inline constexpr Formula truth;

struct Node {
    enum class Kind : std::uint8_t { conjunction, proposition, box };

    Kind kind = Kind::conjunction;
    /// No part of a conjunction is a conjunction, unless it is negated. A box has one part.
    std::vector<Formula> parts;
    std::string name;
    /// The most boxes that are nested in it.
    std::uint32_t depth = 0;
    /// Where it was first written.
    Place place;
};

class Formulas {
public:
    Formulas() { add({}); }

    [[nodiscard]] const Node& operator[](Formula formula) const { return nodes_[formula.node]; }
    [[nodiscard]] Formula proposition(std::string_view name, Place place);
    [[nodiscard]] Formula box(Formula part, Place place);
    [[nodiscard]] Formula all(const std::vector<Formula>& parts, Place place);
    [[nodiscard]] Formula any(std::vector<Formula> parts, Place place);

    /// Its parts if it is a conjunction, and otherwise itself.
    [[nodiscard]] std::vector<Formula> conjuncts(Formula formula) const;
    [[nodiscard]] std::vector<Formula> disjuncts(Formula formula) const;
    /// Cut short if it is long.
    [[nodiscard]] std::string text(Formula formula) const;

private:
    Formula add(Node node);
    void append(std::string& text, Formula formula, bool bracketed) const;

    std::vector<Node> nodes_;
    std::map<std::tuple<Node::Kind, std::vector<Formula>, std::string>, std::uint32_t> known_;
};

inline constexpr std::uint64_t most_bytes = 16 << 20;
inline constexpr int most_nesting = 500;

/// Reads formulas with `;` between them. Throws cptrace::Error, with the place.
[[nodiscard]] std::vector<Formula> parse(std::string_view text, const std::string& file,
                                         Formulas& formulas);

} // namespace systems::modal
