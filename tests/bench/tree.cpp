// Measures the tree index and time travel on a large trace. docs/performance.md gives the method.
#include "support/random.hpp"
#include "support/workspace.hpp"

#include <cptrace/analyzers/state/state.hpp>
#include <cptrace/analyzers/tree/tree_builder.hpp>

#include <fmt/format.h>
#include <malloc.h>

#include <chrono>
#include <numeric>

namespace cptrace::test {
namespace {

constexpr int states = 200;

template <class Action>
double seconds_for(const Action& action) {
    const auto start = std::chrono::steady_clock::now();
    action();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double heap_bytes() {
    const auto heap = mallinfo2();
    return static_cast<double>(heap.uordblks + heap.hblkhd);
}

void measure(const std::string& trace) {
    EventNumber events = 0;
    const double scan = seconds_for([&] {
        const auto source = open_trace(trace);
        for (EventBatch batch; source->next(batch);) {
            events += batch.events.size();
        }
    });

    const double heap = heap_bytes();
    std::optional<TreeIndex> tree;
    const double building = seconds_for([&] {
        const auto source = open_trace(trace);
        TreeBuilder builder(*source);
        analyze(*source, builder);
        tree = builder.take();
    });
    const std::uint64_t nodes = tree.value().size();
    fmt::print("{} nodes and {} events. A scan that only decodes takes {:.2f} s.\n", nodes, events,
               scan);
    fmt::print("index: {:.1f} bytes of heap a node, built in {:.2f} times a scan\n",
               (heap_bytes() - heap) / static_cast<double>(nodes), building / scan);

    Random random(1);
    std::vector<double> shares;
    for (int i = 0; i < states; ++i) {
        const NodeId node = tree.value().nodes().at(position_at(random.below(nodes))).id;
        shares.push_back(100 / scan * seconds_for([&] {
                             PathReader reader{TraceFile(trace)};
                             (void)read_state(reader, reader.find({node}));
                         }));
    }
    std::sort(shares.begin(), shares.end());
    fmt::print("state, with opening the trace, against a scan: median {:.2f}%, 95th percentile "
               "{:.2f}%, most {:.2f}%\n",
               shares[states / 2], shares[states * 95 / 100], shares.back());
}

} // namespace
} // namespace cptrace::test

int main(int argc, char** argv) try {
    using namespace cptrace::test;
    const Workspace folder;
    if (argc == 1) {
        folder.text({"record", example("queens.mzn"), "-Dn=16", "-a", "--json", "--node-limit",
                     "10000000", "-o", "t.cptrace"});
    }
    measure(argc == 1 ? folder.path("t.cptrace") : argv[1]);
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
