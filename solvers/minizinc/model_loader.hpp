// Loads a model for a recording: with a profile of its compilation, under a limit, through a cache.
#pragma once

#include <cptrace/solvers/minizinc/instance.hpp>

#include <functional>

namespace cptrace::flatzinc {

struct LoadOptions {
    /// In milliseconds. 0 is no limit.
    std::uint64_t compile_limit = 0;
    /// That of the search. Once it has passed, a loop that is too large ever to be compiled ends
    /// the compilation. Anything else only gets a note.
    std::uint64_t time_limit = 0;
    /// The most bytes in the cache of compiled models. With 0 it is neither read nor written.
    std::uint64_t cache_size = 0;
    /// Told what MiniZinc is doing, such as `compiling model.mzn:12`, when that changes.
    std::function<void(const std::string&)> on_step = [](const std::string& /*doing*/) {};
    std::function<void(const std::string&)> on_note = [](const std::string& /*text*/) {};
};

struct LoadedModel {
    Instance instance;
    /// Puts that instance in the cache, and throws nothing. It is empty if there is no need.
    std::function<void(const Instance&)> keep;
};

/// As `load_instance`, but the model has no paths left, since its catalog has them. A limit gives
/// an instance that is `stopped_by` it. If `stop` is set, the Error names the line being compiled.
[[nodiscard]] LoadedModel load_for_recording(const ModelRequest& request,
                                             const Toolchain& toolchain, const LoadOptions& options,
                                             const std::atomic<bool>& stop);

} // namespace cptrace::flatzinc
