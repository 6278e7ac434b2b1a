#include <cptrace/viewers/tools/framework/tool.hpp>

#include <cptrace/viewers/json/results.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::tools {
namespace {

/// A table cannot say for itself that it covers less than a whole search.
std::vector<std::string> cautions(const Tool& tool, const Header& header,
                                  const Standing& standing) {
    std::vector<std::string> notes;
    // Damage has a warning of its own, and a satisfaction problem usually stops at one solution.
    if (const std::string& by = standing.stopped_by;
        !by.empty() && by != "damage" && by != "solution-limit") {
        notes.push_back(fmt::format("The search was stopped early ({}), so this covers only the "
                                    "part that was searched.",
                                    standing.stopped_by));
    }
    if (standing.dropped_level && tool.needs - propagation_ports != tool.needs) {
        notes.emplace_back("The recording dropped to the search level at --max-size, so this "
                           "counts only the propagation before that.");
    }
    if (!whole_ports(header).contains(tool.needs)) {
        notes.emplace_back("The trace was filtered as it was recorded, so this counts only the "
                           "events that were kept.");
    }
    return notes;
}

} // namespace

std::string_view name(ToolOrigin origin) {
    constexpr std::array names{"built-in", "shipped", "sql"};
    return names.at(number(origin));
}

std::vector<Parameter> Tool::all_parameters() const {
    std::vector<Parameter> all = parameters;
    if (takes_slice) {
        std::ranges::move(slice_parameters(), std::back_inserter(all));
    }
    return all;
}

bool Tool::has_table() const {
    return (result == Result::table || !listed.empty()) &&
           std::ranges::none_of(parameters, &Parameter::required);
}

void run_tool(const Tool& tool, const Call& call) {
    Reply& reply = call.reply;
    if (!tool.needs.empty()) {
        call.session.require(tool.needs);
    }
    tool.run(call);

    const bool cautious = tool.result == Tool::Result::table && tool.has_table();
    if (!reply.is_json() && !cautious) {
        return;
    }
    const Standing standing = call.other != nullptr
                                  ? call.session.standing().with(call.other->standing())
                                  : call.session.standing();
    const std::vector<std::string> notes =
        cautious ? cautions(tool, call.session.header(), standing) : std::vector<std::string>();
    if (!reply.is_json()) {
        std::ranges::for_each(notes, std::bind_front(&Reply::note, &reply));
        return;
    }
    json::Json shared = json::standing_of(standing);
    if (cautious) {
        shared["notes"] = notes;
    }
    if (tool.takes_slice) {
        shared["slice"] = json::slice_of(slice_in(call.arguments));
    }
    if (call.session.partial() || (call.other != nullptr && call.other->partial())) {
        shared["partial"] = true;
    }
    reply.object().finish(shared);
}

} // namespace cptrace::tools
