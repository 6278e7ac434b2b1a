#include <cptrace/solvers/flatzinc/solution_printer.hpp>

#include <cptrace/solvers/flatzinc/model_files.hpp>
#include <cptrace/solvers/flatzinc/solution.hpp>
#include <cptrace/tracer/text_file.hpp>

#include <unistd.h>

#include <array>

namespace cptrace::flatzinc {

SolutionPrinter::SolutionPrinter(const std::string& output_model, const Toolchain& toolchain,
                                 Print print)
    : print_(std::move(print)) {
    if (output_model.empty()) {
        return;
    }
    TemporaryFolder& folder = folder_.emplace();
    Descriptor input;
    Descriptor output;
    Descriptor::make_pipe(input, to_child_);
    Descriptor::make_pipe(from_child_, output);
    const Descriptor errors = Descriptor::create(folder.path() / "errors");
    // In a group of its own, so that it is still there to print the best solution after Ctrl-C.
    child_ = toolchain.start({"--ozn-file", folder.write("output.ozn", output_model)},
                             {input.number(), output.number(), errors.number(), true});
    reader_ = std::thread([this] { read_all(); });
}

SolutionPrinter::~SolutionPrinter() {
    child_.reset();
    if (reader_.joinable()) {
        reader_.join();
    }
}

void SolutionPrinter::write(std::string_view text) {
    if (!folder_) {
        return receive(text);
    }
    while (!text.empty() && to_child_.number() >= 0) {
        const ssize_t written = ::write(to_child_.number(), text.data(), text.size());
        if (written >= 0) {
            text.remove_prefix(static_cast<std::size_t>(written));
        } else if (errno != EINTR) {
            to_child_.reset();
        }
    }
}

SolutionPrinter::Result SolutionPrinter::finish() {
    if (!folder_) {
        return {answer_};
    }
    to_child_.reset();
    reader_.join();
    const bool failed = child_->wait() != 0;
    return {answer_, read_file(folder_->path() / "errors", max_source_bytes), failed};
}

void SolutionPrinter::read_all() {
    std::array<char, 65536> block{};
    while (true) {
        const ssize_t got = ::read(from_child_.number(), block.data(), block.size());
        if (got > 0) {
            receive({block.data(), static_cast<std::size_t>(got)});
        } else if (got == 0 || errno != EINTR) {
            return;
        }
    }
}

void SolutionPrinter::receive(std::string_view text) {
    print_(text);
    // The model's own output may have lines of dashes, but not one that is exactly the separator.
    std::size_t at = unfinished_.size() - std::min(unfinished_.size(), solution_separator.size());
    std::size_t start = 0;
    unfinished_ += text;
    while ((at = unfinished_.find(solution_separator, at)) != std::string::npos) {
        const bool whole_line = at == start || unfinished_[at - 1] == '\n';
        if (whole_line) {
            answer_.assign(unfinished_, start, at - start);
            start = at + solution_separator.size();
        }
        at += solution_separator.size();
    }
    unfinished_.erase(0, start);
}

} // namespace cptrace::flatzinc
