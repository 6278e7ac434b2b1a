#include <cptrace/analyzers/picture/user_picture.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {
namespace {

using Terms = std::vector<Term>;

/// Null if the picture has no such part.
Terms* part_named(Picture& picture, std::string_view name) {
    const auto found = std::ranges::find_if(
        picture.parts, [name](const auto& part) { return part.first == name; });
    return found == picture.parts.end() ? nullptr : &found->second;
}

bool is_one_value(std::string_view part) {
    return part == "capacity" || part == "offset";
}

/// Whether each item has a term in each part.
bool is_whole(const Picture& picture) {
    const std::size_t items =
        picture.parts[is_one_value(picture.parts[0].first) ? 1 : 0].second.size();
    return items > 0 && std::ranges::all_of(picture.parts, [items](const auto& part) {
               return part.second.size() == (is_one_value(part.first) ? 1 : items);
           });
}

void remove_last_item(Picture& picture) {
    for (auto& [name, terms] : picture.parts) {
        terms.resize(terms.size() - (is_one_value(name) ? 0 : 1));
    }
}

std::string usual_name(Picture& picture) {
    constexpr std::array names{"disjunctive", "alldifferent", "diffn", "circuit"};
    return part_named(picture, "capacity") != nullptr ? "cumulative"
                                                      : names.at(number(picture.shape));
}

/// The last call in the user's files, if it leads into a library.
std::string called_predicate(const Catalog& catalog, FrameId path) {
    const Frame* last = nullptr;
    const std::vector<const Frame*> stack = catalog.stack(path);
    for (const Frame* frame : stack) {
        const SourceFile* file = catalog.find(frame->span.file);
        last = file != nullptr && !file->library ? frame : last;
    }
    return last != nullptr && last != stack.back() && last->kind == FrameKind::call ? last->name
                                                                                    : "";
}

bool is_variant_of(std::string predicate, std::string_view usual) {
    std::erase(predicate, '_');
    return predicate.find(usual) != std::string::npos;
}

Range declared_bounds(const Catalog& catalog, Term term) {
    const VariableDeclaration* variable = catalog.find(term.variable);
    return variable == nullptr || variable->domain.values.empty()
               ? Range{term.value, term.value}
               : Range{variable->domain.values.min(), variable->domain.values.max()};
}

/// Whether the last task is fixed, and lasts from before all the others until after them.
bool last_task_covers_all(const Catalog& catalog, const Terms& starts, const Terms& durations) {
    const auto end_of = [&](std::size_t i) {
        return static_cast<double>(declared_bounds(catalog, starts[i]).high) +
               static_cast<double>(declared_bounds(catalog, durations[i]).high);
    };
    bool covers =
        starts.size() > 2 && starts.back().is_constant() && durations.back().is_constant();
    for (std::size_t i = 0; i < starts.size() && covers; ++i) {
        covers = starts.back().value <= declared_bounds(catalog, starts[i]).low &&
                 end_of(i) <= end_of(starts.size() - 1);
    }
    return covers;
}

} // namespace

std::optional<UserPicture> UserPictures::of(ConstraintId id) {
    std::optional<Picture> posted = picture_of(catalog_, id, arguments_);
    if (!posted || !is_whole(*posted)) {
        return std::nullopt;
    }
    UserPicture drawn{std::move(*posted), called_predicate(catalog_, catalog_.find(id)->path)};
    Picture& picture = drawn.picture;
    if (picture.shape == PictureShape::circuit && !restore_circuit(drawn)) {
        return std::nullopt;
    }
    if (part_named(picture, "capacity") != nullptr) {
        restore_tasks(drawn);
    }
    if (picture.shape == PictureShape::rectangles && part_named(picture, "x")->size() > 1 &&
        part_named(picture, "width")->back() == Term() &&
        part_named(picture, "height")->back() == Term()) {
        remove_last_item(picture);
    }
    const std::string usual = usual_name(picture);
    if (drawn.predicate.empty()) {
        drawn.predicate = usual;
    } else if (!is_variant_of(drawn.predicate, usual)) {
        drawn.notes.push_back(fmt::format("This is the {} that MiniZinc made of the model's {}.",
                                          usual, drawn.predicate));
    }
    return drawn;
}

void UserPictures::restore_tasks(UserPicture& drawn) {
    Picture& picture = drawn.picture;
    if (is_variant_of(drawn.predicate, "disjunctive")) {
        std::erase_if(picture.parts, [](const auto& part) {
            return part.first == "usage" || part.first == "capacity";
        });
        return;
    }
    remove_filler(drawn);
    // A capacity with no bound is cut to the sum of the usages.
    Term& capacity = part_named(picture, "capacity")->front();
    if (const Terms least = library_.operands(capacity, "int_min"); !least.empty()) {
        capacity = least[0];
    }
    // A task that may take no time lasts `max(d, 1)`, and uses `r * (d > 0)`.
    Terms& durations = *part_named(picture, "duration");
    for (std::size_t i = 0; i < durations.size(); ++i) {
        const Terms padded = library_.operands(durations[i], "int_max");
        Term& usage = part_named(picture, "usage")->at(i);
        if (padded.empty()) {
            continue;
        }
        durations[i] = padded[0];
        const Terms factors = library_.operands(usage, "int_times");
        const auto own =
            std::ranges::find_if(factors, [&](Term each) { return !library_.is_made(each); });
        if (own != factors.end()) {
            usage = *own;
        } else if (factors.empty() && library_.is_made(usage)) {
            usage = {.value = declared_bounds(catalog_, usage).high};
        }
    }
}

/// For a variable capacity, a library may post its upper bound, and a task that uses the rest.
void UserPictures::remove_filler(UserPicture& drawn) {
    Picture& picture = drawn.picture;
    Term& capacity = part_named(picture, "capacity")->front();
    const Terms& usages = *part_named(picture, "usage");
    const Term filler = usages.back();
    if (!capacity.is_constant() || std::ranges::all_of(usages, &Term::is_constant) ||
        !last_task_covers_all(catalog_, *part_named(picture, "start"),
                              *part_named(picture, "duration"))) {
        return;
    }
    const std::vector<LibraryVariables::Link> links = library_.links(filler);
    const auto rest = std::ranges::find_if(links, [&](const LibraryVariables::Link& link) {
        return link.sign == -1 && link.offset == capacity.value;
    });
    const std::optional<std::int64_t> used = library_.constant(filler);
    if (library_.is_made(filler) && rest != links.end()) {
        capacity = {rest->other};
        remove_last_item(picture);
    } else if (used && *used >= 0 && *used <= capacity.value) {
        drawn.notes.push_back(
            fmt::format("A task that uses {} throughout is taken off the solver's capacity of {}.",
                        *used, capacity.value));
        capacity.value -= *used;
        remove_last_item(picture);
    } else if (library_.is_made(filler)) {
        drawn.notes.emplace_back("The last task is not the model's. It uses what the model's "
                                 "capacity lacks of the one that is drawn.");
    }
}

/// Gives the picture an offset. A library shifts the nodes if the first is negative.
bool UserPictures::restore_circuit(UserPicture& drawn) {
    Picture& picture = drawn.picture;
    Terms next = *part_named(picture, "next");
    if (part_named(picture, "offset") == nullptr) {
        RangeSet nodes;
        for (const Term term : next) {
            nodes.add(RangeSet{declared_bounds(catalog_, term)}.ranges());
        }
        picture.parts.emplace_back("offset", Terms{{.value = nodes.min()}});
        return nodes.ranges().size() == 1 && nodes.size() == next.size();
    }
    const auto made = std::ranges::find_if(
        next, [&](Term term) { return library_.is_made(term) && !library_.links(term).empty(); });
    if (made == next.end() || part_named(picture, "offset")->front() != Term()) {
        return true;
    }
    const std::int64_t shift = library_.links(*made).front().offset;
    for (Term& term : next) {
        const std::vector<LibraryVariables::Link> links = library_.links(term);
        const auto own = std::ranges::find_if(links, [shift](const LibraryVariables::Link& link) {
            return link.sign == 1 && link.offset == shift;
        });
        const std::optional<std::int64_t> fixed = library_.constant(term);
        if (own == links.end() && !fixed) {
            drawn.notes.emplace_back("The nodes are numbered from 0, and not as in the model.");
            return true;
        }
        term = own != links.end() ? Term{own->other} : Term{.value = fixed.value_or(0) - shift};
    }
    *part_named(picture, "next") = std::move(next);
    part_named(picture, "offset")->front().value = -shift;
    return true;
}

void UserPictures::note_omissions(ConstraintId id, UserPicture& drawn) const {
    const std::string usual = usual_name(drawn.picture);
    const FrameId call = library_call(catalog_, catalog_.find(id)->path);
    // Libraries loop over pairs with `i` and `j`.
    const auto is_second_of_pair = [call, this](const Frame* frame) {
        return frame > catalog_.find(call) && frame->kind == FrameKind::loop_index &&
               frame->name == "j";
    };
    const auto keeps_a_pair_apart = [&](const ConstraintDeclaration& other) {
        return (other.kind == "bool_clause" || other.kind == "array_bool_or") &&
               library_call(catalog_, other.path) == call &&
               std::ranges::any_of(catalog_.stack(other.path), is_second_of_pair);
    };
    if (call != FrameId::none && (usual == "diffn" || usual == "disjunctive") &&
        std::ranges::any_of(catalog_.constraints, keeps_a_pair_apart)) {
        drawn.notes.push_back(fmt::format(
            "{} that can have a size of 0, or have no bounds, may be missing. The solver keeps "
            "them apart by other constraints.",
            usual == "diffn" ? "Rectangles" : "Tasks"));
    }
}

} // namespace cptrace
