// Fuzzes the readers of modal formulas and of gesture scripts.
#include "gestures/model_text.hpp"
#include "modal/formula.hpp"

#include <cptrace/schema/error.hpp>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    using namespace systems;
    const std::string text(data, data + size);
    if (text.find("play") != std::string::npos) {
        (void)model_text(gestures::read_script(text, "script"), gestures::Clash::hands);
        return 0;
    }
    modal::Formulas formulas;
    for (const modal::Formula formula : parse(text, "formulas", formulas)) {
        (void)formulas.text(formula);
    }
    return 0;
} catch (const cptrace::Error&) {
    return 0;
}
