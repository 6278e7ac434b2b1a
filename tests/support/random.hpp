// Seeded random choices that are the same with every standard library.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace cptrace::test {

class Random {
public:
    explicit Random(std::uint64_t seed) : engine_(seed) {}

    std::uint64_t below(std::uint64_t limit) { return engine_() % limit; }
    bool one_in(std::uint64_t chances) { return below(chances) == 0; }
    std::int64_t between(std::int64_t low, std::int64_t high) {
        return low + static_cast<std::int64_t>(below(static_cast<std::uint64_t>(high - low + 1)));
    }
    template <class T>
    T pick(const std::vector<T>& choices) {
        return choices[below(choices.size())];
    }

    /// Mostly small, but of any size, and sometimes the very ends of the range.
    std::int64_t integer() {
        return one_in(20)  ? pick<std::int64_t>({INT64_MIN, INT64_MAX})
               : one_in(5) ? static_cast<std::int64_t>(engine_() >> below(64))
                           : between(-20, 200);
    }

    /// UTF-8, with what carriers must escape.
    std::string text() {
        std::string result;
        for (std::uint64_t left = below(6); left > 0; --left) {
            result +=
                pick<std::string>({"x", "q[1]", " ", "\"", "'", "\\", "\n", "é", "≠", ",", "="});
        }
        return result;
    }

    /// Changes, adds, removes or repeats a few bytes.
    std::string mutated(std::string bytes) {
        for (std::uint64_t left = 1 + below(3); left > 0 && !bytes.empty(); --left) {
            const std::size_t at = below(bytes.size());
            const std::string insert = one_in(2)
                                           ? std::string(below(2), static_cast<char>(below(256)))
                                           : bytes.substr(below(bytes.size()), below(12));
            bytes.replace(at, below(3), insert);
        }
        return bytes;
    }

private:
    std::mt19937_64 engine_;
};

} // namespace cptrace::test
