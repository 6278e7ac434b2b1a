// Counts which constraints stand together in explanations.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/analyzers/network/groups.hpp>
#include <cptrace/analyzers/why/model_knowledge.hpp>
#include <cptrace/analyzers/why/path_log.hpp>

namespace cptrace {

/// Whether the trace may say which constraints its nogoods came from.
[[nodiscard]] bool has_explained_nogoods(const Header& header);

/// The explanations are the solver's own, of its reductions and nogoods, if it gives any. If not,
/// they are those that `why` gives for the failures. Where there are many, every second, fourth or
/// eighth one is counted, and so on. Pairs are counted among the 300 most frequent nodes.
class ExplanationCounter final : public Analyzer {
public:
    /// The source, and any arguments, must outlive it.
    ExplanationCounter(const Source& source, Grain grain, const ConstraintArguments* arguments);

    [[nodiscard]] PortSet needs() const override;
    void consume(const EventBatch& batch) override { follow(batch, true); }
    [[nodiscard]] Network result() const;

    /// It must be given the events that are not to be counted, in their turn.
    [[nodiscard]] Analyzer& bystander() { return bystander_; }

private:
    /// Evenly spaced members of a sequence whose length is not known.
    struct Sample {
        std::size_t most = 0;
        std::uint64_t seen = 0;
        std::uint64_t stride = 1;
        std::vector<std::vector<std::uint32_t>> kept;

        [[nodiscard]] bool takes_next() { return seen++ % stride == 0; }
        void add(std::vector<std::uint32_t> groups);
    };

    class Bystander final : public Analyzer {
    public:
        explicit Bystander(ExplanationCounter& owner) : owner_(owner) {}
        [[nodiscard]] PortSet needs() const override { return {}; }
        void consume(const EventBatch& batch) override { owner_.follow(batch, false); }

    private:
        ExplanationCounter& owner_;
    };

    void follow(const EventBatch& batch, bool counting);
    void explain_failure();
    template <class Constraints>
    [[nodiscard]] std::vector<std::uint32_t> groups_of(const Constraints& constraints) const;

    const Source& source_;
    const ConstraintArguments* arguments_;
    ConstraintGroups groups_;
    PathLog log_;
    std::optional<ModelKnowledge> model_;
    std::size_t known_declarations_ = 0;
    Sample given_{1U << 16U};
    Sample derived_{1U << 10U};
    bool dropped_ = false;
    Bystander bystander_{*this};
};

} // namespace cptrace
