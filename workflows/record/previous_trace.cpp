#include <cptrace/workflows/record/previous_trace.hpp>

#include <cptrace/tracer/platform/replacement.hpp>

namespace cptrace {

PreviousTrace::PreviousTrace(std::filesystem::path trace) : trace_(std::move(trace)) {
    namespace fs = std::filesystem;
    std::error_code error;
    if (is_free_name(trace_) || !fs::is_regular_file(trace_, error)) {
        return;
    }
    const fs::path file = fs::canonical(trace_, error);
    std::uint64_t number = 0;
    do {
        second_name_ = numbered_name(trace_, ++number);
        fs::create_hard_link(file, second_name_, error);
        // Not every file system has hard links.
        if (error && error != std::errc::file_exists) {
            fs::copy_file(file, second_name_, error);
        }
    } while (error == std::errc::file_exists);
    if (error) {
        fail_to_write(second_name_, error.value());
    }
}

PreviousTrace::~PreviousTrace() {
    if (std::error_code ignored; std::filesystem::equivalent(trace_, second_name_, ignored)) {
        std::filesystem::remove(second_name_, ignored);
    }
}

std::string PreviousTrace::kept_as() const {
    std::error_code absent;
    return std::filesystem::equivalent(trace_, second_name_, absent) ? "" : second_name_.string();
}

} // namespace cptrace
