#include <cptrace/solvers/minizinc/source/model_items.hpp>

#include <cptrace/tracer/platform/text_file.hpp>

#include <algorithm>

namespace cptrace::flatzinc {
namespace {

ModelItem read_item(const TokenText& text, std::size_t file, Tokens whole) {
    ModelItem item{ModelItem::Kind::other, file, whole, whole};
    const std::size_t colon = text.find(whole, {":"});
    const bool is_test = text.is(whole.first, {"predicate", "test"});
    const std::size_t name = is_test ? whole.first + 1 : colon + 1;
    if (text.word(whole.first) == "constraint") {
        item.kind = ModelItem::Kind::constraint;
        item.body.first += text.word(whole.first + 1) == "::" ? 3 : 1;
    } else if (text.word(whole.first) == "solve") {
        item.kind = ModelItem::Kind::goal;
    } else if (text.is(whole.first, {"output", "include", "type", "annotation"})) {
        item.kind = ModelItem::Kind::other;
    } else if (name < whole.end && text.word(name + 1) == "(") {
        item.kind = ModelItem::Kind::function;
        item.name = text.word(name);
    } else if (name < whole.end && !is_test && text.word(whole.first) != "function") {
        item.kind = ModelItem::Kind::declaration;
    }
    item.first_line = text.line(whole.first);
    item.line = text.line(std::min(item.body.first, whole.end - 1));
    item.last_line = text.line(whole.end - 1);
    return item;
}

} // namespace

ModelItems::ModelItems(std::vector<SourceFile> files)
    : files_(std::move(files)), tokens_(files_.size()) {
    for (std::size_t file = 0; file < files_.size(); ++file) {
        std::string& own = files_[file].text;
        // A file that a model includes may have any name.
        const std::string extension = extension_of(files_[file].name);
        const bool is_model = extension != ".dzn" && extension != ".json" && extension != ".fzn";
        if (!is_model || own.size() > max_bytes) {
            is_whole_ = is_whole_ && !is_model;
            own = std::string();
        }
        tokens_[file] = source_tokens(own);
        for (const Tokens whole : text(file).split({0, tokens_[file].size()}, {";"})) {
            items_.push_back(read_item(text(file), file, whole));
        }
    }
}

std::span<const ModelItem> ModelItems::on_line(std::size_t file, std::uint32_t line) const {
    const auto start = [](const ModelItem& item) { return std::pair(item.file, item.first_line); };
    const auto first = std::ranges::lower_bound(items_, std::pair(file, line), {}, start);
    const auto end = std::ranges::upper_bound(items_, std::pair(file, line), {}, start);
    if (first == end && first != items_.begin() && (first - 1)->file == file &&
        (first - 1)->last_line >= line) {
        return {first - 1, first};
    }
    return {first, end};
}

} // namespace cptrace::flatzinc
