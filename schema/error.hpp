// The error that every layer throws for bad input and failed I/O.
#pragma once

#include <stdexcept>

namespace cptrace {

/// A fault that the user can mend. The message names the file, the place and the cause.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

} // namespace cptrace
