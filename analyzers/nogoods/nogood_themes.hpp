// What a run's nogoods have in common: the arrays that they are about, and their patterns.
#pragma once

#include <cptrace/analyzers/analyzer.hpp>

#include <map>
#include <set>
#include <unordered_map>

namespace cptrace {

struct NogoodArray {
    /// Of an array, or of a variable that is in none.
    std::string name;
    /// Those that mention it.
    std::uint64_t nogoods = 0;
};

/// Short nogoods that differ only in their indices and numbers.
struct NogoodPattern {
    /// Such as `q[i] != a or q[j] != a`.
    std::string text;
    std::uint64_t nogoods = 0;
    /// How many different indices they have, up to `NogoodThemes::max_places`.
    std::uint64_t places = 0;
    std::string example;
};

/// It reads the nogoods' texts. Memory is bounded.
class NogoodThemes final : public Analyzer {
public:
    static constexpr std::size_t max_literals = 4;
    static constexpr std::size_t max_patterns = 50'000;
    static constexpr std::size_t max_places = 100;
    /// A pattern in fewer places may be chance.
    static constexpr std::size_t least_places = 3;

    /// The catalog must outlive it. If it has no variables, any name counts as an array's.
    explicit NogoodThemes(const Catalog& catalog) : catalog_(catalog) {}

    [[nodiscard]] PortSet needs() const override { return {Port::nogood}; }
    [[nodiscard]] bool reads_values() const override { return false; }
    void consume(const EventBatch& batch) override;

    /// The most mentioned first.
    [[nodiscard]] std::vector<NogoodArray> arrays(std::size_t most) const;
    /// Those in the most places first.
    [[nodiscard]] std::vector<NogoodPattern> patterns(std::size_t most) const;

private:
    struct Mentions {
        std::uint64_t nogoods = 0;
        /// The number of the latest of those.
        std::uint64_t latest = 0;
    };
    struct Sightings {
        std::uint64_t nogoods = 0;
        std::set<std::size_t> places;
        std::string example;
    };

    void count_arrays(std::string_view text);
    void count_pattern(std::string_view text);

    const Catalog& catalog_;
    std::size_t variables_seen_ = 0;
    std::uint64_t count_ = 0;
    std::map<std::string, Mentions, std::less<>> arrays_;
    std::unordered_map<std::string, Sightings> patterns_;
};

} // namespace cptrace
