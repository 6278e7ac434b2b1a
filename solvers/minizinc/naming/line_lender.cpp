#include <cptrace/solvers/minizinc/naming/line_lender.hpp>

#include <algorithm>
#include <unordered_map>

namespace cptrace::flatzinc {
namespace {

bool is_reflection(const Frame& frame) {
    constexpr std::array<std::string_view, 12> names{
        "lb",       "ub",  "dom",      "lb_array",   "ub_array",         "dom_array",
        "dom_size", "fix", "is_fixed", "has_bounds", "dom_bounds_array", "has_ub_set"};
    return frame.kind == FrameKind::call && std::ranges::count(names, frame.name) > 0;
}

class LineLender {
public:
    LineLender(const Model& model, Description& description)
        : model_(model), description_(description), catalog_(description.catalog),
          standings_(catalog_.frames.size()) {
        // A parent comes before its children.
        for (std::size_t id = 0; id < standings_.size(); ++id) {
            const Frame& frame = catalog_.frames[id];
            const Standing above = standing(frame.parent);
            const bool own = !catalog_.find(frame.span.file)->library;
            standings_[id] = above == Standing::question || is_reflection(frame)
                                 ? Standing::question
                             : own ? Standing::own
                                   : above;
        }
    }

    void run() && {
        std::vector<std::size_t> orphans;
        for (std::size_t i = 0; i < catalog_.constraints.size(); ++i) {
            ConstraintDeclaration& constraint = catalog_.constraints[i];
            if (standing(constraint.path) == Standing::own || constraint.scope.empty()) {
                continue;
            }
            const VariableDeclaration& made = *catalog_.find(telling_variable(i));
            const bool telling = made.introduced || model_.constraints[i].defines != no_variable;
            if (telling && standing(made.path) == Standing::own) {
                constraint.path = made.path;
            } else {
                orphans.push_back(i);
            }
        }
        if (!orphans.empty()) {
            adopt(orphans);
        }
    }

private:
    enum class Standing : std::uint8_t { foreign, own, question };

    [[nodiscard]] Standing standing(FrameId path) const {
        return path == FrameId::none ? Standing::foreign : standings_[number(path)];
    }

    /// The one that it defines, or else the latest that the compiler introduced.
    [[nodiscard]] VariableId telling_variable(std::size_t position) const {
        const VariableIndex defines = model_.constraints[position].defines;
        const VariableId defined =
            defines == no_variable ? VariableId::none : description_.variable_ids[defines];
        return std::ranges::max(catalog_.constraints[position].scope, {}, [&](VariableId id) {
            const VariableDeclaration& variable = *catalog_.find(id);
            return std::tuple(id == defined, variable.introduced, variable.path != FrameId::none,
                              id);
        });
    }

    /// Lines spread from the constraints that have one to those that make their variables.
    void adopt(const std::vector<std::size_t>& orphans) {
        std::unordered_map<VariableId, std::vector<std::size_t>> makers;
        for (const std::size_t orphan : orphans) {
            const VariableId id = telling_variable(orphan);
            if (catalog_.find(id)->introduced ||
                model_.constraints[orphan].defines != no_variable) {
                makers[id].push_back(orphan);
            }
        }
        std::vector<std::size_t> lenders;
        for (std::size_t i = 0; i < catalog_.constraints.size(); ++i) {
            if (standing(catalog_.constraints[i].path) == Standing::own) {
                lenders.push_back(i);
            }
        }
        for (std::size_t turn = 0; turn < lenders.size() && !makers.empty(); ++turn) {
            const ConstraintDeclaration& lender = catalog_.constraints[lenders[turn]];
            for (const VariableId id : lender.scope) {
                if (const auto waiting = makers.extract(id)) {
                    for (const std::size_t orphan : waiting.mapped()) {
                        catalog_.constraints[orphan].path = lender.path;
                        lenders.push_back(orphan);
                    }
                }
            }
        }
        for (const std::size_t orphan : orphans) {
            ConstraintDeclaration& constraint = catalog_.constraints[orphan];
            for (const VariableId id : constraint.scope) {
                const FrameId declared = catalog_.find(id)->path;
                if (!catalog_.user_span(constraint.path) && catalog_.user_span(declared)) {
                    constraint.path = declared;
                }
            }
        }
    }

    const Model& model_;
    const Description& description_;
    Catalog& catalog_;
    /// By frame: of the path that ends with it.
    std::vector<Standing> standings_;
};

} // namespace

void lend_lines(const Model& model, Description& description) {
    LineLender(model, description).run();
}

} // namespace cptrace::flatzinc
