// What must visit a whole term: comparing, copying and finding variables. None of it recurses.
#pragma once

#include <cptrace/solvers/rules/terms/atoms.hpp>
#include <cptrace/solvers/rules/terms/budget.hpp>
#include <cptrace/solvers/rules/terms/heap.hpp>

namespace cptrace::rules {

/// A term that outlasts backtracking and collections.
struct StoredTerm {
    /// In prefix order. An object is a null and its header, and a variable then has its number.
    std::vector<Term> words;

    /// With new variables.
    [[nodiscard]] Term load(Heap& heap) const;
};

/// Equal for identical terms. It looks only at the first few nodes.
[[nodiscard]] std::uint64_t hash_structure(Term term);

[[nodiscard]] inline std::uint64_t mixed(std::uint64_t hash, std::uint64_t word) {
    const std::uint64_t product = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return product ^ (product >> 32U);
}

[[nodiscard]] inline std::uint64_t hash_with(std::uint64_t hash, Term term) {
    term = resolved(term);
    return mixed(hash, term.is_object() ? hash_structure(term) : term.bits());
}

/// The functions throw Fault for a cyclic term.
class Walker {
public:
    Walker(const Atoms& atoms, const Heap& heap, Budget& budget)
        : atoms_(atoms), heap_(heap), budget_(budget) {}

    /// In the standard order of terms: below, equal to or above 0.
    int compare(Term a, Term b);
    bool identical(Term a, Term b) {
        return a == b || ((a.is_object() || b.is_object()) && identical_objects(a, b));
    }

    /// Visits each occurrence from the left, while `visit` returns true.
    template <class Visit>
    bool all_variables(Term root, const Visit& visit) {
        return all_nodes(root, [&](Term term) { return !term.is_variable() || visit(term); });
    }
    bool is_ground(Term term) {
        return all_variables(term, [](Term /*variable*/) { return false; });
    }

    /// Goes down both terms while their functors agree. `differ` is given each other pair that is
    /// not the same word, and the walk ends when it returns true.
    template <class Differ>
    bool any_pair(Term a, Term b, const Differ& differ) {
        begin();
        while (true) {
            a = resolved(a);
            b = resolved(b);
            if (a != b && a.is_compound() && b.has(a.header())) {
                for (std::size_t i = count(a.size()); i-- > 0;) {
                    stack_.push_back(b[i]);
                    stack_.push_back(a[i]);
                }
            } else if (a != b && differ(a, b)) {
                return true;
            }
            if (stack_.empty()) {
                return false;
            }
            a = pop();
            b = pop();
        }
    }

    StoredTerm store(Term root);
    /// The items of a list. `tail` becomes what ends it.
    std::vector<Term> items(Term list, Term& tail);

private:
    template <class Visit>
    bool all_nodes(Term term, const Visit& visit) {
        for (begin();; term = pop()) {
            term = resolved(term);
            if (!visit(term)) {
                return false;
            }
            for (std::size_t i = term.is_compound() ? count(term.size()) : 0; i-- > 0;) {
                stack_.push_back(term[i]);
            }
            if (stack_.empty()) {
                return true;
            }
        }
    }

    void begin() {
        stack_.clear();
        visited_ = 0;
    }
    Term pop() {
        const Term top = stack_.back();
        stack_.pop_back();
        return top;
    }
    /// A term without cycles has no more nodes than the heap has words, unless it shares parts.
    std::size_t count(std::size_t nodes) {
        constexpr std::size_t slack = std::size_t{1} << 24U;
        budget_.spend();
        if ((visited_ += nodes) > slack + 2 * heap_.words()) [[unlikely]] {
            throw Fault("a term is cyclic, or too large once its shared parts are written out");
        }
        return nodes;
    }
    bool identical_objects(Term a, Term b);
    [[nodiscard]] int compare_nodes(Term a, Term b) const;

    const Atoms& atoms_;
    const Heap& heap_;
    Budget& budget_;
    std::vector<Term> stack_;
    std::size_t visited_ = 0;
};

/// Whether two resolved terms, which are not the same word, are equal numbers of one type.
[[nodiscard]] bool same_number(Term a, Term b);

} // namespace cptrace::rules
