#include "support/catch.hpp"

#include <cptrace/schema/file_names.hpp>

namespace cptrace::test::file_names_test {

TEST_CASE("a file's label has as many folders as tell it from the user's other files") {
    const Catalog catalog{.files = {{"/home/m.mzn"},
                                    {"/home/a/x/rules.mzn"},
                                    {"/home/b/x/rules.mzn"},
                                    {"rules.mzn"},
                                    {"/home/my-m.mzn"},
                                    {"m.mzn", "", true}}};
    CHECK(file_label(catalog, FileId{0}) == "m.mzn");
    CHECK(file_label(catalog, FileId{1}) == "a/x/rules.mzn");
    CHECK(file_label(catalog, FileId{3}) == "rules.mzn");
    CHECK(line_label(catalog, FileId{0}, 4) == "line 4");
    CHECK(line_label(catalog, FileId{2}, 4) == "b/x/rules.mzn:4");
    CHECK(line_label(catalog, FileId::none, 4).empty());
}

} // namespace cptrace::test::file_names_test
