// Measures what recording costs on Chuffed. docs/performance.md gives the method.
#include "support/corpus.hpp"
#include "usage.hpp"

#include <cptrace/tracer/platform/system.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cmath>
#include <thread>

namespace cptrace::test {
namespace {

constexpr int rounds = 3;
constexpr double least_seconds = 0.5;

/// A loopback port that reads what it is sent, and does nothing with it.
class Discarder {
public:
    Discarder() {
        sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
        socklen_t size = sizeof address;
        auto* const generic = reinterpret_cast<sockaddr*>(&address);
        if (::bind(socket_.number(), generic, size) != 0 || ::listen(socket_.number(), 1) != 0 ||
            ::getsockname(socket_.number(), generic, &size) != 0) {
            throw std::runtime_error("cannot listen");
        }
        port = ntohs(address.sin_port);
        reader_ = std::jthread([this] { read_all(); });
    }
    Discarder(const Discarder&) = delete;
    Discarder& operator=(const Discarder&) = delete;
    ~Discarder() { ::shutdown(socket_.number(), SHUT_RDWR); }

    std::uint16_t port = 0;

private:
    void read_all() const {
        std::vector<char> block(1U << 16U);
        for (int accepted = 0; (accepted = platform::accept_from(socket_.number())) >= 0;) {
            const Descriptor connection(accepted);
            while (::read(accepted, block.data(), block.size()) > 0) {
            }
        }
    }

    Descriptor socket_{platform::open_stream_socket(AF_INET)};
    std::jthread reader_;
};

/// The ratios of the columns. Empty if Chuffed is too quick or too slow, or refuses the model.
std::vector<double> measure(const CorpusEntry& entry, const std::string& most_seconds,
                            std::uint16_t port) {
    const Workspace folder;
    const Arguments compile{"minizinc",        "--solver", "chuffed", "-c",
                            "--no-output-ozn", "--fzn",    "m.fzn"};
    const Arguments plain{"fzn-chuffed", "-r", "1", "m.fzn"};
    if (folder.run(compile + entry.files).exit_code != 0 ||
        folder.run(Arguments{"timeout", most_seconds} + plain).exit_code != 0 ||
        seconds_for(folder, plain) < least_seconds) {
        return {};
    }
    const Arguments own{built("cptrace"), "record", "m.fzn",    "--solver", "chuffed", "-r", "1",
                        "--no-check",     "-o",     "t.cptrace"};
    const std::array commands{
        plain, plain + Arguments{"--no-send-skipped", "--cp-profiler", fmt::format("1,{}", port)},
        own + Arguments{"--level", "search"}, own};
    std::vector<double> least(commands.size(), INFINITY);
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t at = 0; at < commands.size(); ++at) {
            least[at] = std::min(least[at], seconds_for(folder, commands.at(at)));
        }
    }
    return {least[0], least[2] / least[1], least[2] / least[0], least[3] / least[0]};
}

void measure_all(const std::filesystem::path& corpus, const std::string& most_seconds) {
    const Discarder discarder;
    fmt::print("{:<24}{:>16}{:>16}{:>16}{:>16}\n", "problem", "plain seconds", "search/discard",
               "search/plain", "full/plain");
    std::vector<double> means(4, 0);
    std::vector<double> worst(4, 0);
    int count = 0;
    for (const CorpusEntry& entry : read_corpus(corpus)) {
        const std::vector<double> figures = measure(entry, most_seconds, discarder.port);
        for (std::size_t at = 0; at < figures.size(); ++at) {
            means[at] += std::log(figures[at]);
            worst[at] = std::max(worst[at], figures[at]);
        }
        if (!figures.empty()) {
            ++count;
            fmt::print("{:<24}{:>16.2f}\n", entry.name.substr(0, entry.name.find('/')),
                       fmt::join(figures, ""));
            (void)std::fflush(stdout);
        }
    }
    for (double& mean : means) {
        mean = std::exp(mean / count);
    }
    fmt::print("{:<24}{:>16.2f}\n", fmt::format("geometric mean of {}", count),
               fmt::join(means, ""));
    fmt::print("{:<24}{:>16.2f}\n", "worst", fmt::join(worst, ""));
}

} // namespace
} // namespace cptrace::test

int main(int argc, char** argv) try {
    if (argc < 2 || argc > 3) {
        throw std::runtime_error("usage: bench_chuffed CORPUS [MOST_SECONDS_EACH]");
    }
    cptrace::test::measure_all(argv[1], argc > 2 ? argv[2] : "4");
    return 0;
} catch (const std::exception& error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 2;
}
