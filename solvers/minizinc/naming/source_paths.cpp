#include <cptrace/solvers/minizinc/naming/source_paths.hpp>

#include <cptrace/solvers/flatzinc/model.hpp>

#include <algorithm>
#include <charconv>

namespace cptrace::flatzinc {
namespace {

constexpr std::size_t longest_generator = 200;

/// Reads `|1|2|3|4|` at the front of `text`, and returns its length, or 0.
std::size_t read_place(std::string_view text, std::array<std::uint32_t, 4>& place) {
    const char* at = text.data();
    const char* const end = at + text.size();
    for (std::uint32_t& part : place) {
        const auto result = std::from_chars(at + 1, end, part);
        at = result.ptr;
        if (result.ec != std::errc() || at == end || *at != '|') {
            return 0;
        }
    }
    return static_cast<std::size_t>(at + 1 - text.data());
}

bool is_continuation(char c) {
    return (static_cast<unsigned char>(c) & 0xC0U) == 0x80;
}

bool is_word_part(char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

/// The place of a loop index is that of its name or, where MiniZinc has rewritten the loop, that of
/// its range. Gives the text from the range on, or none if this is neither.
std::string_view range_in(std::string_view text, std::string_view index) {
    const std::size_t in = text.find(" in ");
    const std::string_view names = text.substr(0, in);
    if (!text.starts_with(index) ||
        (text.size() > index.size() && is_word_part(text[index.size()]))) {
        return text;
    }
    const bool only_names = std::ranges::all_of(
        names, [](char c) { return is_word_part(c) || c == ',' || c == ' ' || c == '\''; });
    return in != std::string_view::npos && only_names &&
                   names.find(" where ") == std::string_view::npos
               ? text.substr(in + 4)
               : std::string_view();
}

Frame frame_for(std::string_view what) {
    const std::string_view tag = what.substr(0, what.find_first_of("|="));
    const std::string_view rest = what.substr(std::min(tag.size() + 1, what.size()));
    Frame frame;
    if (what.substr(tag.size()).starts_with('=')) {
        frame = {.kind = FrameKind::loop_index, .name = unescape(tag), .value = unescape(rest)};
    } else if (tag == "ca") {
        // An instance of a polymorphic function is named like `\6@alldifferent`.
        frame = {.kind = FrameKind::call, .name = unescape(rest.substr(rest.find('@') + 1))};
    } else if (tag == "bin" || tag == "un") {
        frame = {.kind = FrameKind::operation, .name = unescape(rest)};
        std::erase(frame.name, '\'');
    } else if (tag == "id" || tag == "vd") {
        frame = {.kind = FrameKind::declaration, .name = unescape(rest)};
    }
    return frame;
}

} // namespace

std::optional<PathStep> take_step(std::string_view& path) {
    PathStep step;
    // A file's name may hold the separators too, so a step is known by its four numbers.
    for (auto bar = path.find('|'); bar != std::string_view::npos; bar = path.find('|', bar + 1)) {
        if (const std::size_t length = read_place(path.substr(bar), step.place)) {
            const std::size_t end = std::min(path.find(';', bar + length), path.size());
            step.file = path.substr(0, bar);
            // MiniZinc 2.9 leaves an empty step before some of those that it rewrites.
            step.file.remove_prefix(std::min(step.file.find_first_not_of(';'), step.file.size()));
            step.what = path.substr(bar + length, end - bar - length);
            step.text = path.substr(0, end + 1);
            path.remove_prefix(step.text.size());
            return step;
        }
    }
    return std::nullopt;
}

SourcePaths::SourcePaths(Catalog& catalog, ModelFiles& files, const ModelFacts& facts)
    : catalog_(catalog), files_(files), facts_(facts) {}

FrameId SourcePaths::add(std::string_view path) {
    FrameId frame = FrameId::none;
    std::size_t shared = 0;
    for (; shared < latest_.size() && path.starts_with(latest_[shared].step); ++shared) {
        path.remove_prefix(latest_[shared].step.size());
        frame = latest_[shared].id;
    }
    latest_.resize(shared);
    while (const auto step = take_step(path)) {
        frame = add_step(frame, *step);
        latest_.push_back({step->text, frame});
    }
    return frame;
}

FrameId SourcePaths::add_step(FrameId parent, const PathStep& step) {
    // A comprehension has the span of the call around it, and says nothing more.
    if (step.file.empty() || step.place[0] == 0 || (step.what == "ac" && parent != FrameId::none)) {
        return parent;
    }
    const FileId file = add_file(step.file);
    const bool library = catalog_.find(file)->library;
    if (library && !step.what.starts_with("ca|") &&
        (step.what.starts_with("bin|") || step.what.find('=') == std::string_view::npos)) {
        return parent;
    }
    FrameId& id = child_of(parent, step.text);
    if (id == FrameId::none) {
        id = static_cast<FrameId>(catalog_.frames.size());
        Frame frame = frame_for(step.what);
        frame.parent = parent;
        frame.span = {file, step.place[0], step.place[1], step.place[2], step.place[3]};
        if (frame.kind == FrameKind::loop_index && !library && !facts_.enumerations.empty()) {
            frame.value = loop_value(frame);
        }
        frame.value = with_user_names(frame.value);
        frame.name = with_user_names(frame.name);
        catalog_.frames.push_back(std::move(frame));
    }
    return id;
}

FrameId& SourcePaths::child_of(FrameId parent, std::string_view step) {
    if (parent != FrameId::none) {
        first_children_.resize(catalog_.frames.size());
        Child& first = first_children_[number(parent)];
        if (first.id == FrameId::none || first.step == step) {
            first.step = step;
            return first.id;
        }
    }
    return later_children_.try_emplace({parent, step}, FrameId::none).first->second;
}

FileId SourcePaths::add_file(std::string_view reported) {
    const auto [entry, added] = file_ids_.try_emplace(reported);
    if (added) {
        const SourceFile& file = files_.find(unescape(reported));
        const auto [known, is_new] =
            known_files_.try_emplace(&file, static_cast<FileId>(catalog_.files.size()));
        if (is_new) {
            catalog_.files.push_back(file);
        }
        entry->second = known->second;
    }
    return entry->second;
}

std::string SourcePaths::with_user_names(std::string_view value) const {
    std::string result;
    while (!value.empty()) {
        const auto length =
            std::find_if_not(value.begin(), value.end(), is_word_part) - value.begin();
        const std::string_view word = value.substr(0, std::max<std::size_t>(length, 1));
        if (is_generated(word)) {
            const auto named = identifier_names_.find(word);
            result += named != identifier_names_.end() ? named->second : "…";
        } else {
            result += word;
        }
        value.remove_prefix(word.size());
    }
    return result;
}

/// MiniZinc gives an index as a number. It is an enum's member if the generator, read from the
/// source, ranges over something that the enum types.
std::string SourcePaths::loop_value(const Frame& index) {
    std::int64_t integer = 0;
    const std::string& value = index.value;
    if (std::from_chars(value.data(), value.data() + value.size(), integer).ptr !=
        value.data() + value.size()) {
        return value;
    }
    const SourceSpan& span = index.span;
    const auto [known, added] =
        loop_enumerations_.try_emplace({span.file, span.line, span.column, index.name});
    if (added) {
        const std::string from_span =
            text({span.file, span.line, span.column, span.line + 1, UINT32_MAX}, longest_generator);
        known->second = enumeration_of(range_in(from_span, index.name));
    }
    return facts_.value_text(known->second, integer);
}

EnumerationId SourcePaths::enumeration_of(std::string_view range) const {
    const auto take_name = [&range] {
        const std::size_t length =
            range.starts_with('\'')
                ? std::min(range.find('\'', 1), range.size() - 1) + 1
                : std::find_if_not(range.begin(), range.end(), is_word_part) - range.begin();
        const std::string_view name = range.substr(0, length);
        range.remove_prefix(length);
        return name;
    };
    range.remove_prefix(std::min(range.find_first_not_of("{[ "), range.size()));
    const std::string_view name = take_name();
    if (const auto* declaration = facts_.find(name)) {
        return declaration->enumeration;
    }
    if (name.starts_with("index_set") && range.starts_with('(')) {
        // `index_set(x)`, or `index_set_2of3(x)`.
        const std::size_t digit = name.find_first_of("123456");
        const std::size_t dimension = digit == std::string_view::npos ? 0 : name[digit] - '1';
        range.remove_prefix(1);
        const auto* array = facts_.find(take_name());
        return array != nullptr && range.starts_with(')') && dimension < array->index_sets.size()
                   ? array->index_sets[dimension].enumeration
                   : EnumerationId::none;
    }
    for (std::uint32_t id = 0; id < facts_.enumerations.size(); ++id) {
        if (std::ranges::count(facts_.enumerations[id].members, name) > 0) {
            return EnumerationId{id};
        }
    }
    return EnumerationId::none;
}

std::size_t SourcePaths::offset(FileId file, std::uint32_t line, std::uint32_t column) {
    const std::string& text = catalog_.find(file)->text;
    std::vector<std::size_t>& starts = line_starts_[file];
    if (starts.empty()) {
        starts.push_back(0);
        for (auto at = text.find('\n'); at != std::string::npos; at = text.find('\n', at + 1)) {
            starts.push_back(at + 1);
        }
    }
    if (line == 0 || line > starts.size()) {
        return text.size();
    }
    std::size_t at = starts[line - 1];
    for (; column > 1 && at < text.size() && text[at] != '\n'; --column) {
        for (++at; at < text.size() && is_continuation(text[at]);) {
            ++at;
        }
    }
    return at;
}

std::string SourcePaths::text(const SourceSpan& span, std::size_t most) {
    const std::string& source = catalog_.find(span.file)->text;
    const std::size_t end =
        offset(span.file, span.end_line, std::min(span.end_column, UINT32_MAX - 1) + 1);
    std::string text;
    for (std::size_t at = offset(span.file, span.line, span.column); at < end; ++at) {
        const char c = source[at];
        if (text.size() >= most && !is_continuation(c)) {
            return text + "…";
        }
        if (c == '%') {
            at = std::min(source.find('\n', at), end) - 1;
        } else if (std::isspace(static_cast<unsigned char>(c)) == 0) {
            text += c;
        } else if (!text.empty() && text.back() != ' ') {
            text += ' ';
        }
    }
    return text;
}

} // namespace cptrace::flatzinc
