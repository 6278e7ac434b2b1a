// Takes constraints apart into the single things that they require, also inside the predicates that
// they call, and wraps each in other text.
#pragma once

#include <cptrace/solvers/minizinc/rewriting/draft.hpp>

#include <functional>

namespace cptrace::flatzinc {

/// An expression that must hold, once for each value of its loop indices.
struct Requirement {
    /// The user's model, or else the definitions of some globals.
    const ModelItems* model = nullptr;
    /// A constraint, or a predicate.
    const ModelItem* item = nullptr;
    Tokens place;
    std::vector<std::string> indices;
    /// The conditions on variables under which it must hold.
    std::vector<std::string> guards;
    /// The other names that it can see and that are not top-level, and those of them that may be
    /// variables.
    std::set<std::string> locals;
    std::set<std::string> local_variables;

    [[nodiscard]] TokenText text() const { return model->text(item->file); }
};

/// One instance of a requirement, on the way from a constraint into predicates.
struct RequirementStep {
    const Requirement* requirement = nullptr;
    /// Such as `d = 3, n = N2`.
    std::string indices;
};

class Requirements {
public:
    /// Which calls are followed. `exact` adds the globals that have a plain decomposition, and
    /// `quick` also those that have one for fixed arguments.
    enum class Depth : std::uint8_t { constraints, predicates, exact, quick };
    /// Gives the text to put before and after it. `key` is an expression that names the instance.
    using Wrapper = std::function<std::pair<std::string, std::string>(const Requirement&,
                                                                      const std::string& key)>;

    /// Both must outlive it. The names of the copies start with the prefix.
    Requirements(const ModelSource& source, Draft& draft, std::string prefix = "cptrace");

    /// A predicate that it calls is copied, and the copy is wrapped.
    void wrap(const ModelItem& constraint, Depth depth, const Wrapper& wrapper);

    [[nodiscard]] bool has_entered_a_call() const { return !copied_.empty(); }
    /// Reads the value of a key. Empty if it is none.
    [[nodiscard]] std::vector<RequirementStep> steps(std::string_view key) const;
    /// Whether the value of these tokens may depend on a variable.
    [[nodiscard]] bool varies(const Requirement& scope, Tokens part) const;

private:
    using Edit = std::function<void(Tokens, std::string, std::string)>;

    void split(Requirement whole, unsigned nesting, std::vector<Requirement>& found) const;
    [[nodiscard]] bool enter_loop(Requirement& whole) const;
    [[nodiscard]] bool enter_let(Requirement& whole) const;
    void wrap_all(const Requirement& whole, Depth depth, const Wrapper& wrapper, const Edit& edit);
    /// The prefix that turns the name of a call into that of its copies, or empty.
    std::string copy_callees(const Requirement& call, Depth depth, const Wrapper& wrapper);

    const ModelSource& source_;
    Draft& draft_;
    std::string prefix_;
    std::set<std::string, std::less<>> variables_;
    std::vector<std::unique_ptr<Requirement>> all_;
    std::set<std::pair<const ModelItem*, Depth>> copied_;
};

} // namespace cptrace::flatzinc
