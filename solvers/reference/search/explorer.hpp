// What both kinds of search do at a node.
#pragma once

#include <cptrace/solvers/reference/search/brancher.hpp>

namespace cptrace::reference {

class Explorer {
public:
    Explorer(Solver& solver, const SearchPlan& plan);
    Explorer(const Explorer&) = delete;
    Explorer& operator=(const Explorer&) = delete;
    virtual ~Explorer() = default;

    [[nodiscard]] SearchResult run();

protected:
    // How a search moves. The last two return false if nothing is left to explore.

    virtual void descend(Choice choice) = 0;
    virtual bool after_failure() = 0;
    virtual bool after_solution() = 0;

    // How it shaves: any number of probes from one state, and then the removals that they allow.

    virtual void begin_probes() = 0;
    /// Whether the branch fails. The domains are left as they were.
    virtual bool probe(const Branch& branch) = 0;
    /// Posts the negations of the branches that failed.
    virtual void end_probes() = 0;

    NodeId choice_point(std::uint64_t alternatives);
    /// That the objective is better than in the best solution.
    [[nodiscard]] Branch bound() const;

    Solver& solver_;
    Recorder& recorder_;
    const SearchPlan& plan_;
    SearchResult result_;
    Brancher brancher_;

private:
    [[nodiscard]] std::optional<Ending> visit();
    [[nodiscard]] Propagation shave();
    [[nodiscard]] std::uint64_t shave_once();
    [[nodiscard]] std::optional<Ending> accept();
    void count_node();

    std::uint64_t decisions_ = 0;
    bool has_cut_ = false;
};

[[nodiscard]] std::unique_ptr<Explorer> tree_search(Solver& solver, const SearchPlan& plan);
[[nodiscard]] std::unique_ptr<Explorer> path_repair(Solver& solver, const SearchPlan& plan);

} // namespace cptrace::reference
