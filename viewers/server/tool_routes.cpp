// The list of the tools, and the route that each of them has.
#include <cptrace/viewers/server/routes.hpp>

#include <cptrace/viewers/tools/framework/listing.hpp>
#include <cptrace/viewers/tools/framework/sql_file.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::server {
namespace {

constexpr std::uint64_t most_table_rows = 1000;
constexpr std::uint64_t most_report_rows = 200;
constexpr std::size_t most_answer_bytes = 32U << 20U;

Json parameters_of(const tools::Tool& tool) {
    Json list = Json::array();
    for (const tools::Parameter& each : tool.all_parameters()) {
        list.push_back(
            {{"name", each.name},
             {"type", name(each.type)},
             {"help", each.help},
             {"words", each.words},
             {"default", json::known(each.fallback.has_value(), each.fallback.value_or(""))}});
    }
    return list;
}

/// A request names another trace by its run, so that it can open no file.
LoadedTrace* other_trace(const Request& request, const tools::Tool& tool) {
    const auto found =
        std::ranges::find(tool.parameters, tools::Parameter::Type::trace, &tools::Parameter::type);
    if (found == tool.parameters.end()) {
        return nullptr;
    }
    const std::uint64_t run = request.query.count(found->name).value_or(UINT64_MAX);
    if (run >= request.runs.size()) {
        throw Error(found->name + ": give the number of one of the runs, from 0");
    }
    (void)request.runs[run].trace->hold();
    if (!request.runs[run].trace->loaded()) {
        throw StillLoading();
    }
    return request.runs[run].trace.get();
}

} // namespace

Json tool_list(const Request& request) {
    Json list = Json::array();
    Json broken = Json::array();
    for (const tools::Tool& tool : request.toolbox().tools()) {
        if (const std::string fault = listed_tool(tool).error; !fault.empty()) {
            broken.push_back(fault);
            continue;
        }
        const bool has_table = request.options.for_report ? is_in_report(tool) : tool.has_table();
        list.push_back(
            {{"name", tool.name},
             {"title", tool.title},
             {"origin", name(tool.origin)},
             {"table", json::known(has_table, tool.listed.empty() ? "rows" : tool.listed)},
             {"parameters", parameters_of(tool)}});
    }
    for (const tools::BrokenPlugIn& plug_in : request.toolbox().broken()) {
        broken.push_back(plug_in.message);
    }
    return {{"tools", list}, {"broken", broken}};
}

bool is_in_report(const tools::Tool& tool) {
    return tool.has_table() && tool.result == tools::Tool::Result::table;
}

std::string answer_with(const tools::Tool& tool, const Request& request,
                        const tools::Values& values) {
    const tools::Arguments arguments(tool.all_parameters(), values);
    const SessionOptions options = request.session_options();
    auto held = request.trace.hold();
    Session session(request.trace, options);
    std::optional<Session> other;
    if (LoadedTrace* const trace = other_trace(request, tool)) {
        other.emplace(*trace, options);
    }
    if (tool.only_queries && held) {
        held.unlock();
    }
    std::string text;
    const auto write = [&](const std::string& piece) {
        if (text.append(piece).size() > most_answer_bytes) {
            throw Error(fmt::format("The answer is too large. Give a limit, or ask `cptrace {}`.",
                                    tool.name));
        }
    };
    tools::Reply reply(
        {.format = "json",
         .write = write,
         .most_rows = request.options.for_report ? most_report_rows : most_table_rows,
         .is_for_page = true});
    try {
        run_tool(tool, {session, arguments, reply, request.toolbox(), other ? &*other : nullptr});
    } catch (const sql::QueryError&) {
        if (!request.out_of_time()) {
            throw;
        }
        throw Error(fmt::format("The query was stopped after {} s. `cptrace {}` has no limit.",
                                static_cast<double>(request.options.time_limit.count()) / 1000,
                                tool.name));
    }
    return text;
}

std::string answer_with(const tools::Tool& tool, const Request& request) {
    tools::Values values;
    for (const tools::Parameter& parameter : tool.all_parameters()) {
        for (const std::string& spelling : {parameter.name, name_in_query(parameter)}) {
            if (std::string text = request.query.text(spelling); !text.empty()) {
                values[parameter.name] = std::move(text);
            }
        }
    }
    return answer_with(tool, request, values);
}

Json findings(const Request& request) {
    return Json::parse(answer_with(*request.toolbox().find("doctor"), request, {}));
}

Json sql(const Request& request) {
    return Json::parse(
        answer_with(*request.toolbox().find("sql"), request, {{"query", request.query.text("q")}}));
}

} // namespace cptrace::server
