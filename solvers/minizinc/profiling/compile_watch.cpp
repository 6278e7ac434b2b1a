#include <cptrace/solvers/minizinc/profiling/compile_watch.hpp>

#include <cptrace/solvers/minizinc/profiling/compile_timing.hpp>
#include <cptrace/tracer/platform/ticker.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <sstream>

namespace cptrace::flatzinc {
namespace {

constexpr std::size_t most_lines_kept = 2000;
constexpr std::size_t most_lines_examined = 5;
constexpr std::string_view sizes_mark = "%cptrace-sizes ";

} // namespace

CompileWatch::CompileWatch(ModelFiles& files, Toolchain toolchain, const std::atomic<bool>* stop)
    : files_(files), toolchain_(std::move(toolchain)), stop_(stop), items_(files.sources()) {
    if (files.are_all_read() && !marks_.texts().empty()) {
        marked_ = files.with_texts(marks_.texts(), folder_);
    }
}

void CompileWatch::charge_current() {
    const Clock::time_point now = Clock::now();
    if (current_ != nullptr) {
        seconds_[{current_->file, current_->first_line}] +=
            std::chrono::duration<double>(now - charged_to_).count();
    }
    charged_to_ = now;
}

void CompileWatch::hear(std::string& messages) {
    charge_current();
    for (const ModelItem* const item : marks_.take_from(messages)) {
        current_ = item;
        has_begun_ = true;
    }
    if (on_progress) {
        on_progress();
    }
}

void CompileWatch::end(std::string& output, ModelFiles& compiled) {
    charge_current();
    current_ = nullptr;
    has_ended_ = true;
    const std::vector<LineTime> times = take_line_times(output);
    if (!times.empty()) {
        seconds_.clear();
    }
    for (const ModelItem& item : items_.items()) {
        if (item.kind <= ModelItem::Kind::goal) {
            seconds_.try_emplace({item.file, item.first_line}, 0);
        }
    }
    const std::vector<std::string>& paths = compiled.paths();
    for (const LineTime& time : times) {
        const std::size_t file = std::ranges::find(paths, time.file) - paths.begin();
        if (file < paths.size()) {
            const std::span<const ModelItem> items = items_.on_line(file, time.line);
            seconds_[{file, items.empty() ? time.line : items.front().first_line}] += time.seconds;
        }
    }
}

std::string CompileWatch::doing() const {
    if (current_ != nullptr) {
        return fmt::format("compiling {}:{}", items_.files()[current_->file].name, current_->line);
    }
    return has_ended_   ? "finding each constraint's source"
           : has_begun_ ? "rewriting and optimising the constraints"
           : marked_    ? "reading the model and computing its declarations"
                        : "compiling";
}

std::string CompileWatch::interruption() {
    const CompileProfile so_far = profile();
    std::string text =
        fmt::format("After {:.1f} s, MiniZinc was {}.",
                    std::chrono::duration<double>(Clock::now() - start_).count(), doing());
    if (!so_far.lines.empty() && so_far.lines[0].seconds >= CompileProfile::slow_seconds) {
        const CompiledLine& top = so_far.lines[0];
        const bool is_current =
            current_ != nullptr && number(top.file) == current_->file && top.line == current_->line;
        text += fmt::format(
            " {:.1f} s had gone to {}.{}{}", top.seconds,
            is_current ? "that line"
                       : fmt::format("{}:{}", items_.files()[number(top.file)].name, top.line),
            top.advice.empty() ? "" : "\nTry: ", top.advice);
    }
    return text;
}

const LoopAdviser& CompileWatch::adviser() {
    return adviser_ ? *adviser_ : adviser_.emplace(items_);
}

std::uint64_t CompileWatch::loop_instances(const ModelItem& item) {
    using namespace std::chrono_literals;
    const auto [known, is_new] = instances_.try_emplace(&item, 0);
    const std::vector<std::string> sizes = is_new && (stop_ == nullptr || !*stop_)
                                               ? adviser().range_sizes(item)
                                               : std::vector<std::string>();
    if (sizes.empty()) {
        return known->second;
    }
    // The constraints of the first file come first, so the model's own are never compiled.
    std::vector<std::string> arguments{
        "--compile", "--no-output-ozn", "--fzn", "/dev/null",
        folder_.write("sizes.mzn",
                      fmt::format("constraint trace_stdout(\"{}\" ++ join(\" \", [show({})]));\n"
                                  "constraint assert(false, \"answered\");\n",
                                  sizes_mark, fmt::join(sizes, "), show(")))};
    arguments.insert(arguments.end(), files_.arguments().begin(), files_.arguments().end());
    std::atomic<bool> late = false;
    const Ticker timer(10ms, 10ms,
                       [&](double seconds) { late = seconds > 2 || (stop_ != nullptr && *stop_); });
    const std::string said = MiniZinc(toolchain_, folder_, &late).run("sizes", arguments).output;
    const std::size_t at = said.find(sizes_mark);
    std::istringstream numbers(at == std::string::npos ? "" : said.substr(at + sizes_mark.size()));
    std::uint64_t product = 1;
    for (std::size_t i = 0; i < sizes.size(); ++i) {
        std::uint64_t size = 0;
        if (!(numbers >> size) || __builtin_mul_overflow(product, size, &product)) {
            return 0;
        }
    }
    return known->second = product;
}

Goal CompileWatch::goal() const {
    for (const ModelItem& item : items_.items()) {
        const TokenText text = items_.text(item.file);
        const std::size_t at = text.find(item.whole, {"minimize", "maximize"});
        if (item.kind == ModelItem::Kind::goal && at < item.whole.end) {
            return text.word(at) == "minimize" ? Goal::minimize : Goal::maximize;
        }
    }
    return Goal::satisfy;
}

CompiledLine CompileWatch::describe_line(Place place, double seconds, bool examined) {
    const auto file_id = [](std::size_t file) { return static_cast<FileId>(file); };
    const std::span<const ModelItem> items = items_.on_line(place.first, place.second);
    CompiledLine line{file_id(place.first), items.empty() ? place.second : items.front().line,
                      items.empty() ? place.second : items.back().last_line, seconds};
    for (const ModelItem& item : examined ? items : std::span<const ModelItem>()) {
        if (const std::optional<LoopAdvice> advice =
                line.advice.empty() ? adviser().advise(item) : std::nullopt) {
            line.advice = advice->text;
            line.advice_file = file_id(advice->file);
            line.advice_line = advice->line;
        }
    }
    if (examined && items.size() == 1) {
        line.loop_instances = loop_instances(items.front());
    }
    return line;
}

CompileProfile CompileWatch::profile() {
    std::vector<std::pair<Place, double>> ranked(seconds_.begin(), seconds_.end());
    std::ranges::stable_sort(ranked, std::greater(), &std::pair<Place, double>::second);
    ranked.resize(std::min(ranked.size(), most_lines_kept));
    CompileProfile result{.minizinc_seconds =
                              std::chrono::duration<double>(charged_to_ - start_).count(),
                          .finished = has_ended_};
    for (const auto& [place, seconds] : ranked) {
        const bool examined = result.lines.size() < most_lines_examined &&
                              seconds >= CompileProfile::slow_seconds &&
                              10 * seconds >= result.minizinc_seconds;
        result.lines.push_back(describe_line(place, seconds, examined));
    }
    return result;
}

} // namespace cptrace::flatzinc
