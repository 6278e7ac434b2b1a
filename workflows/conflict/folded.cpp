#include <cptrace/workflows/conflict/folded.hpp>

#include <cptrace/analyzers/conflict/subsets.hpp>
#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/text_file.hpp>
#include <cptrace/workflows/solving/inquiry.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace cptrace {
namespace {

namespace fs = std::filesystem;

/// A name or a value from a trace goes into a model only if it is a name with indices, or a number.
bool is_plain(const std::string& text) {
    return !text.empty() && std::ranges::all_of(text, [](unsigned char c) {
        return std::isalnum(c) != 0 ||
               std::string_view("_[],.-+").find(static_cast<char>(c)) != std::string_view::npos;
    });
}

/// The files go into one folder. `ids` gets the file of each path.
flatzinc::ModelRequest stored_model(const Header& header, const Catalog& catalog,
                                    TemporaryFolder& folder, std::map<std::string, FileId>& ids) {
    flatzinc::ModelRequest request;
    for (std::size_t at = 0; at < catalog.files.size(); ++at) {
        const SourceFile& file = catalog.files[at];
        if (file.library) {
            continue;
        }
        const fs::path path = folder.write(fs::path(file.name).filename(), file.text);
        if (!ids.emplace(path, static_cast<FileId>(at)).second) {
            throw Error("two files have one name");
        }
        if (file.name == header.model || extension_of(path) == ".dzn" ||
            extension_of(path) == ".json") {
            request.files.push_back(path);
        }
    }
    return request;
}

} // namespace

std::optional<std::vector<SourceSpan>> folded_constraints(const Header& header,
                                                          const Catalog& catalog,
                                                          VariableId variable,
                                                          std::int64_t value) try {
    constexpr std::uint64_t most_milliseconds = 8000;
    const VariableDeclaration& declared = *catalog.find(variable);
    const std::string text = catalog.value_text(variable, value);
    if (declared.introduced || !is_plain(declared.name) || !is_plain(text) ||
        !header.model.ends_with(".mzn")) {
        return std::nullopt;
    }
    TemporaryFolder folder;
    std::map<std::string, FileId> ids;
    const Inquiry inquiry(
        {.model = stored_model(header, catalog, folder, ids), .time_limit = most_milliseconds});
    const flatzinc::ModelSource& source = inquiry.source();
    std::vector<const flatzinc::ModelItem*> items;
    for (const flatzinc::ModelItem& item : source.items()) {
        if (item.kind == flatzinc::ModelItem::Kind::constraint) {
            items.push_back(&item);
        }
    }
    const auto test = [&](const Members& kept) {
        flatzinc::Draft draft(source);
        for (const std::size_t at : without(first_positions(items.size()), kept)) {
            draft.drop(*items[at]);
        }
        draft.append(declared.type == VariableType::set
                         ? fmt::format("constraint {} in {};", text, declared.name)
                         : fmt::format("constraint {} = {};", declared.name, text));
        const std::optional<Probe> probe = inquiry.compile(draft);
        return !probe                     ? Verdict::unknown
               : probe->flat.is_refuted() ? Verdict::unsatisfiable
                                          : Verdict::satisfiable;
    };
    if (test({}) == Verdict::unsatisfiable) {
        return std::vector<SourceSpan>();
    }
    const Members all = first_positions(items.size());
    const Shrunk found =
        test(all) == Verdict::unsatisfiable
            ? shrink({all.rbegin(), all.rend()}, test, [&] { return inquiry.stopped(); })
            : Shrunk{{}, false};
    std::vector<SourceSpan> places;
    for (const std::size_t at : found.members) {
        const flatzinc::ModelItem& item = *items[at];
        places.push_back({ids.at(source.files()[item.file].name), item.line, 1, item.last_line, 1});
    }
    return found.minimal ? std::optional(places) : std::nullopt;
} catch (const std::exception&) {
    // MiniZinc may be missing, or the trace may lack some of the data.
    return std::nullopt;
}

} // namespace cptrace
