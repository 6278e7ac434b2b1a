// Fuzzes the readers of a model's text from which `tune` proposes changes.
#include "../support/any_subject.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace cptrace;
    const tuning::ModelText text({{"m.mzn", std::string(data, data + size)}});
    for (const auto& edits : test::proposed_edits(text, test::all_change_kinds())) {
        (void)tuning::diff_hunks(text.whole(), edits);
    }
    return 0;
}
