#include "phases.hpp"

#include <fmt/format.h>

namespace systems::folding {

using namespace cptrace::reference;

namespace {

enum Marked : std::uint8_t {
    torsion,
    first_bend,
    position,
    energy,
    contact_energy,
    pair_ends,
    bridge_ends,
    known_torsion,
    anchor,
};

const std::vector<std::string> marked_expressions{
    "torsion",        "[direction[anchor + 1]]",  "array1d(position)",          "[energy]",
    "contact_energy", "[i | p in pairs, i in p]", "[i | b in bridges, i in b]", "known_torsion",
    "[anchor]"};

bool holds(Stretch stretch, std::int64_t first, std::int64_t last) {
    return stretch.low <= first && last <= stretch.high;
}

Numbers values_in(const Store& store, const Vars& variables) {
    Numbers values;
    for (const Var x : variables) {
        values.push_back(store.value(x));
    }
    return values;
}

/// The published cut. The decided contacts must be better than k times the same contacts of the
/// best fold, where k grows from 0.5 to 1.1 with the share that is decided. It does not apply while
/// those contacts give the best fold no gain, since it would then cut nearly everything.
bool falls_behind(const Store& store, const Vars& contacts, const Numbers& best) {
    double decided = 0;
    double own = 0;
    double theirs = 0;
    for (std::size_t i = 0; i < best.size(); ++i) {
        if (store.fixed(contacts[i])) {
            ++decided;
            own += static_cast<double>(store.value(contacts[i]));
            theirs += static_cast<double>(best[i]);
        }
    }
    return theirs < 0 && own >= (0.5 + 0.6 * decided / static_cast<double>(best.size())) * theirs;
}

Var sum_of(const Vars& terms, const std::string& name, Solver& solver) {
    std::vector<Summand> sum;
    cptrace::Range bounds;
    for (const Var x : terms) {
        sum.push_back({1, x});
        bounds = {bounds.low + solver.store().min(x), bounds.high + solver.store().max(x)};
    }
    const Var total = solver.variable(name, {bounds});
    sum.push_back({-1, total});
    solver.post(linear(sum, Comparison::equal, 0), name);
    return total;
}

} // namespace

Folder::Folder(const cptrace::flatzinc::ModelRequest& request, PhaseOptions options,
               const std::atomic<bool>& stop)
    : model_(request, "", marked_expressions, no_fold, stop), options_(options), stop_(stop),
      torsions_(model_.values(known_torsion)),
      anchor_(model_.values(anchor).front()), placed_{anchor_, anchor_ + 2} {}

std::int64_t Folder::unknowns_in(Stretch stretch) const {
    return std::count(torsions_.begin() + stretch.low - 1, torsions_.begin() + stretch.high - 3,
                      -1);
}

/// Of the longest stretches around the placed residues that have few enough unknown torsions, one
/// that closes a bridge, and then the one with the fewest unknown torsions for each known one.
std::optional<Stretch> Folder::next_stretch() const {
    const std::int64_t length = std::ssize(torsions_) + 3;
    if (placed_ == Stretch{1, length}) {
        return std::nullopt;
    }
    const auto fits = [&](Stretch stretch) {
        return stretch.low >= 1 && stretch.high <= length &&
               unknowns_in(stretch) <= options_.unknowns;
    };
    const Numbers bridges = model_.values(bridge_ends);
    const auto rank = [&](Stretch stretch) {
        bool closes = false;
        for (std::size_t i = 0; i < bridges.size(); i += 2) {
            closes = closes || (holds(stretch, bridges[i], bridges[i + 1]) &&
                                !holds(placed_, bridges[i], bridges[i + 1]));
        }
        return std::pair(!closes, static_cast<double>(unknowns_in(stretch)) /
                                      static_cast<double>(stretch.high - stretch.low - 2));
    };
    std::vector<Stretch> longest;
    for (Stretch start = placed_; fits(start); --start.low) {
        Stretch stretch = start;
        while (fits({stretch.low, stretch.high + 1})) {
            ++stretch.high;
        }
        if (!fits({stretch.low - 1, stretch.high})) {
            longest.push_back(stretch);
        }
    }
    return std::ranges::min(longest, {}, rank);
}

Vars Folder::open_torsions(const Vars& torsions, Stretch stretch, bool inside) const {
    Vars open;
    for (std::int64_t step = 0; step < std::ssize(torsions); ++step) {
        const std::int64_t i =
            anchor_ + step <= std::ssize(torsions) ? anchor_ + step : std::ssize(torsions) - step;
        if (torsions_[i - 1] < 0 && holds(stretch, i, i + 3) == inside) {
            open.push_back(torsions[i - 1]);
        }
    }
    return open;
}

cptrace::Summary Folder::fold(Stretch stretch, const Recording& recording) {
    if (recording.emitter != nullptr) {
        recording.emitter->add_sources(model_.catalog());
    }
    Solver solver({.recording = recording, .stop = &stop_});
    const std::vector<Vars> arrays = model_.post(solver).arrays;
    const auto freeze = [&](Var x, std::int64_t value) {
        solver.post(member(x, {{value, value}}), "frozen by an earlier phase");
    };
    if (first_bend_) {
        freeze(arrays[first_bend].front(), *first_bend_);
        for (std::int64_t i = placed_.low; i + 3 <= placed_.high; ++i) {
            freeze(arrays[torsion][i - 1], torsions_[i - 1]);
        }
    }
    Vars contacts;
    const Numbers ends = model_.values(pair_ends);
    for (std::size_t i = 0; i < ends.size(); i += 2) {
        if (holds(stretch, ends[i], ends[i + 1])) {
            contacts.push_back(arrays[contact_energy][i / 2]);
        }
    }
    const std::string name = fmt::format("energy of residues {} to {}", stretch.low, stretch.high);
    const Vars open = open_torsions(arrays[torsion], stretch, true);
    SearchPlan plan{
        .phases = {{arrays[first_bend]}, {open}, {open_torsions(arrays[torsion], stretch, false)}},
        .goal = cptrace::Goal::minimize,
        .objective = sum_of(contacts, name, solver)};
    Numbers best_contacts;
    Numbers best_torsions;
    plan.on_solution = [&](const Store& store) {
        best_contacts = values_in(store, contacts);
        best_torsions = values_in(store, arrays[torsion]);
        first_bend_ = store.value(arrays[first_bend].front());
        if (const Value whole = store.value(arrays[energy].front());
            !best_ || whole < best_->energy) {
            best_ = {whole, values_in(store, arrays[position])};
        }
    };
    plan.cut = [&](const Store& store) {
        const auto fixed = std::ranges::count_if(open, [&](Var x) { return store.fixed(x); });
        return options_.cut_every > 0 && fixed > 0 && fixed < std::ssize(open) &&
               fixed % options_.cut_every == 0 && falls_behind(store, contacts, best_contacts);
    };
    cptrace::Summary summary = search(solver, plan).summary();
    summary.notes.push_back("This phase minimises only the " + name + ".");
    for (std::int64_t i = stretch.low; i + 3 <= stretch.high && !best_torsions.empty(); ++i) {
        torsions_[i - 1] = best_torsions[i - 1];
    }
    placed_ = stretch;
    return summary;
}

} // namespace systems::folding
