#include <cptrace/analyzers/picture/library_variables.hpp>

#include <algorithm>

namespace cptrace {

FrameId library_call(const Catalog& catalog, FrameId path) {
    FrameId outermost = FrameId::none;
    while (const Frame* frame = catalog.find(path)) {
        if (frame->kind == FrameKind::call && frame->name.starts_with("fzn_")) {
            outermost = path;
        }
        path = frame->parent < path ? frame->parent : FrameId::none;
    }
    return outermost;
}

bool LibraryVariables::is_made(Term term) const {
    const VariableDeclaration* variable = catalog_.find(term.variable);
    return variable != nullptr && variable->introduced &&
           library_call(catalog_, variable->path) != FrameId::none;
}

std::optional<std::int64_t> LibraryVariables::constant(Term term) const {
    const VariableDeclaration* variable = catalog_.find(term.variable);
    if (variable == nullptr) {
        return term.value;
    }
    const RangeSet& values = variable->domain.values;
    return values.is_single() ? std::optional(values.min()) : std::nullopt;
}

std::vector<LibraryVariables::Link> LibraryVariables::links(Term term) {
    std::vector<Link> found;
    for (const std::vector<Argument>& sum : uses(term.variable, "int_lin_eq")) {
        if (sum[0].terms.size() != 2 || sum[1].terms.size() != 2 || sum[2].terms.size() != 1) {
            continue;
        }
        const std::size_t own = sum[1].terms[0] == term ? 0 : 1;
        const std::int64_t factor = sum[0].terms[own].value;
        const std::int64_t other = sum[0].terms[1 - own].value;
        const std::int64_t total = sum[2].terms[0].value;
        if ((factor == 1 || factor == -1) && (other == 1 || other == -1) && total > INT32_MIN &&
            total < INT32_MAX && !sum[1].terms[1 - own].is_constant()) {
            found.push_back({sum[1].terms[1 - own].variable, -other * factor, total * factor});
        }
    }
    return found;
}

std::vector<Term> LibraryVariables::operands(Term term, std::string_view kind) {
    if (!is_made(term)) {
        return {};
    }
    for (const std::vector<Argument>& call : uses(term.variable, kind)) {
        if (std::ranges::all_of(call,
                                [](const Argument& each) { return each.terms.size() == 1; }) &&
            call[2].terms[0] == term) {
            const std::size_t first = call[0].terms[0].is_constant() ? 1 : 0;
            return {call[first].terms[0], call[1 - first].terms[0]};
        }
    }
    return {};
}

/// The arguments of each. All of these kinds have three.
std::vector<std::vector<Argument>> LibraryVariables::uses(VariableId id, std::string_view kind) {
    constexpr std::array<std::string_view, 4> kinds{"int_lin_eq", "int_max", "int_min",
                                                    "int_times"};
    if (!uses_) {
        uses_.emplace();
        for (std::uint64_t i = 0; i < catalog_.constraints.size() && arguments_ != nullptr; ++i) {
            const ConstraintDeclaration& constraint = catalog_.constraints[i];
            if (constraint.scope.size() <= 3 && std::ranges::count(kinds, constraint.kind) > 0) {
                for (const VariableId variable : constraint.scope) {
                    uses_->emplace(variable, ConstraintId{i});
                }
            }
        }
    }
    std::vector<std::vector<Argument>> found;
    for (auto [each, end] = uses_->equal_range(id); each != end; ++each) {
        if (catalog_.find(each->second)->kind == kind) {
            found.push_back(arguments_->of(each->second));
        }
    }
    std::erase_if(found, [](const std::vector<Argument>& given) { return given.size() != 3; });
    return found;
}

} // namespace cptrace
