// The calls that only Linux has. A port to another system replaces system.cpp.
#pragma once

#include <array>
#include <cstdint>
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

/// The processor time of a process and of its descendants, whether or not they have ended.
[[nodiscard]] double processor_seconds_with_children(int process);

/// Lowers the priority of the calling thread alone. `niceness` is from 0 to 19.
void lower_thread_priority(int niceness);

// These make descriptors that a child process does not inherit. On failure they set errno, and
// return -1 or false.
[[nodiscard]] int open_stream_socket(int family);
[[nodiscard]] bool open_socket_pair(std::array<int, 2>& ends);
[[nodiscard]] bool open_pipe(std::array<int, 2>& ends);
/// Like a pipe, but the writing end is a terminal, which passes on all bytes as they are.
[[nodiscard]] bool open_terminal(std::array<int, 2>& ends);
[[nodiscard]] int accept_from(int listener);

/// Marks a file as claimed until this descriptor, which must be open for writing, is closed. Unlike
/// `flock` on a network file system, the mark never gets in the way of SQLite's own locks.
void claim_file(int descriptor);
[[nodiscard]] bool is_claimed(int descriptor);

/// Has the system kill a process, or the group `-owner`, as soon as the pipe's other end is closed.
/// Some process must keep this end open.
void kill_when_pipe_closes(int read_end, int owner);

struct CodeRange {
    std::uintptr_t start = 0;
    std::uintptr_t size = 0;
};

/// The code of the C and C++ libraries, and of any shared library whose name starts with `also`,
/// unless that is empty.
[[nodiscard]] std::vector<CodeRange> runtime_code(std::string_view also);
/// For a signal handler, given its context: the address that the thread was at, or 0 if unknown.
[[nodiscard]] std::uintptr_t interrupted_address(const void* context);

/// The bytes that the limits on address space and on data still allow, or UINT64_MAX.
[[nodiscard]] std::uint64_t address_space_left();

/// Address space that takes memory only where it is used. Null on failure. `munmap` frees it.
[[nodiscard]] void* reserve_memory(std::size_t bytes);

/// Gives the memory of a part of that space back. Its content is lost.
void release_memory(void* start, std::size_t bytes);

/// Starts a browser that outlives this program. Throws std::system_error.
void open_in_browser(const std::string& address);

} // namespace cptrace::platform
