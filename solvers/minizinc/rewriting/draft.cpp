#include <cptrace/solvers/minizinc/rewriting/draft.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/loading_steps.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

std::vector<SourceFile> texts_for(const ModelRequest& request) {
    std::vector<SourceFile> files = read_sources(request);
    for (SourceFile& file : files) {
        if (extension_of(file.name) == ".fzn") {
            throw Error(file.name + ": this needs the model's own text, as a .mzn file");
        }
        if (const auto text = request.replaced.find(file.name); text != request.replaced.end()) {
            file.text = text->second;
        }
        if (file.text.size() > ModelItems::max_bytes) {
            throw Error(file.name + ": is over 16 MiB, which is the limit for editing a model");
        }
    }
    return files;
}

} // namespace

ModelSource::ModelSource(const ModelRequest& request)
    : ModelItems(texts_for(request)), request_(validated(request)),
      variables_(declared_variables(*this)) {}

const DeclaredVariable* ModelSource::variable(std::string_view name) const {
    const auto found = std::ranges::find(variables_, without_quotes(name), [](const auto& each) {
        return without_quotes(each.name);
    });
    return found == variables_.end() ? nullptr : &*found;
}

bool ModelSource::has_word(std::string_view word) const {
    return std::ranges::any_of(items(), [&](const ModelItem& item) {
        const TokenText own = text(item.file);
        for (std::size_t at = item.whole.first; at < item.whole.end; ++at) {
            if (own.word(at) == word) {
                return true;
            }
        }
        return false;
    });
}

std::pair<std::string, std::string> ModelSource::objective() const {
    for (const ModelItem& item : items()) {
        const TokenText own = text(item.file);
        const std::size_t at = own.find(item.whole, {"minimize", "maximize"});
        if (item.kind == ModelItem::Kind::goal && at < item.whole.end) {
            return {own.whole_text({at + 1, item.whole.end}),
                    own.word(at) == "minimize" ? "<" : ">"};
        }
    }
    return {};
}

Stretch bytes_of(const ModelItems& model, std::size_t file, Tokens part) {
    const char* const start = model.files()[file].text.data();
    const std::string_view last = model.text(file).word(part.end - 1);
    return {file, static_cast<std::size_t>(model.text(file).word(part.first).data() - start),
            static_cast<std::size_t>(last.data() - start) + last.size()};
}

Draft::Draft(const ModelSource& source) : source_(source) {
    for (const SourceFile& file : source.files()) {
        texts_.emplace_back(file.text);
    }
}

void Draft::wrap(std::size_t file, Tokens part, std::string before, std::string after) {
    texts_[file].wrap(bytes_of(source_, file, part), std::move(before), std::move(after));
}

void Draft::replace(std::size_t file, Tokens part, std::string text) {
    texts_[file].blank(bytes_of(source_, file, part));
    wrap(file, part, std::move(text), "");
}

void Draft::drop(const ModelItem& item) {
    const bool is_closed = source_.text(item.file).word(item.whole.end) == ";";
    replace(item.file, {item.whole.first, item.whole.end + (is_closed ? 1 : 0)}, "");
}

void Draft::put_before(const ModelItem& item, std::string items) {
    wrap(item.file, item.whole, std::move(items), "");
}

void Draft::drop_output() {
    for (const ModelItem& item : source_.items()) {
        if (source_.text(item.file).word(item.whole.first) == "output") {
            drop(item);
        }
    }
}

void Draft::print_as_data() {
    prints_data_ = true;
    drop_output();
    // Without this, one that has been assigned its values would not be printed.
    for (const DeclaredVariable& variable : source_.variables()) {
        if (!variable.is_defined) {
            wrap(variable.item->file, variable.item->whole, "", " :: add_to_output");
        }
    }
    for (const ModelItem& item : source_.items()) {
        const TokenText text = source_.text(item.file);
        for (std::size_t at = item.whole.first;
             item.kind == ModelItem::Kind::declaration && at < item.whole.end;
             at = text.after(at)) {
            if (text.word(at) == "::" &&
                text.is(at + 1, {"add_to_output", "no_output", "output"})) {
                replace(item.file, {at, at + 2}, "");
            }
        }
    }
}

void Draft::drop_goal(bool constraints_too) {
    drop_output();
    for (const ModelItem& item : source_.items()) {
        if (item.kind == ModelItem::Kind::goal ||
            (constraints_too && item.kind == ModelItem::Kind::constraint)) {
            drop(item);
        }
    }
}

ModelRequest Draft::request() const {
    ModelRequest request = source_.request();
    for (std::size_t file = 0; file < texts_.size(); ++file) {
        request.replaced[source_.files()[file].name] = texts_[file].result();
    }
    std::string& main = request.replaced[source_.name()];
    // The last item needs no semicolon of its own.
    const std::vector<SourceToken> tokens = source_tokens(main);
    const bool is_open = !tokens.empty() && tokens.back().text != ";";
    main += (is_open ? "\n;" : "\n") + appendix_;
    if (prints_data_) {
        request.flags.insert(request.flags.end(), {"--output-mode", "dzn"});
    }
    return request;
}

std::string tracing(std::string_view text) {
    return fmt::format(R"(trace("\n{}" ++ {} ++ "\n", true))", probe_mark, text);
}

std::vector<std::string> split_at(std::string_view text, char separator) {
    std::vector<std::string> pieces;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(separator, start), text.size());
        pieces.emplace_back(text.substr(start, end - start));
        start = end + 1;
    }
    return pieces;
}

std::vector<std::string> traced_lines(std::string_view said) {
    std::vector<std::string> lines = split_at(said, '\n');
    std::erase_if(lines, [](const std::string& line) { return !line.starts_with(probe_mark); });
    for (std::string& line : lines) {
        line.erase(0, probe_mark.size());
    }
    return lines;
}

MiniZinc::Result compile_for_traces(const ModelRequest& request, const Toolchain& toolchain,
                                    const std::atomic<bool>* stop) {
    TemporaryFolder folder;
    const ModelFiles files(request, folder);
    std::vector<std::string> arguments = files.arguments();
    arguments.insert(arguments.end(), {"--compile", "--no-output-ozn", "--fzn", "/dev/null"});
    MiniZinc::Result result = MiniZinc(toolchain, folder, stop).run("traces", arguments);
    result.errors = files.with_real_names(std::move(result.errors));
    return result;
}

} // namespace cptrace::flatzinc
