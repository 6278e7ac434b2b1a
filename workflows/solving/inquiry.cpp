#include <cptrace/workflows/solving/inquiry.hpp>

#include <cptrace/solvers/flatzinc/parser.hpp>
#include <cptrace/solvers/minizinc/compiler.hpp>
#include <cptrace/solvers/minizinc/solution_printer.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/workflows/checking/second_opinion.hpp>
#include <cptrace/workflows/solving/first_solution.hpp>
#include <cptrace/workflows/solving/trace_folder.hpp>

#include <fmt/format.h>

namespace cptrace {
namespace {

constexpr std::chrono::milliseconds relay_period{10};

InquiryRequest with_own_library(InquiryRequest request) {
    request.toolchain = request.backend->with_library(request.toolchain);
    return request;
}

} // namespace

Inquiry::Inquiry(InquiryRequest request)
    : request_(with_own_library(std::move(request))), source_(request_.model),
      deadline_(request_.time_limit, stop_),
      relay_(relay_period, relay_period, [this](double /*seconds*/) {
          if (request_.stop != nullptr && *request_.stop) {
              stop_ = true;
          }
      }) {
    prepare_trace_folder(request_.traces);
}

const std::vector<flatzinc::VariableShape>& Inquiry::shapes() {
    const std::lock_guard lock(shapes_mutex_);
    if (!shapes_) {
        shapes_ = variable_shapes(source_, request_.toolchain, request_.stop);
    }
    return *shapes_;
}

Inquiry::Duration Inquiry::time_left() const {
    const Duration limit(static_cast<double>(request_.time_limit) / 1000);
    const Duration spent = std::chrono::steady_clock::now() - start_;
    return request_.time_limit == 0 ? unlimited : limit - spent;
}

std::optional<Probe> Inquiry::compile(flatzinc::Draft draft, Duration patience) const {
    if (stop_) {
        return std::nullopt;
    }
    draft.append(marking_items);
    flatzinc::ModelRequest request = draft.request();
    std::atomic<bool> ends = false;
    const Ticker watch(relay_period, relay_period,
                       [&](double seconds) { ends = stop_ || seconds > patience.count(); });
    TemporaryFolder folder;
    const flatzinc::ModelFiles files(request, folder);
    std::string text;
    const flatzinc::MiniZinc::Result result =
        flatzinc::MiniZinc(request_.toolchain, folder, &ends)
            .compile_to_text("probe", files.arguments(), text);
    if (ends) {
        return std::nullopt;
    }
    std::string said = without_copy_warnings(files.with_real_names(result.errors), files);
    if (result.exit_code != 0) {
        throw Error(said);
    }
    return Probe{std::move(request), FlatModel(text, std::move(said))};
}

void Inquiry::require_sound_model() const {
    TemporaryFolder folder;
    flatzinc::ModelFiles files(source_.request(), folder);
    (void)flatzinc::compile(flatzinc::MiniZinc(request_.toolchain, folder, request_.stop), files);
}

flatzinc::Instance Inquiry::instance_of(std::string flatzinc) const {
    flatzinc::Instance instance{.name = source_.name()};
    instance.model = flatzinc::parse(std::move(flatzinc), instance.name + " (its FlatZinc)");
    flatzinc::ModelFiles none;
    instance.description = describe(instance.model, none, {}, {});
    return instance;
}

ProbeAnswer Inquiry::solve(const Probe& probe, Duration patience,
                           const std::vector<FlatModel::Bound>& bounds, bool marks_first) {
    const bool is_traced = !request_.traces.empty();
    if (stop_ || (probe.flat.is_refuted() && !is_traced)) {
        solves_ += probe.flat.is_refuted() ? 1 : 0;
        return {probe.flat.is_refuted() ? Verdict::unsatisfiable : Verdict::unknown};
    }
    const std::uint64_t serial = ++solves_;
    const auto start = std::chrono::steady_clock::now();
    std::string text = probe.flat.text(bounds, marks_first);
    TemporaryFolder folder;
    const flatzinc::Instance instance = is_traced
                                            ? load_compiled(folder.write("probe.fzn", text),
                                                            probe.request, request_.toolchain, true)
                                            : instance_of(std::move(text));
    auto [verdict, output] =
        first_solution(*request_.backend, instance, patience, stop_,
                       is_traced ? create_trace(trace_in(request_.traces, serial)).get() : nullptr);
    if (verdict == Verdict::unsatisfiable && request_.checks) {
        // With no request, it checks this very FlatZinc or nothing.
        const SecondOpinion opinion = ask_second_solver({*request_.backend,
                                                         instance,
                                                         {},
                                                         request_.toolchain,
                                                         {},
                                                         std::chrono::steady_clock::now() - start},
                                                        stop_);
        if (opinion.checked == Checked::refuted) {
            verdict = Verdict::satisfiable;
            output = flatzinc::SolutionWriter(instance.model).text(*opinion.solution);
        }
    }
    if (verdict != Verdict::satisfiable) {
        return {verdict};
    }
    std::vector<std::int64_t> values = probe.flat.take_values(output);
    return {verdict, std::move(values), std::move(output)};
}

flatzinc::SolutionData Inquiry::values_of(const flatzinc::ModelRequest& probed,
                                          const std::string& output) {
    TemporaryFolder folder;
    flatzinc::ModelFiles files(probed, folder);
    const flatzinc::Compiled compiled =
        flatzinc::compile(flatzinc::MiniZinc(request_.toolchain, folder, nullptr), files);
    flatzinc::SolutionPrinter printer(compiled.handover.get(), [](std::string_view /*text*/) {});
    printer.write(output + std::string(flatzinc::solution_separator));
    const flatzinc::SolutionPrinter::Result printed = printer.finish();
    if (printed.failed) {
        throw Error(source_.name() + ": MiniZinc could not print a solution");
    }
    flatzinc::SolutionData values = flatzinc::read_dzn_solution(printed.answer, source_.name());
    std::erase_if(values.variables, [&](const flatzinc::Datum& datum) {
        return source_.variable(datum.name) == nullptr;
    });
    for (flatzinc::Datum& datum : values.variables) {
        datum.line = 0;
        if (datum.lacks_sizes()) {
            datum.axes = shapes()[source_.variable(datum.name) - source_.variables().data()].axes;
        }
    }
    return values;
}

void Inquiry::in_rounds(const std::function<bool(Duration)>& round) const {
    constexpr double growth = 4;
    for (Duration patience(1); !round(patience) && !stop_ && patience < unlimited;) {
        patience *= growth;
    }
}

void Inquiry::close(InquiryResult& result, bool is_whole) const {
    result.model = source_.name();
    result.solves += solves_;
    result.stopped_by = is_whole || !stop_ ? "" : deadline_.passed() ? "time-limit" : "interrupt";
}

FoundSolution found_solution(const flatzinc::SolutionData& values) {
    return {dzn_text(values), json_text(values)};
}

ModelPiece piece_of(const flatzinc::ModelItems& model, const flatzinc::ModelItem& item,
                    std::optional<flatzinc::Tokens> part) {
    const flatzinc::TokenText text = model.text(item.file);
    const flatzinc::Tokens place = part.value_or(item.body);
    const std::string_view label = text.word(item.whole.first + 2);
    const bool is_named = !part && text.word(item.whole.first + 1) == "::" && label.size() > 1 &&
                          label.starts_with('"');
    return {model.files()[item.file].name,
            text.line(place.first),
            part ? text.line(place.first) : item.first_line,
            text.line(place.end - 1),
            is_named ? std::string(label.substr(1, label.size() - 2)) : "",
            text.text(place)};
}

} // namespace cptrace
