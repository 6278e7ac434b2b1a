#include <cptrace/tracer/platform/system.hpp>

#include <cptrace/tracer/platform/process.hpp>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

#include <fstream>

namespace cptrace::platform {

std::filesystem::path own_program() {
    std::error_code unknown;
    return std::filesystem::read_symlink("/proc/self/exe", unknown);
}

ParentProcess parent_process() {
    const std::filesystem::path folder = "/proc/" + std::to_string(::getppid());
    std::error_code unknown;
    ParentProcess parent{std::filesystem::read_symlink(folder / "exe", unknown)};
    std::ifstream arguments(folder / "cmdline");
    for (std::string argument; std::getline(arguments, argument, '\0');) {
        parent.command.push_back(argument);
    }
    return parent;
}

void lower_thread_priority(int niceness) {
    (void)::setpriority(PRIO_PROCESS, ::gettid(), niceness);
}

int open_stream_socket(int family) {
    return ::socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0);
}

bool open_socket_pair(std::array<int, 2>& ends) {
    return ::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) == 0;
}

bool open_pipe(std::array<int, 2>& ends) {
    return ::pipe2(ends.data(), O_CLOEXEC) == 0;
}

void* reserve_memory(std::size_t bytes) {
    void* const memory = ::mmap(nullptr, bytes, PROT_READ | PROT_WRITE,
                                MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED) { // NOLINT(performance-no-int-to-ptr)
        return nullptr;
    }
    (void)::madvise(memory, bytes, MADV_HUGEPAGE);
    return memory;
}

void release_memory(void* start, std::size_t bytes) {
    (void)::madvise(start, bytes, MADV_DONTNEED);
}

void open_in_browser(const std::string& address) {
    Process({"setsid", "--fork", "xdg-open", address}, {}).wait();
}

} // namespace cptrace::platform
