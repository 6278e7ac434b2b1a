#include "support/catch.hpp"
#include "support/encodings.hpp"
#include "support/random.hpp"
#include "support/workspace.hpp"

#include <cptrace/tracer/platform/text_file.hpp>

namespace cptrace::test::text_file_test {

TEST_CASE("text decodes alike however it was saved") {
    Random random(1);
    for (int round = 0; round < 300; ++round) {
        std::u32string text = U"%";
        for (std::uint64_t left = random.below(30); left > 0; --left) {
            text +=
                random.pick<std::u32string>({U"a", U" ", U"\n", U"é", U"Ü", U"× ", U"\t", U"\""});
        }
        const auto forms = saved_forms(text);
        for (const auto& [form, bytes] : forms) {
            CAPTURE(form, round);
            REQUIRE(decode_text(bytes, "f") == forms[0].second);
        }
    }
}

TEST_CASE("broken UTF-16 is refused with its line") {
    const std::string lone_surrogate("\xFF\xFE"
                                     "a\0\n\0\0\xD8"
                                     "b\0",
                                     10);
    CHECK_THROWS_WITH(decode_text(lone_surrogate, "m.mzn"),
                      Contains("m.mzn:2") && Contains("UTF-16"));
}

TEST_CASE("a file past the limit is refused, even one that has no end") {
    Workspace folder;
    folder.write("big", std::string(3U << 20U, 'x'));
    CHECK_THROWS_WITH(read_file(folder.path("big"), 2U << 20U), Contains("limit of 2 MiB"));
    CHECK_THROWS_WITH(read_file("/dev/zero", 2U << 20U), Contains("limit of 2 MiB"));
}

} // namespace cptrace::test::text_file_test
