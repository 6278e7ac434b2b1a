#include <cptrace/tracer/jsonl/declarations.hpp>

#include <cptrace/tracer/jsonl/format.hpp>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <utility>

namespace cptrace::jsonl {

using namespace records;

namespace {

std::string key_of(List list, const Json& id) {
    return id.is_string() ? id.get<std::string>()
                          : std::to_string(to_integer(id, entry_keys.at(number(list))));
}

template <class T>
std::vector<T> tail(const std::vector<T>& entries, std::size_t& taken) {
    const auto first = static_cast<std::ptrdiff_t>(std::exchange(taken, entries.size()));
    return {entries.begin() + first, entries.end()};
}

} // namespace

Catalog Declarations::take_new() {
    return {tail(catalog_.files, taken_[0]), tail(catalog_.frames, taken_[1]),
            tail(catalog_.enumerations, taken_[2]), tail(catalog_.variables, taken_[3]),
            tail(catalog_.constraints, taken_[4])};
}

bool Declarations::knows(List list, const Json& id) const {
    return positions_.at(number(list)).contains(key_of(list, id));
}

std::uint64_t Declarations::declare(List list, const Json& id, const Json& object) {
    if (knows(list, id)) {
        return position(list, id);
    }
    Json entry = object;
    const char* const name = list == List::constraints ? "text" : "name";
    // An id that is not kept as the position is kept as the name.
    if (id != size_of(catalog_, list) && list != List::frames &&
        Fields(entry, "an entry").find(name) == nullptr) {
        entry[name] = id.is_string()
                          ? id
                          : Json(fmt::format("{} {}", entry_keys.at(number(list)), json_text(id)));
    }
    resolve(list, entry);
    const std::uint64_t position = size_of(catalog_, list);
    read_entry(Fields(entry, "an entry"), list, catalog_);
    positions_.at(number(list)).emplace(key_of(list, id), position);
    if (list == List::files) {
        files_by_name_.emplace(catalog_.files.back().name, static_cast<FileId>(position));
    }
    return position;
}

std::uint64_t Declarations::position(List list, const Json& id) {
    const auto& positions = positions_.at(number(list));
    if (const auto found = positions.find(key_of(list, id)); found != positions.end()) {
        return found->second;
    }
    if (list != List::variables && list != List::constraints) {
        throw BadRecord(fmt::format("the {} {} is not declared on an earlier line",
                                    entry_keys.at(number(list)), json_text(id)));
    }
    return declare(list, id, Json::object());
}

void Declarations::resolve(List list, Json& object) {
    const Fields fields(object, "an entry");
    for (const auto& [key, target] :
         {std::pair("file_id", List::files), std::pair("frame_id", List::frames),
          std::pair(list == List::frames ? "parent" : "enumeration_id",
                    list == List::frames ? List::frames : List::enumerations)}) {
        if (const Json* id = fields.find(key)) {
            object[key] = position(target, *id);
        }
    }
    if (list == List::constraints && !fields.list("scope").empty()) {
        for (Json& variable : object["scope"]) {
            variable = position(List::variables, variable);
        }
    }
    if (list >= List::variables && fields.find("line") != nullptr &&
        fields.find("frame_id") == nullptr) {
        const std::uint64_t frame = add_frame(fields);
        object["frame_id"] = frame;
    }
}

std::uint64_t Declarations::add_frame(const Fields& place) {
    const std::string name = place.find("file") != nullptr ? place.text("file") : "model";
    const auto line = static_cast<std::uint32_t>(place.count("line", UINT32_MAX));
    const auto [file, added] =
        files_by_name_.emplace(name, static_cast<FileId>(catalog_.files.size()));
    if (added) {
        catalog_.files.push_back({name});
    }
    catalog_.frames.push_back({.span = {file->second, line, 1, line, 1}});
    return catalog_.frames.size() - 1;
}

} // namespace cptrace::jsonl
