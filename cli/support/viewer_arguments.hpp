// The options of the commands that serve the viewer.
#pragma once

#include <cptrace/cli/support/command_line.hpp>
#include <cptrace/viewers/server/viewer.hpp>

namespace cptrace::cli {

inline constexpr const char* no_data_help =
    "Leave the data files, the solution and the single constraints out of the report";

struct ViewerArguments {
    std::string bind = "127.0.0.1";
    std::optional<std::uint64_t> port;
    bool no_open = false;

    /// The option for the address is named after that for the port: `--view-port`, `--view-bind`.
    void add_to(Command& command, const std::string& port_option);

    /// Throws Error if the port cannot be had.
    [[nodiscard]] std::unique_ptr<server::Viewer>
    serve(server::ApiOptions options, const tools::Toolbox& toolbox, Console& console) const;

    /// Starts a browser there, unless `no_open` says not to.
    void open(const server::Viewer& viewer, Console& console) const;
};

/// Throws Error unless it is a port.
[[nodiscard]] std::uint16_t checked_port(std::uint64_t port);

/// Returns once the flag is set.
void wait_for(const std::atomic<bool>& stop);

} // namespace cptrace::cli
