// What it took to compile a model, by line. A trace keeps it among its header's options.
#pragma once

#include <cptrace/schema/catalog.hpp>
#include <cptrace/schema/header.hpp>

namespace cptrace {

/// The items that start on one line of the user's files.
struct CompiledLine {
    FileId file = FileId::none;
    std::uint32_t line = 0;
    std::uint32_t last_line = 0;
    double seconds = 0;
    /// How often the body of its loop is compiled. 0 unless that is known.
    std::uint64_t loop_instances = 0;
    /// For a slow line: a change that its text suggests, if any. The place may be in a function.
    std::string advice;
    FileId advice_file = FileId::none;
    std::uint32_t advice_line = 0;

    bool operator==(const CompiledLine&) const = default;
};

struct CompileProfile {
    /// A line that takes this long is worth a user's attention.
    static constexpr double slow_seconds = 0.25;

    /// How long this run waited for its model, with its names and source paths.
    double seconds = 0;
    /// What MiniZinc's own compilation took, of which the lines are a part.
    double minizinc_seconds = 0;
    /// Whether the model came from the cache. MiniZinc's times are then those of an earlier run.
    bool cached = false;
    /// If not, a limit ended the compilation, and the lines have their time so far.
    bool finished = true;
    /// Costliest first. MiniZinc gives whole milliseconds.
    std::vector<CompiledLine> lines;

    /// Nothing if the model was not compiled by cptrace, or the options cannot be read.
    [[nodiscard]] static std::optional<CompileProfile> of(const Header& header);
    void add_to(Header& header) const;
    /// Whether `add_to` writes this option.
    [[nodiscard]] static bool owns(const Property& option);

    bool operator==(const CompileProfile&) const = default;
};

} // namespace cptrace
