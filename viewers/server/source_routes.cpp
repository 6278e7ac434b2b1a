// The model's text, and what its parts cost.
#include <cptrace/analyzers/profile/line_costs.hpp>
#include <cptrace/analyzers/profile/rows.hpp>
#include <cptrace/schema/file_names.hpp>
#include <cptrace/schema/naming.hpp>
#include <cptrace/schema/source_lines.hpp>
#include <cptrace/viewers/json/json.hpp>
#include <cptrace/viewers/server/routes.hpp>
#include <cptrace/viewers/terminal/text.hpp>

#include <fmt/format.h>

#include <numeric>
#include <queue>

namespace cptrace::server {
namespace {

constexpr std::size_t longest_line = 1000;
constexpr std::size_t longest_name = 200;
constexpr std::uint64_t most_rows = 300;
constexpr std::size_t most_children = 200;

FileId chosen_file(const Request& request) {
    const std::string name = request.query.text("file");
    if (const std::optional<FileId> file = file_named(request.trace.catalog(), name)) {
        return *file;
    }
    throw Error(name.empty() ? "The trace holds no source files, since its solver gives none."
                             : "The trace holds no file " + name);
}

/// A figure that the trace cannot give is null.
Json cost_of(const Header& header, const Profile& whole, const Cost& cost) {
    const bool timed = whole.measure() == Measure::seconds;
    const auto count = [&](Port port, std::uint64_t value) {
        return json::known(header.ports.contains(port), value);
    };
    return {{"seconds", json::known(timed, cost.seconds)},
            {"time_share", json::known(timed, whole.share(cost.seconds))},
            {"copying_share", json::known(whole.has_copying && whole.copying_seconds > 0,
                                          whole.share(cost.copying_seconds))},
            {"conflict_share", json::known(whole.has_conflicts(), whole.conflict_share(cost))},
            {"wakeups", count(Port::awake, cost.wakeups)},
            {"useful_wakeups", count(Port::awake, cost.useful_wakeups)},
            {"firings", count(Port::awake, cost.firings)},
            {"reductions", count(Port::reduce, cost.reductions)},
            {"failures", count(Port::reject, cost.failures)}};
}

/// With what a line has beyond the cost of its constraints.
Json line_cost_of(const Header& header, const Profile& whole, const ProfileRow& row) {
    Json result = cost_of(header, whole, row.cost);
    result.update(
        {{"line", row.line}, {"last_line", row.last_line}, {"constraints", row.constraints}});
    if (whole.by == Grouping::line) {
        result["variables"] = row.variables;
        result["compile_seconds"] = json::known(whole.compilation.has_value(), row.compile_seconds);
    }
    return result;
}

/// Of all the constraints, and of the whole compilation.
Json whole_cost_of(const Header& header, const Profile& whole) {
    Json result = cost_of(header, whole, whole.constraints);
    result["compile_seconds"] =
        whole.compilation ? Json(whole.compilation->minizinc_seconds) : Json();
    return result;
}

/// Calls `use` with the profiler of the slice that was asked for, and says if time ran out.
Json with_profiler(const Request& request, Grouping by,
                   const std::function<Json(const Profiler&)>& use) {
    const Slice slice = request.slice();
    if (slice.is_whole() && by != Grouping::variable) {
        return use(request.trace.totals().profiler());
    }
    Session session(request.trace, request.session_options());
    Profiler profiler(session.source(), by);
    Sliced sliced(session.file(), session.source(), slice, profiler);
    session.read(sliced);
    Json result = use(profiler);
    result["partial"] = session.partial();
    result["events"] = std::reduce(sliced.counts().begin(), sliced.counts().end());
    return result;
}

std::string item_text(const SourceLines& lines, FileId file, std::uint32_t first,
                      std::uint32_t last) {
    constexpr std::string_view keyword = "constraint ";
    constexpr std::uint32_t most_lines = 20;
    const std::string text = lines.joined(file, first, std::min(last, first + most_lines));
    return terminal::fitted(text.substr(text.starts_with(keyword) ? keyword.size() : 0),
                            longest_name);
}

class CostWriter {
public:
    CostWriter(LoadedTrace& trace, const Profiler& profiler)
        : header_(trace.header()), catalog_(trace.catalog()), tree_(trace.cost_tree()),
          lines_(catalog_), whole_(profiler.result(Grouping::kind)),
          sums_(tree_.sum(profiler.constraint_costs())) {}

    /// Opens the costliest nodes first. A node that is not open has no `children`.
    [[nodiscard]] Json write(std::uint32_t top, std::size_t most) {
        const auto cheaper = [this](std::uint32_t a, std::uint32_t b) { return rank(a) < rank(b); };
        std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, decltype(cheaper)> closed(
            cheaper);
        closed.push(top);
        for (std::size_t listed = 0; !closed.empty() && listed < most;) {
            std::vector<std::uint32_t>& children = open_[closed.top()];
            children = tree_.nodes()[closed.top()].children;
            closed.pop();
            std::stable_sort(children.begin(), children.end(),
                             [&](std::uint32_t a, std::uint32_t b) { return cheaper(b, a); });
            children.resize(std::min(children.size(), most_children));
            listed += children.size();
            for (const std::uint32_t child : children) {
                closed.push(child);
            }
        }
        return described(top, 0);
    }

private:
    using Node = CostTree::Node;

    [[nodiscard]] std::tuple<double, std::uint64_t, double> rank(std::uint32_t id) const {
        return {sums_[id].seconds, sums_[id].wakeups, sums_[id].conflict_steps};
    }

    [[nodiscard]] Json described(std::uint32_t id, unsigned level) const {
        constexpr unsigned most_levels = 12;
        const Node& node = tree_.nodes()[id];
        Json result = cost_of(header_, whole_, sums_[id]);
        result.update({{"id", id},
                       {"kind", name(node.kind)},
                       {"name", "the model"},
                       {"constraints", node.constraints}});
        if (const ConstraintDeclaration* first = catalog_.find(node.constraint)) {
            const bool is_inner = node.kind == Node::Kind::call || node.kind == Node::Kind::loop;
            const SourceSpan span = is_inner
                                        ? node.frame->span
                                        : item_span(catalog_, first->path).value_or(SourceSpan{});
            json::add_place(result, catalog_, span.file, span.line);
            result["name"] = name_of(node, *first, span);
        }
        if (const auto open = open_.find(id); open != open_.end() && level < most_levels) {
            Json& children = result["children"] = Json::array();
            for (const std::uint32_t child : open->second) {
                children.push_back(described(child, level + 1));
            }
            result["left_out"] = node.children.size() - children.size();
        }
        return result;
    }

    [[nodiscard]] std::string name_of(const Node& node, const ConstraintDeclaration& first,
                                      const SourceSpan& span) const {
        if (node.kind == Node::Kind::index) {
            return terminal::fitted(node.frame->name + " = " + node.frame->value, longest_name);
        }
        if (node.kind == Node::Kind::call || node.kind == Node::Kind::loop) {
            return terminal::fitted(
                node.kind == Node::Kind::call
                    ? node.frame->name + "(…)"
                    : fmt::format("loop over {}: {}", node.frame->name,
                                  lines_.joined(span.file, span.line, span.line)),
                longest_name);
        }
        if (node.kind == Node::Kind::line && span.file == FileId::none) {
            return "(no line in the model)";
        }
        const std::string text = node.kind == Node::Kind::line
                                     ? item_text(lines_, span.file, span.line, span.end_line)
                                     : "";
        return !text.empty()        ? text
               : first.text.empty() ? label(node.constraint)
                                    : terminal::fitted(first.text, longest_name);
    }

    const Header& header_;
    const Catalog& catalog_;
    const CostTree& tree_;
    SourceLines lines_;
    Profile whole_;
    std::vector<Cost> sums_;
    std::map<std::uint32_t, std::vector<std::uint32_t>> open_;
};

/// The node that `id` names, or else that of `file` and `line`, or else the whole model. A line in
/// a predicate gives the node above its constraints. One with no constraint is an error, unless
/// `or_model` is set.
std::uint32_t chosen_cost_node(const Request& request) {
    const Catalog& catalog = request.trace.catalog();
    const std::vector<CostTree::Node>& nodes = request.trace.cost_tree().nodes();
    if (const std::optional<std::uint64_t> line = request.query.count("line")) {
        const FileId file = chosen_file(request);
        for (const std::uint32_t id : nodes[0].children) {
            const auto span = catalog.user_span(catalog.find(nodes[id].constraint)->path);
            if (span && span->file == file && span->line == *line) {
                return id;
            }
        }
        const std::uint32_t caller = request.trace.cost_tree().above([&](ConstraintId id) {
            const auto span = inner_span(catalog, catalog.find(id)->path);
            return span && span->file == file && span->line == *line;
        });
        if (caller != 0 || request.query.flag("or_model")) {
            return caller;
        }
        throw Error(fmt::format("No constraint comes from line {}.", *line));
    }
    const std::uint64_t id = request.query.count("id").value_or(0);
    if (id >= nodes.size()) {
        throw Error(fmt::format("id: the model has no part {}", id));
    }
    return static_cast<std::uint32_t>(id);
}

} // namespace

Json source(const Request& request) {
    const Catalog& catalog = request.trace.catalog();
    const FileId file = chosen_file(request);
    const std::vector<std::string_view> lines = terminal::split_lines(catalog.find(file)->text);
    const std::uint64_t pages =
        std::max<std::uint64_t>(1, (lines.size() + page_lines - 1) / page_lines);
    const std::uint64_t first =
        std::min(request.query.count("page").value_or(0), pages - 1) * page_lines;
    Json result{{"file", catalog.find(file)->name}, {"files", Json::array()},
                {"first_line", first + 1},          {"pages", pages},
                {"lines", Json::array()},           {"rows", Json::array()},
                {"other_rows", Json::array()},      {"inner_rows", Json::array()}};
    for (const SourceFile& each : catalog.files) {
        if (!each.library) {
            result["files"].push_back(each.name);
        }
    }
    for (std::uint64_t at = first; at < std::min(lines.size(), first + page_lines); ++at) {
        const std::string text(lines[at].substr(0, longest_line));
        result["lines"].push_back(text.size() < lines[at].size() ? text + "…" : text);
    }
    if (!request.trace.has_profile()) {
        return result;
    }
    return with_profiler(request, Grouping::line, [&](const Profiler& profiler) {
        const Header& header = request.trace.header();
        const Profile whole = profiler.result(Grouping::line);
        const Profile inner = profiler.result(Grouping::inner_line);
        result["whole"] = whole_cost_of(header, whole);
        const auto add = [&](const char* list, const Profile& from, const ProfileRow& row) {
            if (row.file == file && row.line > first && row.line <= first + page_lines) {
                result[list].push_back(line_cost_of(header, from, row));
            }
        };
        for (const ProfileRow& row : whole.rows) {
            add("rows", whole, row);
        }
        for (const ProfileRow& row : whole.other_lines) {
            add("other_rows", whole, row);
        }
        for (const ProfileRow* const row : rows_in_predicates(whole.rows, inner.rows)) {
            add("inner_rows", inner, *row);
        }
        return result;
    });
}

Json profile(const Request& request) {
    const auto by =
        static_cast<Grouping>(request.query.choice("by", all_grouping_names).value_or(0));
    return with_profiler(request, by, [&](const Profiler& profiler) {
        const Catalog& catalog = request.trace.catalog();
        const Profile whole = profiler.result(by);
        Json all = Json::parse(json::render_profile(whole, catalog, most_rows, {}));
        const SourceLines lines(catalog);
        const Header& header = request.trace.header();
        const std::vector<const ProfileRow*> rows = listed_rows(whole);
        for (std::size_t i = 0; i < all["rows"].size(); ++i) {
            const ProfileRow& row = *rows[i];
            all["rows"][i].update(cost_of(header, whole, row.cost));
            if (has_lines(by)) {
                all["rows"][i]["text"] = item_text(lines, row.file, row.line, row.last_line);
            }
        }
        return Json{{"rows", all["rows"]},
                    {"row_count", rows.size()},
                    {"time", all["time"]},
                    {"measure", all["measure"]},
                    {"learning", all["learning"]},
                    {"unreported", json::known(!whole.unreported.empty(), whole.unreported)},
                    {"counts_partial", whole.counts_partial},
                    {"whole", whole_cost_of(header, whole)}};
    });
}

Json costs(const Request& request) {
    const std::uint32_t top = chosen_cost_node(request);
    Json result = with_profiler(request, Grouping::line, [&](const Profiler& profiler) {
        return CostWriter(request.trace, profiler)
            .write(top, request.options.for_report ? 5000 : 600);
    });
    result["failed_at"] = Json::array();
    for (const NodeId id :
         request.trace.totals().failures().of(request.trace.cost_tree().members(top))) {
        result["failed_at"].push_back(number(id));
    }
    return result;
}

} // namespace cptrace::server
