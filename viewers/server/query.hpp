// The target of a request: a path, and its parameters.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>

namespace cptrace::server {

/// The functions throw Error, which names the parameter and the cause.
class Query {
public:
    static constexpr std::size_t max_bytes = 32'768;
    static constexpr std::size_t max_parameters = 32;

    /// Takes `path?name=value&name=value`, with `%` escapes and `+` for a space.
    explicit Query(std::string_view target);

    [[nodiscard]] const std::string& path() const { return path_; }
    /// Empty if it is absent.
    [[nodiscard]] std::string text(const std::string& name) const;
    [[nodiscard]] bool flag(const std::string& name) const { return text(name) == "1"; }
    [[nodiscard]] std::optional<std::uint64_t> count(const std::string& name) const;
    /// The position of its value among the words, if it is present.
    [[nodiscard]] std::optional<std::size_t> choice(const std::string& name,
                                                    std::span<const std::string_view> words) const;

private:
    std::string path_;
    std::map<std::string, std::string> parameters_;
};

} // namespace cptrace::server
