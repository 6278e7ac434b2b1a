// Turns the ids of a JSON Lines trace, which are any numbers or strings, into catalog positions.
#pragma once

#include <cptrace/tracer/records/objects.hpp>

#include <unordered_map>

namespace cptrace::jsonl {

/// All functions throw BadRecord.
class Declarations {
public:
    [[nodiscard]] const Catalog& catalog() const { return catalog_; }
    /// The entries since the last call.
    [[nodiscard]] Catalog take_new();

    /// Declares the id with the object's members, unless it is known. Returns its position.
    std::uint64_t declare(records::List list, const records::Json& id, const records::Json& object);
    /// A variable or a constraint that is not known is declared, with its id for a name.
    [[nodiscard]] std::uint64_t position(records::List list, const records::Json& id);
    [[nodiscard]] bool knows(records::List list, const records::Json& id) const;

private:
    /// Puts positions for the ids that an object names.
    void resolve(records::List list, records::Json& object);
    std::uint64_t add_frame(const records::Fields& place);

    Catalog catalog_;
    std::array<std::size_t, records::all_lists.size()> taken_{};
    std::array<std::unordered_map<std::string, std::uint64_t>, records::all_lists.size()>
        positions_;
    std::unordered_map<std::string, FileId> files_by_name_;
};

} // namespace cptrace::jsonl
