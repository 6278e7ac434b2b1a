#include <cptrace/workflows/relax/candidates.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/schema/error.hpp>

#include <algorithm>

namespace cptrace {
namespace {

using flatzinc::Loosening;
using flatzinc::ModelItem;

constexpr std::int64_t most_for_a_constraint = std::int64_t{1} << 30U;
/// A wide domain is dear to compile.
constexpr std::int64_t most_for_a_bound = std::int64_t{1} << 16U;

/// Of an empty domain, only the text can tell the bounds.
bool has_numeric_bounds(const flatzinc::ModelSource& source, const flatzinc::VariableShape& shape) {
    const flatzinc::Tokens domain = shape.declared->domain;
    const bool is_range = source.text(shape.declared->item->file).find(domain, {".."}) < domain.end;
    return shape.declared->base == flatzinc::DeclaredVariable::Base::ranged &&
           !shape.declared->is_set && shape.names.empty() && (!shape.domain.empty() || is_range) &&
           shape.domain != RangeSet{all_values};
}

std::int64_t most_for(const flatzinc::VariableShape& shape) {
    const auto number = [&](std::int64_t code) {
        return shape.is_real ? decode_real(code) : static_cast<double>(code);
    };
    const double width =
        shape.domain.empty() ? 0 : number(shape.domain.max()) - number(shape.domain.min());
    return static_cast<std::int64_t>(
               std::clamp<double>(width, most_for_a_bound, most_for_a_constraint)) *
           (shape.is_real ? Loosening::steps_in_one : 1);
}

/// What the constraint alone traces. Nothing if it does not compile.
std::optional<std::vector<std::string>> types_seen(const Inquiry& inquiry,
                                                   const RelaxCandidate& candidate) try {
    const flatzinc::ModelSource& source = inquiry.source();
    flatzinc::Draft draft(source);
    Loosening(source, draft, Loosening::Purpose::tracing_types)
        .loosen(*candidate.item, candidate.choice, most_for_a_bound);
    draft.drop_goal(false);
    for (const ModelItem& other : source.items()) {
        if (other.kind == ModelItem::Kind::constraint && &other != candidate.item) {
            draft.drop(other);
        }
    }
    const std::optional<Probe> probe = inquiry.compile(draft);
    return flatzinc::traced_lines(probe ? probe->flat.said() : "");
} catch (const Error&) {
    return std::nullopt;
}

std::size_t comparisons_in(const flatzinc::ModelSource& source, const RelaxCandidate& candidate) {
    flatzinc::Draft draft(source);
    return Loosening(source, draft).loosen(*candidate.item, candidate.choice, 0);
}

} // namespace

double RelaxCandidate::size_of(std::int64_t amount) const {
    return static_cast<double>(amount) / (choice.is_real ? double{Loosening::steps_in_one} : 1.0);
}

std::vector<RelaxCandidate> relax_candidates(Inquiry& inquiry, const RelaxRequest& request) {
    const flatzinc::ModelSource& source = inquiry.source();
    std::vector<RelaxCandidate> all;
    std::vector<ModelPiece> pieces;
    for (const ModelItem& item : source.items()) {
        if (item.kind == ModelItem::Kind::constraint) {
            all.push_back({.item = &item, .most = most_for_a_constraint});
            pieces.push_back(piece_of(source, item));
        }
    }
    for (const flatzinc::VariableShape& shape : inquiry.shapes()) {
        for (const bool is_upper : {true, false}) {
            if (has_numeric_bounds(source, shape)) {
                all.push_back({shape.declared->item,
                               &shape,
                               is_upper,
                               {.is_real = shape.is_real},
                               most_for(shape)});
                pieces.push_back(piece_of(source, *shape.declared->item));
                pieces.back().name = shape.declared->name;
            }
        }
    }
    std::vector<RelaxCandidate> chosen;
    for (const std::size_t at :
         without(first_positions(all.size()), hard_items(pieces, request.hard, request.soft))) {
        if (all[at].shape != nullptr || comparisons_in(source, all[at]) > 0) {
            chosen.push_back(all[at]);
        }
    }
    return chosen;
}

bool prepare(const Inquiry& inquiry, RelaxCandidate& candidate) {
    using Depth = flatzinc::Requirements::Depth;
    std::optional<std::vector<std::string>> seen = types_seen(inquiry, candidate);
    // A comparison of sets, say, or a copy of a predicate, may not compile. So each is tried alone.
    for (const Depth depth : {Depth::exact, Depth::predicates, Depth::constraints}) {
        if (seen) {
            break;
        }
        candidate.choice = {depth};
        const Members all = first_positions(comparisons_in(inquiry.source(), candidate));
        std::set<std::size_t>& kept = candidate.choice.kept = {all.begin(), all.end()};
        seen = types_seen(inquiry, candidate);
        for (std::size_t at = 0; seen && at < all.size(); ++at) {
            kept.erase(at);
            if (auto more = types_seen(inquiry, candidate)) {
                seen = std::move(more);
            } else {
                kept.insert(at);
            }
        }
    }
    if (!seen) {
        return false;
    }
    candidate.choice.is_real = std::ranges::count(*seen, "loosened float") > 0;
    return candidate.choice.is_real || std::ranges::count(*seen, "loosened int") > 0;
}

flatzinc::Draft conceded(const flatzinc::ModelSource& source, const RelaxAmounts& amounts,
                         Loosening::Purpose purpose) {
    flatzinc::Draft draft(source);
    draft.print_as_data();
    Loosening loosening(source, draft, purpose);
    std::map<const flatzinc::VariableShape*, std::pair<std::int64_t, std::int64_t>> margins;
    for (const auto& [candidate, amount] : amounts) {
        if (candidate->shape == nullptr) {
            loosening.loosen(*candidate->item, candidate->choice, amount);
        } else {
            auto& [below, above] = margins[candidate->shape];
            (candidate->is_upper ? above : below) = amount;
        }
    }
    for (const auto& [shape, margin] : margins) {
        loosening.widen(*shape, margin.first, margin.second);
    }
    return draft;
}

} // namespace cptrace
