// Makes variants of a model, by editing its text.
#pragma once

#include <cptrace/solvers/minizinc/instance.hpp>
#include <cptrace/solvers/minizinc/source/model_outline.hpp>

namespace cptrace::flatzinc {

/// A conjunct, for one value of each of its loop indices.
struct LoopInstance {
    std::size_t constraint = 0;
    std::size_t conjunct = 0;
    /// Such as `d = 3, n = N2`.
    std::string indices;
};

struct Variant {
    /// The positions of the constraint items that stay, ascending.
    std::vector<std::size_t> constraints;
    /// An item that is in `narrowed` keeps only these instances.
    std::set<std::size_t> narrowed;
    std::vector<LoopInstance> instances;
    /// The named item whose domain is widened on both sides, by its own width or at least by 10.
    std::optional<std::size_t> widened;
};

/// MiniZinc folds constraints into domains, merges them and rewrites one with the help of another,
/// so a constraint cannot be taken out of the FlatZinc. Here it is taken out of the source, in
/// which every other line stays where it was. The functions throw Error.
class ModelEditor {
public:
    explicit ModelEditor(ModelRequest request);

    /// Those that are MiniZinc or FlatZinc, with the model first.
    [[nodiscard]] const std::vector<SourceFile>& files() const { return files_; }
    [[nodiscard]] const ModelOutline& outline() const { return outline_; }

    [[nodiscard]] ModelRequest request(const Variant& variant) const;

    /// The whole model, in which each item's expression gives its place to the constraints that it
    /// becomes, as a `cptrace_path` annotation.
    [[nodiscard]] ModelRequest tagged() const;

    /// For a model that does not compile: the place of the first constraint item with which that is
    /// so, as `model.mzn:12`. Empty if it is so with none.
    [[nodiscard]] std::string first_faulty_item(const Toolchain& toolchain,
                                                const std::atomic<bool>* stop) const;

    /// Has MiniZinc run through an item's loops. Empty if their indices cannot be told apart.
    [[nodiscard]] std::vector<LoopInstance> instances(std::size_t constraint,
                                                      const Toolchain& toolchain,
                                                      const std::atomic<bool>* stop) const;

private:
    [[nodiscard]] ModelRequest edited(const Variant& variant, const std::string& preamble) const;

    ModelRequest request_;
    std::vector<SourceFile> files_;
    ModelOutline outline_;
};

} // namespace cptrace::flatzinc
