// Depth-first search and branch and bound on any space, with its own branchers.
#pragma once

#include <cptrace/solvers/gecode/recorder.hpp>

#include <memory>

namespace cptrace::gecode {

/// A brancher does not say what it decided, so that is read off the variables that it changed.
class AdapterSearch {
public:
    /// `constraint` is declared, on all the variables. It stands for whatever propagators the
    /// branchers and the bounds post.
    AdapterSearch(Recorder& recorder, Gecode::Space& root, std::span<const OpenVariable> variables,
                  ConstraintId constraint, bool improving);

    /// Null when there are no more.
    [[nodiscard]] std::unique_ptr<Gecode::Space> next();
    /// The status and the objective.
    [[nodiscard]] Summary summary() const;

private:
    struct State {
        std::unique_ptr<Gecode::Space> space;
        OpenVariables* variables = nullptr;
    };
    struct Branch {
        State state;
        std::unique_ptr<const Gecode::Choice> choice;
        unsigned next = 0;
        NodeId node = NodeId::none;
        Recorder::Mark mark;
        /// How many had been found when the state was saved.
        std::uint64_t solutions = 0;
    };

    [[nodiscard]] State copy(const Gecode::Space& space);
    void branch();
    void back_up();
    void commit();
    [[nodiscard]] std::unique_ptr<Gecode::Space> accept();

    Recorder& recorder_;
    Recorder::Owner owner_;
    bool improving_;
    State current_;
    std::vector<Branch> path_;
    std::unique_ptr<Gecode::Space> best_;
    Objective objective_;
    std::uint64_t solutions_ = 0;
    bool exhausted_ = false;
    const std::atomic<bool> never_stop_ = false;
};

} // namespace cptrace::gecode
