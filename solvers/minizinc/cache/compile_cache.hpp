// Keeps compiled models on the disk, so that a second run of one need not wait for MiniZinc.
#pragma once

#include <cptrace/solvers/minizinc/instance.hpp>

#include <future>

namespace cptrace::flatzinc {

/// What it takes to print a model's solutions.
struct CachedOutput {
    /// The text of the `.ozn` file. Nothing if only the MiniZinc that compiles the model can print
    /// it.
    std::optional<std::string> output_model;
    /// What the model printed while it was compiled.
    std::string early_output;
};

struct CachedModel {
    /// With no handover.
    Instance instance;
    CachedOutput output;
};

/// An entry is a binary trace with only declarations. One that is damaged counts as missing, and a
/// cache that cannot be written is not used.
class CompileCache {
public:
    /// With a size of 0, or a model that has no key, it finds and keeps nothing.
    CompileCache(const ModelRequest& request, const ModelFiles& files, Toolchain toolchain,
                 std::uint64_t size);

    [[nodiscard]] bool is_used() const { return !entry_.empty(); }
    [[nodiscard]] std::optional<CachedModel> find() const;
    /// Starts the part of `keep` that needs no instance. Call it when a core is free.
    void prepare();
    /// It must be prepared. Then deletes the entries that were used longest ago, until the rest fit
    /// in the size.
    void keep(const Instance& instance, const CachedOutput& output) const;

private:
    void trim() const;

    Toolchain toolchain_;
    std::uint64_t size_;
    std::filesystem::path entry_;
    std::shared_future<std::string> stamp_;
};

} // namespace cptrace::flatzinc
