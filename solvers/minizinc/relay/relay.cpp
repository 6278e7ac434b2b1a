// The "solver" that MiniZinc starts for a Handover. It names the FlatZinc file, which is its last
// argument, on the channel that it inherits, and then passes on what comes back as its own output.
#include <cptrace/tracer/platform/process.hpp>

#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstring>

int main(int argc, char** argv) {
    constexpr int channel = cptrace::Process::channel_number;
    const char* const flatzinc = argv[argc - 1];
    if (::write(channel, flatzinc, std::strlen(flatzinc) + 1) < 0) {
        std::perror("this program is only for cptrace to start");
        return 2;
    }
    std::array<char, 65536> block{};
    for (ssize_t got = 0; (got = ::read(channel, block.data(), block.size())) > 0;) {
        const auto size = static_cast<std::size_t>(got);
        if (std::fwrite(block.data(), 1, size, stdout) != size || std::fflush(stdout) != 0) {
            return 2;
        }
    }
    return 0;
}
