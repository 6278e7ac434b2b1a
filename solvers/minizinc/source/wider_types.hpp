// Rewrites a variable's type with wider domains, through aliases, records and tuples.
#pragma once

#include <cptrace/solvers/minizinc/source/source_tokens.hpp>

#include <map>
#include <set>
#include <string>

namespace cptrace::flatzinc {

struct WiderType {
    /// On one line, with the aliases written out.
    std::string text;
    bool has_variables = false;
    /// Whether one of its variables has a domain, and not just a type such as `int`.
    bool has_domain = false;
};

/// The type aliases and the enums of a model.
class TypeNames {
public:
    /// The tokens from `first` up to `end`.
    struct Part {
        const std::vector<SourceToken>* tokens = nullptr;
        std::size_t first = 0;
        std::size_t end = 0;
    };

    /// Notes those that a file declares. The tokens must outlive this.
    void read(const std::vector<SourceToken>& tokens);

    /// A type of more than 1,000 parts or 50 levels is said to have no domain.
    [[nodiscard]] WiderType widen(const std::vector<SourceToken>& tokens, std::size_t first,
                                  std::size_t end) const;

private:
    class Widener;

    std::map<std::string_view, Part> aliases_;
    std::set<std::string_view> enums_;
};

} // namespace cptrace::flatzinc
