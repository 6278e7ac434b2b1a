// Copies source paths from one compilation of a model to another.
#pragma once

#include <cptrace/solvers/flatzinc/model.hpp>

#include <atomic>

namespace cptrace::flatzinc {

/// Gives each variable and constraint of `model` that has no path the path of its counterpart in
/// `labelled`. Where several might be the counterpart, it gets the steps that they have in common.
/// Only paths change. Returns the number of constraints that had no counterpart. Throws
/// Interrupted soon after `stop` is set.
std::size_t borrow_paths(Model& model, const Model& labelled,
                         const std::atomic<bool>* stop = nullptr);

} // namespace cptrace::flatzinc
