// Names a variable by its source path, where MiniZinc's paths file gives it no name.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace cptrace::cpprofiler {

class PathNames {
public:
    /// An element of an array is `seat[2]` if the model can be read and indexes it from 1, and
    /// otherwise `array1d(seat)[2]`. Any other is like `introduced#7(model.mzn:6, b=1)`. A path
    /// that cannot be read gives the identifier.
    [[nodiscard]] std::string name_for(std::string_view identifier, std::string_view path);

private:
    [[nodiscard]] bool is_indexed_from_one(const std::string& file, std::size_t line,
                                           std::string_view array);

    /// The lines of each file, without their spaces.
    std::map<std::string, std::vector<std::string>> files_;
};

} // namespace cptrace::cpprofiler
