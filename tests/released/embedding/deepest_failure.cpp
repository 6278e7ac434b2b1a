// An analyzer of one's own, which works on any carrier. Usage: deepest_failure TRACE
#include <cptrace/analyzers/analyzer.hpp>
#include <cptrace/tracer/carriers.hpp>

#include <iostream>

using namespace cptrace;

class DeepestFailure final : public Analyzer {
public:
    explicit DeepestFailure(const Header& header) : walker_(header.depth_first) {}

    [[nodiscard]] PortSet needs() const override { return {Port::choice_point, Port::failure}; }

    void consume(const EventBatch& batch) override {
        EventNumber number = batch.first_event;
        for (const Event& event : batch.events) {
            const TreeWalker::Place place = walker_.step(event, number++);
            depth = event.port == Port::failure ? std::max(depth, place.depth) : depth;
        }
    }

    std::uint64_t depth = 0;

private:
    TreeWalker walker_;
};

int main(int argc, char** argv) try {
    const auto source = open_trace(argc > 1 ? argv[1] : "-");
    DeepestFailure deepest(source->header());
    analyze(*source, deepest);
    std::cout << deepest.depth << '\n';
    return source->damage().empty() ? 0 : 3;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
