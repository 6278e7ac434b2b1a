#include <cptrace/tracer/salvage.hpp>

#include <cptrace/tracer/platform/replacement.hpp>

#include <fmt/format.h>

namespace cptrace {
namespace {

void throw_if_kept(Sink& sink, std::string_view cause) {
    if (const std::string kept = sink.keep_unfinished(); !kept.empty()) {
        throw Error(fmt::format("{}. What was recorded until then is in {}. Every command reads "
                                "it, and `cptrace recover` makes a whole trace of it.",
                                cause, kept));
    }
}

} // namespace

void salvage_and_rethrow(Sink& sink) {
    try {
        throw;
    } catch (const WriteError& fault) {
        throw_if_kept(sink, fault.what());
        throw;
    } catch (const std::bad_alloc&) {
        throw_if_kept(sink, "out of memory");
        throw;
    } catch (const std::system_error& fault) {
        throw_if_kept(sink, fmt::format("out of memory or threads ({})", fault.what()));
        throw;
    }
}

} // namespace cptrace
