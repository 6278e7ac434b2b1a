#include <cptrace/solvers/minizinc/departures.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

constexpr std::size_t most_places = 5;

/// The solver library gives the first group, and the poster for Gecode the second.
std::string_view fault_behind(std::string_view reason) {
    static const std::map<std::string_view, std::string_view> faults{
        {"cover", "Gecode miscounts a value that is repeated in the cover of global_cardinality, "
                  "and needs a counter for every value that is not in it"},
        {"float-range", "Gecode refuses a sum of floats that have no bounds. They are held within "
                        "±1e50"},
        {"index", "Gecode refuses this array's first index, or pads the array up to it"},
        {"large-task", "Gecode can fail on an optional task that is larger than the capacity"},
        {"machines", "Gecode's cumulatives gives other answers for lower limits, negative usages "
                     "and tasks of duration 0"},
        {"overflow", "Gecode refuses tasks and rectangles whose ends can pass its range"},
        {"power", "a power that the exponent does not choose could pass Gecode's range, and would "
                  "then remove solutions"},
        {"zero-duration", "Gecode gives wrong answers for a task of duration 0"},
        {"zero-size", "Gecode gives wrong answers for a rectangle with a side of 0"},

        {"count-bounds", "Gecode's global_cardinality with fixed bounds loses solutions under "
                         "domain propagation"},
        {"fixed-set", "Gecode's link_set_to_booleans misses the absent elements of a fixed set"},
        {"implied-clause", "Gecode takes bool_clause_imp for an equivalence"},
        {"reified-sum",
         "Gecode 6.2 gets a reified != wrong on Booleans whose weights have a common "
         "factor"},
        {"repeated-variable", "Gecode gives wrong answers, or refuses, when one variable stands "
                              "twice in this constraint"},
        {"set-order", "Gecode orders sets differently from MiniZinc"}};
    const auto found = faults.find(reason);
    return found == faults.end() ? reason : found->second;
}

std::string note_for(const std::string& places, std::string_view fault) {
    return fmt::format("{}: posted differently from plain MiniZinc on Gecode, since {}.", places,
                       fault);
}

} // namespace

std::string unhalved_note(const Instance& instance) {
    return instance.unhalved_for.empty()
               ? std::string()
               : note_for(instance.unhalved_for,
                          "MiniZinc can half-reify xorall, iffall, ~= and total Boolean functions "
                          "wrongly. Nothing in the model is half-reified");
}

std::vector<std::string> departure_notes(const Instance& instance,
                                         std::span<const Departure> departures) {
    std::map<std::string_view, std::vector<std::string>> places;
    for (const auto& [constraint, reason] : departures) {
        std::vector<std::string>& list = places[reason];
        if (list.size() > most_places) {
            continue;
        }
        std::string place =
            instance.place(instance.description.catalog.constraints[constraint].path);
        if (std::ranges::count(list, place) == 0) {
            list.push_back(list.size() == most_places ? "…" : std::move(place));
        }
    }
    std::vector<std::string> notes;
    notes.reserve(places.size());
    for (const auto& [reason, list] : places) {
        notes.push_back(note_for(fmt::format("{}", fmt::join(list, ", ")), fault_behind(reason)));
    }
    return notes;
}

} // namespace cptrace::flatzinc
