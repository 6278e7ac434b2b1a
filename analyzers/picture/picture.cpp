#include <cptrace/analyzers/picture/picture.hpp>

#include <algorithm>

namespace cptrace {
namespace {

struct Signature {
    std::vector<std::string_view> kinds;
    PictureShape shape;
    std::vector<std::string_view> parts;
};

const std::vector<Signature>& signatures() {
    using enum PictureShape;
    static const std::vector<Signature> all{
        {{"all_different_int", "all_different", "alldifferent", "distinct"}, values, {"value"}},
        {{"schedule_unary", "disjunctive", "disjunctive_strict"}, tasks, {"start", "duration"}},
        {{"schedule_unary_optional"}, tasks, {"start", "duration", "present"}},
        {{"cumulatives", "cumulative"}, tasks, {"start", "duration", "usage", "capacity"}},
        {{"schedule_cumulative_optional"},
         tasks,
         {"start", "duration", "usage", "present", "capacity"}},
        {{"nooverlap"}, rectangles, {"x", "width", "y", "height"}},
        {{"diffn"}, rectangles, {"x", "y", "width", "height"}},
        {{"circuit"}, circuit, {"offset", "next"}},
        {{"circuit"}, circuit, {"next"}},
    };
    return all;
}

bool is_for(const Signature& signature, std::string_view kind) {
    kind.remove_prefix(kind.starts_with("fzn_") ? 4 : 0);
    return std::count(signature.kinds.begin(), signature.kinds.end(), kind) != 0;
}

} // namespace

bool has_picture(std::string_view kind) {
    return std::any_of(signatures().begin(), signatures().end(),
                       [kind](const Signature& each) { return is_for(each, kind); });
}

std::optional<Picture> picture_of(const Catalog& catalog, ConstraintId id,
                                  const ConstraintArguments* arguments) {
    const ConstraintDeclaration* constraint = catalog.find(id);
    if (constraint == nullptr) {
        return std::nullopt;
    }
    std::vector<Argument> given = arguments != nullptr ? arguments->of(id) : decltype(given)();
    if (given.empty()) {
        given.push_back({Argument::Kind::array});
        for (const VariableId variable : constraint->scope) {
            given[0].terms.push_back({variable});
        }
    }
    for (const Signature& signature : signatures()) {
        if (is_for(signature, constraint->kind) && signature.parts.size() == given.size()) {
            Picture picture{signature.shape};
            for (std::size_t i = 0; i < given.size(); ++i) {
                picture.parts.emplace_back(signature.parts[i], std::move(given[i].terms));
            }
            return picture;
        }
    }
    return std::nullopt;
}

} // namespace cptrace
