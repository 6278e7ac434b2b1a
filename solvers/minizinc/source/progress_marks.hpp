// Has a model say which of its items MiniZinc is compiling, since MiniZinc does not.
#pragma once

#include <cptrace/solvers/minizinc/source/model_items.hpp>

#include <map>

namespace cptrace::flatzinc {

/// A mark is an item that prints a number and is true, so it adds nothing to the FlatZinc. It
/// stands at the end of a line, so the lines and columns of the other items stay as they are,
/// unless an item starts the file.
class ProgressMarks {
public:
    /// A model with more items gets no marks.
    static constexpr std::size_t max_items = 5000;

    /// The items must outlive it.
    explicit ProgressMarks(const ModelItems& items);

    /// The text of each file that has marks, by its name.
    [[nodiscard]] const std::map<std::string, std::string>& texts() const { return texts_; }

    /// Takes the marks out of what MiniZinc has printed. Gives the item that each stands before, or
    /// null for the end of a file.
    [[nodiscard]] std::vector<const ModelItem*> take_from(std::string& printed) const;

private:
    void mark_file(std::span<const ModelItem> own, bool with_declarations);

    const ModelItems& items_;
    std::map<std::string, std::string> texts_;
};

} // namespace cptrace::flatzinc
