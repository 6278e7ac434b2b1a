#include <cptrace/analyzers/state/arrays.hpp>
#include <cptrace/schema/outside_solver.hpp>
#include <cptrace/viewers/export/solutions_picture.hpp>
#include <cptrace/viewers/json/results.hpp>
#include <cptrace/viewers/terminal/phrases.hpp>
#include <cptrace/viewers/terminal/solutions_view.hpp>
#include <cptrace/viewers/tools/framework/tool.hpp>

#include <chrono>
#include <set>
#include <sstream>

namespace cptrace::tools {
namespace {

/// A comma inside brackets belongs to a name. An index has no quotes in a trace.
std::vector<std::string> variable_names_in(const std::string& text) {
    std::vector<std::string> names(text.empty() ? 0 : 1);
    int depth = 0;
    for (const char c : text) {
        const bool follows_word =
            !names.back().empty() && !names.back().ends_with(',') && !names.back().ends_with('[');
        if (c == ']' || c == ',') {
            names.back().erase(names.back().find_last_not_of(' ') + 1);
        }
        depth += c == '[' ? 1 : c == ']' ? -1 : 0;
        if (c == ',' && depth == 0) {
            names.emplace_back();
        } else if (c == ' ' ? depth > 0 && follows_word : c != '\'' || depth == 0) {
            names.back() += c;
        }
    }
    return names;
}

std::optional<double> figure_in(const Arguments& arguments, const std::string& name) {
    const records::Cell& cell = arguments.cell(name);
    const auto* const whole = std::get_if<std::int64_t>(&cell);
    const auto* const real = std::get_if<double>(&cell);
    return whole != nullptr  ? std::optional(static_cast<double>(*whole))
           : real != nullptr ? std::optional(*real)
                             : std::nullopt;
}

SolutionsOptions solutions_options(const Arguments& arguments) {
    const std::string& rating = arguments.text("rating");
    const std::string& cost = arguments.text("cost");
    SolutionsOptions options{
        arguments.choice<ClusterMethod>("method").value_or(ClusterMethod::exact),
        rating + cost,
        {{}, !cost.empty(), figure_in(arguments, "tolerance"), figure_in(arguments, "threshold")},
        variable_names_in(arguments.text("vars"))};
    if (!rating.empty() && !cost.empty()) {
        throw Error("give --rating or --cost, and not both");
    }
    if (options.score.empty() && (options.scoring.tolerance || options.scoring.threshold)) {
        throw Error("--tolerance and --threshold need --rating or --cost");
    }
    if (options.scoring.tolerance.value_or(0) < 0) {
        throw Error("--tolerance must not be below 0");
    }
    return options;
}

/// Stops reading when time runs out.
class TimedReader final : public Analyzer {
public:
    TimedReader(Analyzer& reader, const std::function<bool()>& is_late)
        : reader_(reader), is_late_(is_late) {}

    [[nodiscard]] PortSet needs() const override { return reader_.needs(); }
    void consume(const EventBatch& batch) override {
        reader_.consume(batch);
        was_late = is_late_();
    }
    [[nodiscard]] bool satisfied() const override { return was_late || reader_.satisfied(); }

    bool was_late = false;

private:
    Analyzer& reader_;
    const std::function<bool()>& is_late_;
};

/// Why there may be other solutions. Empty if there are none.
std::string lack_of(Session& session, const ReadSolutions& read, bool was_late) {
    if (was_late || session.partial() || read.is_full || read.has_dropped) {
        return read.is_full       ? "The later solutions are too many to hold"
               : read.has_dropped ? "The recording dropped to the search level, which has no values"
                                  : "Time ran out before the trace was read to its end";
    }
    const TraceInfo& info = session.info();
    return !info.complete                      ? "The trace is cut short"
           : info.header.goal != Goal::satisfy ? "An optimisation finds only ever better solutions"
           : info.summary.stopped_by == "solution-limit"
               ? "The search was cut short at a number of solutions (record with -a for all)"
           : !info.summary.stopped_by.empty() || info.summary.status == Status::unknown
               ? "The search was cut short"
           : info.summary.checked() == Checked::refuted ? "The solver's result was refuted"
                                                        : "";
}

std::string stored_text(const Summary& summary, std::string_view name) {
    const auto stored = std::ranges::find(summary.statistics, name, &Property::name);
    return stored != summary.statistics.end() ? stored->value : "";
}

/// With each member of an enum as a string, such as `Work(Ann)`.
json::Json with_plain_members(json::Json value) {
    if (value.is_structured()) {
        for (json::Json& part : value) {
            part = with_plain_members(std::move(part));
        }
    }
    if (!value.is_object() || !value.contains("e")) {
        return value;
    }
    const auto word = [](const json::Json& each) {
        return each.is_string() ? each.get<std::string>() : json::json_text(each);
    };
    return value.size() == 1 ? value["e"]
           : value.size() == 2 && value.contains("c")
               ? json::Json(word(value["c"]) + "(" + word(value["e"]) + ")")
               : value;
}

std::vector<Property> stored_constants(const Summary& summary) {
    std::vector<Property> constants;
    std::istringstream lines(stored_text(summary, constants_statistic));
    for (std::string line; std::getline(lines, line);) {
        const json::Json object = json::object_or_null(line);
        for (const auto& [name, value] : object.items()) {
            constants.push_back({name, json::json_text(with_plain_members(value))});
        }
    }
    return constants;
}

/// Names the variables that are asked for, and whose values the trace does not have.
void note_missing(const Summary& summary, const Catalog& catalog, const SolutionsOptions& options,
                  SolutionSpace& space) {
    const auto array_of = [](const std::string& name) {
        return name.substr(0, name.find_first_of("[."));
    };
    std::set<std::string, std::less<>> fixed;
    std::set<std::string, std::less<>> seen;
    for (const Property& constant : options.constants) {
        fixed.insert(constant.name);
        seen.insert(array_of(constant.name));
    }
    std::vector<std::string> missing;
    for (const VariableGroup& group : variable_groups(catalog)) {
        for (const Element& element : lay_out(catalog, group).elements) {
            seen.insert(array_of(element.name));
            if (element.id == VariableId::none && !fixed.contains(element.name)) {
                missing.push_back(element.name);
            }
        }
    }
    const json::Json solution = json::object_or_null(stored_text(summary, solution_statistic));
    const auto add = [&](const std::string& name) {
        if (!seen.contains(name) && !seen.contains("'" + name + "'")) {
            missing.push_back(name);
        }
    };
    for (const auto& [name, value] : solution.items()) {
        add(name);
    }
    std::istringstream lines(stored_text(summary, constants_statistic));
    for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with('{')) {
            add(line);
        }
    }
    std::erase_if(missing, [&](const std::string& name) {
        const auto matches = [&](const std::string& wanted) { return is_named(name, wanted); };
        return !options.variables.empty() && std::ranges::none_of(options.variables, matches);
    });
    constexpr std::size_t most_named = 6;
    if (!missing.empty()) {
        space.notes.push_back("The trace lacks " + terminal::listed(missing, most_named) +
                              ", which the compiler fixed, merged or found unused.");
    }
}

void run_solutions(const Call& call) {
    constexpr std::uint64_t usual_milliseconds = 60'000;
    constexpr std::uint64_t text_limit = 10;
    const auto& [session, arguments, reply, toolbox, other] = call;
    SolutionsOptions options = solutions_options(arguments);
    const auto start = std::chrono::steady_clock::now();
    const auto milliseconds =
        static_cast<double>(arguments.count("time-limit").value_or(usual_milliseconds));
    const auto is_past = [&](double share) {
        const std::chrono::duration<double, std::milli> spent =
            std::chrono::steady_clock::now() - start;
        return milliseconds > 0 && spent.count() > share * milliseconds;
    };
    const std::function<bool()> is_late = [&] { return is_past(2.0 / 3); };
    options.stopped = [&, &out_of_time = call.session.options().out_of_time] {
        return is_past(1) || (out_of_time && out_of_time());
    };
    const Catalog& catalog = session.source().catalog();
    SolutionReader reader(session.source(), options.wanted());
    TimedReader timed(reader, is_late);
    session.read(timed);
    const ReadSolutions read = std::move(reader).result();
    const bool has_summary = read.boxes.size() > 0 && !timed.was_late && !session.partial() &&
                             session.header().model.ends_with(".mzn");
    if (has_summary) {
        options.constants = stored_constants(session.info().summary);
    }
    SolutionSpace space = describe_solutions(read, catalog, options);
    const std::string lack = lack_of(session, read, timed.was_late);
    space.is_all = lack.empty();
    if (!space.is_all) {
        space.notes.insert(space.notes.begin(), lack + ", so this covers only the solutions seen.");
    }
    if (has_summary) {
        note_missing(session.info().summary, catalog, options, space);
    }
    const std::uint64_t asked =
        arguments.count("limit").value_or(reply.is_json() && !reply.is_for_page() ? 0 : text_limit);
    const std::size_t limit = asked == 0 ? SIZE_MAX : asked;
    const auto picture = [&, &given = call.arguments] {
        return exports::solutions_svg(space, catalog, variable_names_in(given.text("axes")));
    };
    if (reply.is_json()) {
        reply.object().add(json::solutions_of(space, catalog, limit));
        if (reply.is_for_page()) {
            constexpr std::size_t page_width = 100;
            reply.object().add({{"picture", json::known(space.count > 0, picture())},
                                {"text", terminal::render_solutions(space, catalog, limit,
                                                                    {.width = page_width})}});
        }
    } else {
        reply.write(reply.format() == "svg"
                        ? picture()
                        : terminal::render_solutions(space, catalog, limit, reply.style()));
    }
}

} // namespace

Tool solutions_tool() {
    const auto figure = [](std::string name, std::string help) {
        return Parameter{std::move(name), Parameter::Type::number, "X", std::move(help)};
    };
    return {
        .name = "solutions",
        .group = Group::reasons,
        .title = "Show what the solutions have in common, and their clusters",
        .parameters =
            {Parameter::text("vars", "NAMES", "Look only at these variables and arrays"),
             Parameter::choice("method", cluster_method_names,
                               "How to cluster (default: exact, the connected regions)"),
             Parameter::text("rating", "VAR",
                             "The variable that rates a solution; higher is better"),
             Parameter::text("cost", "VAR", "The variable that holds a solution's cost"),
             figure("tolerance",
                    "An interchange may add this to the cost, or lower the rating to this"),
             figure("threshold", "An interchange may harm solutions that are worse than this"),
             Parameter::text("axes", "X,Y", "The variables of the picture"),
             Parameter::count("limit", "N", "Show N clusters (default 10; with --json, or 0, all)"),
             Parameter::count(
                 "time-limit", "MS",
                 "Give the result so far after this long (default 60000; 0 is no limit)")},
        .run = run_solutions,
        .result = Tool::Result::own,
        .example = "all.cptrace --format svg -o islands.svg",
        .details = "Record the trace with -a, at the full level.",
        .listed = "clusters",
        .pictures = {"svg"}};
}

} // namespace cptrace::tools
