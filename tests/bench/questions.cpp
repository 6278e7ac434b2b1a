// Measures the clustering of boxes, and `verify` beside a compilation. docs/performance.md gives
// the method.
#include "support/corpus.hpp"

#include <cptrace/analyzers/solutions/clustering.hpp>

#include <fmt/format.h>

#include <chrono>
#include <cmath>
#include <utility>

namespace cptrace::test {
namespace {

template <class Action>
double best_of_three(const Action& action) {
    double best = HUGE_VAL;
    for (int run = 0; run < 3; ++run) {
        const auto start = std::chrono::steady_clock::now();
        action();
        best = std::min(
            best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return best;
}

/// The cells of a grid in which sin(x sin y) >= cos(y cos x), in the order of a search that
/// bisects.
void pave(Boxes& boxes, std::vector<std::uint32_t>& forks, std::uint64_t cells) {
    const auto side = static_cast<std::uint64_t>(std::sqrt(cells));
    const auto at = [&](std::uint64_t index) {
        return 8.0 * static_cast<double>(index) / static_cast<double>(side) - 4;
    };
    for (std::uint64_t code = 0, last = 0; code < std::bit_ceil(side) * std::bit_ceil(side);
         ++code) {
        std::array<std::uint64_t, 2> cell{};
        for (unsigned bit = 0; code >> bit != 0; ++bit) {
            cell.at(bit % 2) |= (code >> bit & 1U) << (bit / 2);
        }
        const double x = at(cell[0]);
        const double y = at(cell[1]);
        if (std::max(cell[0], cell[1]) < side &&
            std::sin(x * std::sin(y)) >= std::cos(y * std::cos(x))) {
            boxes.add(std::array{Range{encode_real(x), encode_real(at(cell[0] + 1))},
                                 Range{encode_real(y), encode_real(at(cell[1] + 1))}});
            forks.push_back(std::countl_zero(code ^ std::exchange(last, code)));
        }
    }
}

void measure_clustering() {
    std::array<double, cluster_method_names.size()> first{};
    for (const std::uint64_t cells : {22'000, 220'000, 2'200'000}) {
        Boxes boxes(2);
        std::vector<std::uint32_t> forks;
        pave(boxes, forks, cells);
        fmt::print("{:>9} boxes:", boxes.size());
        for (std::size_t at = 0; at < first.size(); ++at) {
            const double seconds = best_of_three(
                [&] { (void)cluster_boxes(boxes, forks, static_cast<ClusterMethod>(at)); });
            const double each = seconds / static_cast<double>(boxes.size());
            first.at(at) = first.at(at) > 0 ? first.at(at) : each;
            fmt::print("  {} {:.3f} s ({:.2f} per box)", cluster_method_names.at(at), seconds,
                       each / first.at(at));
        }
        fmt::print("\n");
    }
}

void measure_verify(const std::string& corpus, std::size_t stride) {
    std::vector<double> valid;
    const std::vector<CorpusEntry> entries = read_corpus(corpus);
    for (std::size_t at = 0; at < entries.size(); at += stride) {
        const Workspace folder;
        const Arguments& files = entries[at].files;
        const Arguments plain = Arguments{"minizinc", "--solver", built("cptrace.msc")} + files;
        const Outcome solved = folder.run(plain + Arguments{"--output-mode", "dzn", "-n", "1",
                                                            "--time-limit", "2000", "-o", "s.dzn"});
        const Arguments verify =
            Arguments{"verify", "--solution", "s.dzn", "--ignore-unknown"} + files;
        if (solved.exit_code != 0 || folder.read("s.dzn").find("----------") == std::string::npos) {
            continue;
        }
        const double compiling = best_of_three([&] {
            (void)folder.run(plain + Arguments{"--compile", "--fzn", "m.fzn", "--ozn", "m.ozn"});
        });
        const double verifying = best_of_three([&] { (void)folder.text(verify); });
        valid.push_back(verifying / compiling);
        fmt::print("{:<50} {:6.2f} s to compile, verify {:.2f}\n", entries[at].name, compiling,
                   valid.back());
        (void)std::fflush(stdout);
    }
    double logarithms = 0;
    for (const double ratio : valid) {
        logarithms += std::log(ratio);
    }
    fmt::print("verify, relative to a compilation: geometric mean {:.2f}; {} of {} within 2\n",
               std::exp(logarithms / static_cast<double>(valid.size())),
               std::ranges::count_if(valid, [](double ratio) { return ratio <= 2; }), valid.size());
}

} // namespace
} // namespace cptrace::test

int main(int argc, char** argv) try {
    cptrace::test::measure_clustering();
    if (argc > 1) {
        cptrace::test::measure_verify(argv[1], argc > 2 ? std::stoul(argv[2]) : 1);
    }
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
