// Kills recordings at random moments, and measures how much of each is lost.
#include "support/random.hpp"
#include "support/workspace.hpp"

#include <cptrace/tracer/carriers.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <map>
#include <thread>

namespace cptrace::test {
namespace {

using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

/// Solutions are printed as they are found, which says when each was emitted. The loss is the time
/// from the first that the trace lacks to the kill.
double seconds_lost(const Workspace& folder, const std::string& name,
                    std::chrono::milliseconds life) {
    for (const char* ending : {"", "-wal", "-shm"}) {
        std::filesystem::remove(folder.path(name + ending));
    }
    const auto process = folder.start({built("cptrace"), "record", "m.fzn", "-a", "-o", name});
    wait_until([&] { return std::filesystem::exists(folder.path(name)); });
    std::map<std::uintmax_t, Clock::time_point> printed;
    for (const auto end = Clock::now() + life; Clock::now() < end;
         std::this_thread::sleep_for(1ms)) {
        printed.emplace(std::filesystem::file_size(folder.path("stdout")), Clock::now());
    }
    ::kill(process->id(), SIGKILL);
    const auto killed = Clock::now();
    const std::string output = folder.finish(*process).output;

    const auto source = open_trace(folder.path(name));
    const Summary summary = read_summary(*source);
    if (source->damage().find("cut short") == std::string::npos) {
        throw std::runtime_error(name + " should be cut short, but: " + source->damage());
    }
    // Every solution is a permutation, so all have one length.
    const std::size_t each = output.find("----------\n") + 11;
    const auto first_lost = printed.lower_bound((summary.solutions + 1) * each);
    return first_lost == printed.end()
               ? 0
               : std::chrono::duration<double>(killed - first_lost->second).count();
}

void measure(int kills) {
    Workspace folder;
    folder.text({"record", example("queens.mzn"), "-Dn=15", "--level", "none", "-o", "m.cptrace"});
    folder.write("m.fzn", folder.text({"info", "m.cptrace", "--flatzinc"}));
    Random random(1);
    for (const std::string name : {"t.cptrace", "t.sqlite"}) {
        std::vector<double> losses(kills);
        for (double& loss : losses) {
            loss = seconds_lost(folder, name, std::chrono::milliseconds(random.below(2500)));
        }
        std::sort(losses.begin(), losses.end());
        fmt::print("{}: all {} open; seconds lost: median {:.2f}, most {:.2f}\n", name, kills,
                   losses.at(losses.size() / 2), losses.back());
    }
}

} // namespace
} // namespace cptrace::test

int main(int argc, char** argv) try {
    cptrace::test::measure(argc > 1 ? std::stoi(argv[1]) : 100);
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
