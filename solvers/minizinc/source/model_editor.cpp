#include <cptrace/solvers/minizinc/source/model_editor.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/source/edited_text.hpp>
#include <cptrace/tracer/platform/text_file.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <sstream>

namespace cptrace::flatzinc {
namespace {

constexpr std::string_view instance_mark = "@cptrace ";

std::string instance_key(const LoopInstance& instance) {
    return fmt::format("{} {} {}", instance.constraint, instance.conjunct, instance.indices);
}

/// MiniZinc that works out `instance_key`.
std::string key_expression(std::size_t constraint, std::size_t conjunct,
                           const std::vector<std::string>& indices) {
    std::string text = string_literal(instance_key({constraint, conjunct}));
    for (std::size_t at = 0; at < indices.size(); ++at) {
        text +=
            fmt::format(" ++ {} ++ show({})",
                        string_literal((at == 0 ? "" : ", ") + indices[at] + " = "), indices[at]);
    }
    return text;
}

ModelRequest with_texts(ModelRequest request, const std::vector<SourceFile>& files,
                        const std::vector<EditedText>& texts) {
    for (std::size_t file = 0; file < files.size(); ++file) {
        request.replaced[files[file].name] = texts[file].result();
    }
    return request;
}

std::vector<SourceFile> sources_as_replaced(const ModelRequest& request) {
    std::vector<SourceFile> files = read_sources(request);
    for (SourceFile& file : files) {
        if (const auto text = request.replaced.find(file.name); text != request.replaced.end()) {
            file.text = text->second;
        }
    }
    return files;
}

std::vector<EditedText> texts_of(const std::vector<SourceFile>& files) {
    std::vector<EditedText> texts;
    texts.reserve(files.size());
    for (const SourceFile& file : files) {
        texts.emplace_back(file.text);
    }
    return texts;
}

/// As one step of an `mzn_path`.
std::string path_step(const SourceFile& file, const Stretch& place) {
    const auto column = [&](std::size_t offset) {
        const std::string_view before = std::string_view(file.text).substr(0, offset);
        return 1 + std::ranges::count_if(before.substr(before.rfind('\n') + 1), [](char c) {
                   return (static_cast<unsigned char>(c) & 0xC0U) != 0x80;
               });
    };
    return fmt::format("{}|{}|{}|{}|{}|item;", std::filesystem::absolute(file.name).string(),
                       place.line, column(place.first), place.last_line, column(place.end) - 1);
}

} // namespace

ModelEditor::ModelEditor(ModelRequest request)
    : request_(std::move(request)), files_(sources_as_replaced(request_)),
      outline_(outline_model(files_)) {}

ModelRequest ModelEditor::edited(const Variant& variant, const std::string& preamble) const {
    std::vector<EditedText> texts = texts_of(files_);
    texts[0].wrap({}, preamble, "");
    for (std::size_t at = 0; at < outline_.constraints.size(); ++at) {
        const ConstraintItem& item = outline_.constraints[at];
        EditedText& text = texts[item.whole.file];
        if (!std::binary_search(variant.constraints.begin(), variant.constraints.end(), at)) {
            text.blank(item.whole);
            continue;
        }
        for (std::size_t i = 0; i < item.conjuncts.size() && variant.narrowed.contains(at); ++i) {
            text.wrap(item.conjuncts[i].place,
                      fmt::format("(if cptrace_keeps({}) then (",
                                  key_expression(at, i, item.conjuncts[i].indices)),
                      ") else true endif)");
        }
    }
    if (variant.widened) {
        const NamedItem& named = outline_.named[*variant.widened];
        const Stretch& type = named.type;
        texts[type.file].blank(type);
        texts[type.file].wrap(type, named.wider_type, "");
    }
    return with_texts(request_, files_, texts);
}

ModelRequest ModelEditor::tagged() const {
    std::vector<EditedText> texts = texts_of(files_);
    texts[0].wrap({}, "annotation cptrace_path(string: path); ", "");
    const auto tag = [&](const Stretch& place) {
        texts[place.file].wrap(place, "(",
                               fmt::format(") :: cptrace_path({})",
                                           string_literal(path_step(files_[place.file], place))));
    };
    for (const ConstraintItem& item : outline_.constraints) {
        tag(item.expression);
    }
    std::ranges::for_each(outline_.definitions, tag);
    return with_texts(request_, files_, texts);
}

std::string ModelEditor::first_faulty_item(const Toolchain& toolchain,
                                           const std::atomic<bool>* stop) const {
    const auto compiles_with = [&](std::size_t count) {
        Variant variant{std::vector<std::size_t>(count)};
        std::iota(variant.constraints.begin(), variant.constraints.end(), 0);
        try {
            (void)load_bare(request(variant), toolchain, stop);
            return true;
        } catch (const Error&) {
            return false;
        }
    };
    std::size_t good = 0;
    std::size_t bad = outline_.constraints.size();
    if (bad == 0 || !compiles_with(good)) {
        return {};
    }
    while (bad - good > 1) {
        const std::size_t middle = (good + bad) / 2;
        (compiles_with(middle) ? good : bad) = middle;
    }
    const Stretch& place = outline_.constraints[good].expression;
    return stop != nullptr && *stop ? ""
                                    : fmt::format("{}:{}", files_[place.file].name, place.line);
}

ModelRequest ModelEditor::request(const Variant& variant) const {
    if (variant.narrowed.empty()) {
        return edited(variant, "");
    }
    std::vector<std::string> keys(variant.instances.size());
    std::transform(variant.instances.begin(), variant.instances.end(), keys.begin(), instance_key);
    return edited(variant, membership_test("cptrace_keeps", std::move(keys)));
}

std::vector<LoopInstance> ModelEditor::instances(std::size_t constraint, const Toolchain& toolchain,
                                                 const std::atomic<bool>* stop) const {
    const std::vector<Conjunct>& conjuncts = outline_.constraints[constraint].conjuncts;
    if (extension_of(files_[0].name) == ".fzn" ||
        (conjuncts.size() == 1 && conjuncts[0].indices.empty())) {
        return {};
    }
    const Instance probed =
        load_bare(edited({{constraint}, {constraint}},
                         fmt::format(R"(function bool: cptrace_keeps(string: key) = )"
                                     R"(trace("\n{}" ++ key ++ "\n", false); )",
                                     instance_mark)),
                  toolchain, stop);
    std::vector<LoopInstance> found;
    std::set<std::string> seen;
    std::istringstream lines(probed.messages.front());
    for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with(instance_mark) || !seen.insert(line).second) {
            continue;
        }
        LoopInstance& instance = found.emplace_back();
        std::istringstream fields(line.substr(instance_mark.size()));
        (fields >> instance.constraint >> instance.conjunct).ignore();
        std::getline(fields, instance.indices);
        // A loop over variables shows their identifiers, which differ from one variant to the next.
        if (line.find("X_INTRODUCED") != std::string::npos || instance.constraint != constraint ||
            instance.conjunct >= conjuncts.size()) {
            return {};
        }
    }
    return found;
}

} // namespace cptrace::flatzinc
