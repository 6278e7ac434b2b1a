#include <cptrace/workflows/conflict/conflict.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/schema/numbers.hpp>
#include <cptrace/workflows/conflict/edited_model.hpp>
#include <cptrace/workflows/conflict/explanation.hpp>
#include <cptrace/workflows/solving/trace_folder.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {
namespace {

/// The model with its assumptions, each on a line of its own after the end of the main file.
class Assumed {
public:
    explicit Assumed(const ConflictRequest& request)
        : model(request.model), texts(request.assumed) {
        if (texts.empty() && request.better_than.empty()) {
            return;
        }
        const flatzinc::ModelSource source(request.model);
        file_ = source.name();
        if (!request.better_than.empty()) {
            const auto [objective, better] = source.objective();
            if (objective.empty() || !number_in<double>(request.better_than)) {
                throw Error(objective.empty()
                                ? "--better-than: " + file_ + " has no objective"
                                : "--better-than: " + request.better_than + " is no number");
            }
            const bool is_plain = objective.find_first_of("<>=\\") == std::string::npos &&
                                  !objective.starts_with("let");
            texts.push_back(fmt::format("{} {} {}", is_plain ? objective : "(" + objective + ")",
                                        better, request.better_than));
        }
        flatzinc::Draft draft(source);
        first_line_ = 1 + std::ranges::count(draft.request().replaced[file_], '\n');
        for (std::string& text : texts) {
            const std::vector<flatzinc::SourceToken> tokens = flatzinc::source_tokens(text);
            const flatzinc::TokenText words(tokens);
            const std::vector<flatzinc::Tokens> items = words.split({0, tokens.size()}, {";"});
            if (items.size() != 1) {
                throw Error("--assume takes one expression, such as 'x[2] = 3'");
            }
            text = words.whole_text(items[0]);
            draft.append("constraint " + text + ";");
        }
        model = draft.request();
    }

    [[nodiscard]] Members among(const std::vector<ModelPiece>& items) const {
        Members own = first_positions(items.size());
        std::erase_if(own, [&](std::size_t at) {
            return items[at].file != file_ || items[at].line < first_line_;
        });
        return own;
    }

    /// With the option in place of a line that the user's file does not have.
    [[nodiscard]] std::string reworded(const std::string& message) const {
        for (std::size_t at = 0; at < texts.size(); ++at) {
            const std::string place = fmt::format("{}:{}:", file_, first_line_ + at);
            if (message.starts_with(place)) {
                const std::size_t cause = message.find_first_not_of("0123456789: ", place.size());
                return fmt::format("--assume '{}': {}", texts[at],
                                   message.substr(cause, message.find('\n') - cause));
            }
        }
        return message;
    }

    flatzinc::ModelRequest model;
    std::vector<std::string> texts;

private:
    std::string file_;
    std::size_t first_line_ = 0;
};

ModelConflict conflict_with(const ConflictRequest& request, const Assumed& assumed) {
    const auto start = std::chrono::steady_clock::now();
    const auto time_left = [&] {
        return request.options.time_limit - (std::chrono::steady_clock::now() - start);
    };
    const std::atomic<bool> never = false;
    const std::atomic<bool>& stop = request.stop != nullptr ? *request.stop : never;
    EditedModel model(assumed.model, *request.backend, request.toolchain, stop);
    prepare_trace_folder(model.traces = request.traces);
    const Members assumptions = assumed.among(model.items());
    const Members hard =
        without(hard_items(model.items(), request.hard, request.soft), assumptions);
    ConflictOptions options = request.options;
    options.hard = united(hard, assumptions);
    options.stopped = [&stop] { return stop.load(); };
    ModelConflict result{find_conflict(model, options), model.name()};
    result.hard_count = hard.size();
    result.assumptions = assumed.texts;
    if (const std::optional<ModelPiece>& variable = result.confirmation.beyond_range) {
        result.causes.push_back(
            {"integer-range", *variable,
             fmt::format("{} {} a value beyond the range of {}.", variable->text,
                         result.verdict == Verdict::satisfiable ? "needs" : "may need",
                         request.backend->title)});
    }
    const Members members = members_among(result, model.items());
    if (!assumptions.empty() && result.verdict == Verdict::satisfiable) {
        result.solution = model.solution({first_positions(model.items().size())}, time_left());
    } else if (!assumptions.empty() && result.verdict == Verdict::unsatisfiable) {
        ++result.solves;
        result.needs_no_assumption =
            model.solve({united(members, hard)}, time_left() / 4) == Verdict::unsatisfiable;
    }
    if (result.verdict == Verdict::unsatisfiable && members.size() + assumptions.size() > 0 &&
        options.in_detail && time_left().count() > 0 && !stop) {
        const auto milliseconds = static_cast<std::uint64_t>(time_left().count() * 1000);
        explain_conflict({.model = model.request_for({united(members, options.hard)}),
                          .backend = request.backend,
                          .toolchain = request.toolchain,
                          .time_limit = std::max<std::uint64_t>(milliseconds, 1),
                          .checks = options.checks,
                          .stop = request.stop},
                         result);
    }
    return result;
}

} // namespace

ModelConflict find_conflict(const ConflictRequest& request) {
    const Assumed assumed(request);
    try {
        return conflict_with(request, assumed);
    } catch (const Error& error) {
        if (const std::string message = assumed.reworded(error.what()); message != error.what()) {
            throw Error(message);
        }
        throw;
    }
}

} // namespace cptrace
