// What the tests of examples/systems share.
#pragma once

#include "catch.hpp"
#include "random.hpp"
#include "workspace.hpp"

#include <nlohmann/json.hpp>

#include <regex>
#include <sstream>

namespace cptrace::test {

[[nodiscard]] inline std::string system_file(const std::string& name) {
    return example("systems/" + name);
}

inline Outcome run_system(const Workspace& folder, const std::string& program,
                          const Arguments& arguments) {
    return folder.run(Arguments{built("examples/" + program)} + arguments);
}

/// It must exit with 0.
inline std::string system_output(const Workspace& folder, const std::string& program,
                                 const Arguments& arguments) {
    const Outcome outcome = run_system(folder, program, arguments);
    CAPTURE(outcome.errors);
    REQUIRE(outcome.exit_code == 0);
    return outcome.output;
}

/// The message with which the program refuses a text.
inline std::string refusal_of(const std::string& program, const std::string& text) {
    Workspace folder;
    const Outcome outcome = run_system(folder, program, {folder.write("t.txt", text)});
    CHECK(outcome.exit_code == 2);
    return outcome.errors;
}

/// Each random change to the text is either taken, or refused with its place.
inline void check_mutations(const std::string& program, const std::string& text, unsigned count) {
    Workspace folder;
    Random random(1);
    const std::regex place(R"(t\.txt:\d+)");
    for (unsigned i = 0; i < count; ++i) {
        const std::string changed = random.mutated(text);
        const Outcome outcome = run_system(folder, program, {folder.write("t.txt", changed)});
        CAPTURE(changed, outcome.errors);
        REQUIRE((outcome.exit_code == 2 ? std::regex_search(outcome.errors, place)
                                        : outcome.exit_code == 0 || outcome.exit_code == 1));
    }
}

[[nodiscard]] inline std::vector<std::string> pieces_of(const std::string& text, char between) {
    std::vector<std::string> pieces;
    std::istringstream stream(text);
    for (std::string piece; std::getline(stream, piece, between);) {
        pieces.push_back(piece);
    }
    return pieces;
}

/// The integers in a text, from the first place that has `start`.
[[nodiscard]] inline std::vector<int> integers_after(const std::string& start, std::string text) {
    text.erase(0, text.find(start));
    std::ranges::replace_if(
        text, [](char c) { return c != '-' && (c < '0' || c > '9'); }, ' ');
    std::istringstream stream(text);
    return {std::istream_iterator<int>(stream), {}};
}

} // namespace cptrace::test
