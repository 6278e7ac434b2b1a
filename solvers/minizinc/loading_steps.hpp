// The steps that the ways of loading a model share.
#pragma once

#include <cptrace/solvers/minizinc/compiler.hpp>
#include <cptrace/solvers/minizinc/instance.hpp>

namespace cptrace::flatzinc {

/// The request with its model first. Throws Error unless its files can go together.
[[nodiscard]] ModelRequest validated(ModelRequest request);

/// One compilation of a `.mzn`. It keeps references to all of these.
struct Compilation {
    const ModelRequest& request;
    const Toolchain& toolchain;
    ModelFiles& files;
    TemporaryFolder& folder;
    const std::atomic<bool>* stop = nullptr;
    CompileWatch* watch = nullptr;

    /// Compiles the model plainly, unless that has been done, and with its source paths.
    /// `meanwhile` is called once the plain compilation has ended. Throws Error.
    [[nodiscard]] Instance load(std::optional<Compiled> compiled,
                                const std::function<void(Compiled&)>& meanwhile) const;
    [[nodiscard]] Compiled compile_plainly() const;
};

} // namespace cptrace::flatzinc
