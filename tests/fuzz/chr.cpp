// Fuzzes the reader of CHR programs, and the engine. The first line is the query.
#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/rules/run.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    using namespace cptrace::rules;
    const std::string text(data, data + size);
    const std::size_t end = std::min(text.find('\n'), text.size());
    const auto read = [&](const std::filesystem::path& path) {
        return path == "p.pl" ? std::optional(text.substr(end)) : std::nullopt;
    };
    (void)run(*load_program({{"p.pl"}, text.substr(0, end), {}, read}),
              {.most_answers = 10, .most_steps = 20'000, .most_bytes = 1U << 22U});
    return 0;
} catch (const cptrace::Error&) {
    return 0;
}
