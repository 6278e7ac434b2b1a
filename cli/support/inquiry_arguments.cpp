#include <cptrace/cli/support/inquiry_arguments.hpp>

#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/viewers/export/document_page.hpp>
#include <cptrace/viewers/server/report.hpp>
#include <cptrace/workflows/solving/solution_file.hpp>

namespace cptrace::cli {

void InquiryArguments::add_to(Command& command) {
    add_model_to(command);
    add_solver_to(command);
    command.count("--time-limit", time_limit, "MS",
                  "Give the result so far after this long (default 60000; 0 is no limit)");
    command.text("--report", report, "FILE", "Write a page that shows it beside the model's text");
    command.text("--traces", traces, "FOLDER", "Keep a trace of each solve there");
    add_check_to(command);
}

void InquiryArguments::add_format_to(Command& command) {
    command.choice("--format", format, {"text", "gnu", "sarif"},
                   "gnu and sarif are for editors and code review");
}

ConsoleInquiry::ConsoleInquiry(const InquiryArguments& arguments, Console& console)
    : arguments_(arguments),
      console_(console), request_{.model = arguments.with_parameter_files(console).model_request(),
                                  .backend = arguments.script() ? &default_backend()
                                                                : &backend_named(arguments.solver),
                                  .checks = !arguments.no_check,
                                  .traces = arguments.traces,
                                  .stop = &stop_} {
    if (arguments.json && !arguments.format.empty()) {
        throw Error("--json does not go with --format " + arguments.format);
    }
    if (arguments.script() &&
        (!arguments.leaves_solving_to_script() || !arguments.traces.empty())) {
        throw Error(
            "CP-SAT itself solves a script's model here, so leave out --solver and --traces");
    }
    if (!arguments.report.empty()) {
        server::require_place_for_report(arguments.report);
    }
    require_place_for_solution(arguments.solution_file, request_.model.files);
    request_.time_limit = arguments.time_limit.value_or(request_.time_limit);
    request_.on_progress = [&console](const std::string& doing) {
        console.progress(doing + ". Ctrl-C gives the result so far.");
    };
}

ScriptModel* ConsoleInquiry::script(ScriptModel::Choice choice) {
    if (const std::optional<ScriptRequest> asked = arguments_.script(); asked && !script_) {
        script_.emplace(*asked, choice, request_.time_limit, stop_);
        for (const std::string& note : script_->notes()) {
            console_.message("cptrace: " + note);
        }
    }
    return script_ ? &*script_ : nullptr;
}

void ConsoleInquiry::show(const terminal::Document& document, std::string_view title) const {
    if (!arguments_.json && !arguments_.wants_remarks()) {
        console_.print(render_document(document, console_.style()));
    }
    if (!arguments_.report.empty()) {
        write_file(arguments_.report,
                   exports::document_page(
                       document, title, script_ ? script_->files() : read_sources(request_.model)));
    }
}

void ConsoleInquiry::save(const FoundSolution& solution) const {
    if (arguments_.solution_file.empty()) {
        return;
    }
    if (solution.exists()) {
        save_solution(arguments_.solution_file, solution.dzn, solution.json);
    } else {
        console_.message("cptrace: There is no new solution to save, so " +
                         arguments_.solution_file + " was not written.");
    }
}

} // namespace cptrace::cli
