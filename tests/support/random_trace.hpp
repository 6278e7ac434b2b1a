// Traces with every port and attribute, for testing carriers. They do not keep the rules.
#pragma once

#include "stored_trace.hpp"

namespace cptrace::test {

void fill_randomly(StoredTrace& trace, std::uint64_t seed, std::size_t events);

} // namespace cptrace::test
