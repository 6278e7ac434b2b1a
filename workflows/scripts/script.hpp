// A Python script that builds a CP-SAT model. The package in python/ runs it.
#pragma once

#include <cptrace/tracer/platform/text_file.hpp>

#include <vector>

namespace cptrace {

struct ScriptRequest {
    std::string file;
    std::vector<std::string> arguments;
    /// Which of its solves to take, from 1. With 0 the command chooses.
    std::uint64_t solve = 0;
};

[[nodiscard]] inline bool is_script(const std::string& file) {
    return extension_of(file) == ".py";
}

} // namespace cptrace
