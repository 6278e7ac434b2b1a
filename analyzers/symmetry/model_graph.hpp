// Proves that a renaming of variables or of values maps a compiled model onto itself.
#pragma once

#include <cptrace/schema/arguments.hpp>
#include <cptrace/schema/header.hpp>

#include <map>

namespace cptrace {

struct Renaming {
    /// Some variables, and what each becomes. The two lists have the same members.
    std::vector<VariableId> from;
    std::vector<VariableId> to;
    /// A permutation of the values of those variables. Values that it lacks stay.
    std::map<std::int64_t, std::int64_t> values;
};

/// Colour refinement guesses what the other variables become, and an exact comparison of the
/// domains and constraints decides. So a symmetry may be missed, but none is claimed wrongly.
class ModelGraph {
public:
    /// Of all the constraints' arguments together. Nothing is proved of a larger model.
    static constexpr std::size_t max_terms = 2'000'000;

    /// The catalog must outlive it. Nothing is proved unless `arguments` has the whole model.
    ModelGraph(const Catalog& catalog, const ConstraintArguments* arguments, Goal goal);

    /// Whether it maps solutions to solutions with the same objective.
    [[nodiscard]] bool is_symmetry(const Renaming& renaming) const;

    /// A variable or a constant of a constraint. Those with equal roles may change places.
    struct Slot {
        std::pair<std::int64_t, std::int64_t> role;
        VariableId variable = VariableId::none;
        std::int64_t value = 0;
        /// Whether the constraint only tests it for equality with others that have this set.
        bool is_compared = false;

        auto operator<=>(const Slot&) const = default;
    };
    struct Node {
        std::string_view kind;
        std::vector<Slot> slots;

        auto operator<=>(const Node&) const = default;
    };

private:
    /// Nothing if a constraint does more with the renamed values than to compare them.
    [[nodiscard]] std::optional<std::vector<Node>> with_values(const Renaming& renaming) const;
    /// By variable. Empty if there is no such mapping.
    [[nodiscard]] std::vector<VariableId> guess_mapping(const std::vector<Node>& renamed,
                                                        const Renaming& renaming) const;
    [[nodiscard]] bool keeps_domains(const std::vector<VariableId>& mapping,
                                     const Renaming& renaming) const;

    const Catalog& catalog_;
    /// Sorted, as are the slots of each. Empty if the model is not known.
    std::vector<Node> nodes_;
};

} // namespace cptrace
