#include <cptrace/cli/support/viewer_arguments.hpp>

#include <cptrace/cli/support/reporting.hpp>
#include <cptrace/tracer/platform/system.hpp>

#include <fmt/format.h>

namespace cptrace::cli {

void ViewerArguments::add_to(Command& command, const std::string& port_option) {
    command.count(port_option, port, "N", "The viewer's port (default: any free one)");
    command.text(port_option.substr(0, port_option.rfind('-') + 1) + "bind", bind, "ADDRESS",
                 "Serve the viewer here, such as 0.0.0.0 in a container (default 127.0.0.1)");
    command.flag("--no-open", no_open, "Print the viewer's address, and start no browser");
}

std::unique_ptr<server::Viewer> ViewerArguments::serve(server::ApiOptions options,
                                                       const tools::Toolbox& toolbox,
                                                       Console& console) const {
    report_broken_plug_ins(toolbox, console);
    options.toolbox = &toolbox;
    auto viewer = std::make_unique<server::Viewer>(
        http::Endpoint{bind, checked_port(port.value_or(0))}, options);
    if (viewer->has_token()) {
        console.message(fmt::format(
            "cptrace: the viewer listens on {}, beyond this machine, with no encryption. Its "
            "address ends with a secret token: whoever has that can read the trace.",
            bind));
    }
    return viewer;
}

void ViewerArguments::open(const server::Viewer& viewer, Console& console) const try {
    if (!no_open) {
        platform::open_in_browser(viewer.address());
    }
} catch (const std::system_error&) {
    console.message("cptrace: cannot start a browser, so open that address yourself.");
}

std::uint16_t checked_port(std::uint64_t port) {
    if (port > UINT16_MAX) {
        throw Error(fmt::format("{} is past the last port, 65535", port));
    }
    return static_cast<std::uint16_t>(port);
}

void wait_for(const std::atomic<bool>& stop) {
    while (!stop) {
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
}

} // namespace cptrace::cli
