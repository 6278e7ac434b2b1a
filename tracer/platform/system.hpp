// The calls that only Linux has. A port to another system replaces system.cpp.
#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <vector>

namespace cptrace::platform {

/// The file of the running program, or empty if it cannot be told.
[[nodiscard]] std::filesystem::path own_program();

/// Either part is empty if it cannot be told.
struct ParentProcess {
    std::filesystem::path program;
    std::vector<std::string> command;
};

[[nodiscard]] ParentProcess parent_process();

/// Lowers the priority of the calling thread alone. `niceness` is from 0 to 19.
void lower_thread_priority(int niceness);

// These make descriptors that a child process does not inherit. On failure they set errno, and
// return -1 or false.
[[nodiscard]] int open_stream_socket(int family);
[[nodiscard]] bool open_socket_pair(std::array<int, 2>& ends);
[[nodiscard]] bool open_pipe(std::array<int, 2>& ends);

/// Address space that takes memory only where it is used. Null on failure. `munmap` frees it.
[[nodiscard]] void* reserve_memory(std::size_t bytes);

/// Gives the memory of a part of that space back. Its content is lost.
void release_memory(void* start, std::size_t bytes);

/// Starts a browser that outlives this program. Throws std::system_error.
void open_in_browser(const std::string& address);

} // namespace cptrace::platform
