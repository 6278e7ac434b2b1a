// What the tests of long, large and failing runs share.
#pragma once

#include "workspace.hpp"

namespace cptrace::test {

[[nodiscard]] inline std::string limit_case(const std::string& name) {
    return source("tests/faults/limits/" + name);
}

[[nodiscard]] inline std::string cost_case(const std::string& name) {
    return source("tests/faults/cost/" + name);
}

/// FlatZinc that puts n pigeons in n - 1 holes. From 14, the search takes hours.
[[nodiscard]] inline std::string pigeons(int n) {
    std::string variables;
    std::string constraints;
    for (int i = 0; i < n; ++i) {
        const std::string name = "x" + std::to_string(i);
        variables += "var 1.." + std::to_string(n - 1) + ": " + name + " :: output_var;\n";
        for (int j = 0; j < i; ++j) {
            constraints += "constraint int_ne(x" + std::to_string(j) + ", " + name + ");\n";
        }
    }
    return variables + constraints + "solve satisfy;\n";
}

} // namespace cptrace::test
