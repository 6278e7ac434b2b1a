#include <cptrace/workflows/conflict/conflict.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/workflows/conflict/edited_model.hpp>

#include <fmt/format.h>

namespace cptrace {
namespace {

Members listed_items(const std::vector<ModelPiece>& items, const std::string& option,
                     const std::vector<std::string>& names) try {
    Members found;
    for (const std::string& name : names) {
        found = united(found, items_named(items, name));
    }
    return found;
} catch (const Error& error) {
    throw Error(fmt::format("{}: {}", option, error.what()));
}

Members hard_items(const ConflictRequest& request, const std::vector<ModelPiece>& items) {
    const Members hard = listed_items(items, "--hard", request.hard);
    const Members soft = listed_items(items, "--soft", request.soft);
    return soft.empty() ? hard : united(hard, without(first_positions(items.size()), soft));
}

} // namespace

ModelConflict find_conflict(const ConflictRequest& request) {
    const std::atomic<bool> never = false;
    const std::atomic<bool>& stop = request.stop != nullptr ? *request.stop : never;
    EditedModel model(request.model, *request.backend, request.toolchain, stop);
    ConflictOptions options = request.options;
    options.hard = hard_items(request, model.items());
    options.stopped = [&stop] { return stop.load(); };
    return {find_conflict(model, options), model.name()};
}

} // namespace cptrace
