// The command line of an example program.
#pragma once

#include <cptrace/schema/error.hpp>

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace systems {

struct Option {
    std::string name;
    /// Empty for an option that takes no value.
    std::string value_name;
    std::string help;
    char letter = 0;
};

/// The functions throw cptrace::Error for a value that is not allowed.
struct Arguments {
    std::vector<std::string> files;
    std::map<std::string, std::vector<std::string>> values;

    [[nodiscard]] bool has(const std::string& name) const { return values.contains(name); }
    [[nodiscard]] std::vector<std::string> all(const std::string& name) const;
    [[nodiscard]] std::string text(const std::string& name,
                                   const std::string& otherwise = {}) const;
    [[nodiscard]] std::int64_t number(const std::string& name, std::int64_t otherwise,
                                      std::int64_t low, std::int64_t high) const;
    /// The position of its value among these. The first is the default.
    [[nodiscard]] std::size_t choice(const std::string& name,
                                     const std::vector<std::string>& choices) const;
    /// The file that an option names for writing, which must not be one of `files`.
    [[nodiscard]] std::string output(const std::string& name) const;
};

struct Command {
    std::string name;
    /// Such as `MODEL.mzn [DATA.dzn...]`. With the dots it takes several files, and otherwise one.
    std::string files;
    std::string summary;
    std::vector<Option> options;
};

/// The input is well formed, but has no answer, or the work was stopped before it had one.
class NoResult : public cptrace::Error {
public:
    using Error::Error;
};

/// Gives the exit code: that of `run`, or after it has printed an error, 1 for NoResult and
/// otherwise 2.
[[nodiscard]] int run_command(int argc, char** argv, const Command& command,
                              const std::function<int(const Arguments&)>& run);

} // namespace systems
