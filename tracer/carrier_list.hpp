// The carriers: how each is named, recognised, opened and created.
#pragma once

#include <cptrace/tracer/carriers.hpp>

namespace cptrace {

/// A trace that is being opened, of which only the first bytes have been looked at.
struct OpeningTrace {
    std::filesystem::path path;
    /// What to call it in a message.
    std::string name;
    /// At its start.
    std::unique_ptr<std::istream> stream;
    std::string first_bytes;
    /// The temporary folder that holds it, if it is a copy of a pipe.
    std::shared_ptr<const TemporaryFolder> owner;
    /// As for open_trace, or empty.
    std::filesystem::path paths_file;

    static constexpr std::size_t bytes_looked_at = 16;
    static constexpr const char* copy_name = "trace";

    /// Copies what is left of a stream to `copy_name` in a new folder.
    [[nodiscard]] static std::shared_ptr<const TemporaryFolder> copy_of(std::istream& stream);

    /// The first character of a text in any encoding, past its mark and any blanks. It is 0 if
    /// `first_bytes` has none.
    [[nodiscard]] char first_character() const;
};

struct CarrierEntry {
    Carrier carrier;
    /// As `convert --to` takes it.
    std::string name;
    /// In lower case, with their dots. The usual one is first.
    std::vector<std::string> extensions;
    bool is_text = false;
    /// Gives null if the content is another carrier's. Throws Error if it is its own, but faulty.
    std::unique_ptr<Source> (*open)(OpeningTrace&);
    std::unique_ptr<Sink> (*create)(const std::filesystem::path&, const SinkOptions&);
};

/// In the order in which they are offered a trace to open. The last takes any.
[[nodiscard]] const std::vector<CarrierEntry>& all_carriers();

[[nodiscard]] const CarrierEntry& entry_of(Carrier carrier);

/// The usual extension of each, with commas between them.
[[nodiscard]] std::string trace_extensions();

} // namespace cptrace
