// The filter at the source: only the events that a tool asked for leave the solver.
#pragma once

#include <cptrace/schema/tally.hpp>
#include <cptrace/schema/tree_walker.hpp>
#include <cptrace/tracer/sink.hpp>

namespace cptrace {

/// The tree, the declarations and the posts always pass. Any other event must pass each part that
/// is set.
struct SourceFilter {
    PortSet ports = PortSet::all();
    /// Each is a constraint's label, name, kind or line.
    std::vector<std::string> constraints;
    /// Each is a variable or an array. They limit only the events that name a variable.
    std::vector<std::string> variables;
    std::uint64_t least_depth = 0;
    std::uint64_t most_depth = UINT64_MAX;

    /// One for each part that is set, such as `variable x`, and their inverse.
    [[nodiscard]] std::vector<std::string> lines() const;
    void read_line(const std::string& line);
};

/// The header that it passes on lacks the ports that were left out, and has an option `filter` for
/// each other part.
class FilterSink final : public Sink {
public:
    /// The sink must outlive it.
    FilterSink(Sink& inner, SourceFilter filter) : inner_(inner), filter_(std::move(filter)) {}

    void begin(const Header& header) override;
    void write(const EventBatch& batch) override;
    void flush() override { inner_.flush(); }
    void end(const Summary& summary) override;
    [[nodiscard]] std::uint64_t bytes() const override { return inner_.bytes(); }
    [[nodiscard]] Driver* driver() override { return inner_.driver(); }

private:
    void match(const Catalog& more);
    [[nodiscard]] bool passes(const Event& event, std::uint64_t depth) const;

    Sink& inner_;
    SourceFilter filter_;
    PortSet ports_;
    /// With only the files and the frames.
    Catalog places_;
    std::vector<bool> constraints_;
    std::vector<bool> variables_;
    TreeWalker walker_{true};
    Tally tally_;
    EventNumber passed_ = 0;
    std::vector<Event> events_;
};

} // namespace cptrace
