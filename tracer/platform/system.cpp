#include <cptrace/tracer/platform/system.hpp>

#include <cptrace/tracer/platform/process.hpp>
#include <cptrace/tracer/platform/processor_time.hpp>

#include <fcntl.h>
#include <link.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <termios.h>
#include <ucontext.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>
#include <limits>
#include <sstream>

namespace cptrace::platform {
namespace {

/// A lock on one byte, far past the end of any file.
struct flock claim_of(short type) {
    struct flock claim {};
    claim.l_type = type;
    claim.l_whence = SEEK_SET;
    claim.l_start = std::numeric_limits<off_t>::max() / 2;
    claim.l_len = 1;
    return claim;
}

struct CodeSearch {
    std::vector<std::string_view> names;
    std::vector<CodeRange> found;
};

int note_code(dl_phdr_info* library, std::size_t /*size*/, void* data) {
    CodeSearch& search = *static_cast<CodeSearch*>(data);
    const std::string_view path = library->dlpi_name;
    const std::string_view file = path.substr(path.rfind('/') + 1);
    if (std::ranges::none_of(search.names, [&](std::string_view name) {
            return !name.empty() && file.starts_with(name);
        })) {
        return 0;
    }
    for (std::size_t i = 0; i < library->dlpi_phnum; ++i) {
        if (const auto& segment = library->dlpi_phdr[i]; (segment.p_flags & PF_X) != 0) {
            search.found.push_back({library->dlpi_addr + segment.p_vaddr, segment.p_memsz});
        }
    }
    return 0;
}

} // namespace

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

double processor_seconds_with_children(int process) {
    const std::string id = std::to_string(process);
    std::string status;
    std::getline(std::ifstream("/proc/" + id + "/stat"), status);
    // The times of the children that it has waited for are the 14th and 15th fields after its name.
    std::istringstream fields(status.substr(status.rfind(')') + 1));
    std::string skipped;
    for (int field = 0; field < 13; ++field) {
        fields >> skipped;
    }
    std::array<double, 2> ticks{};
    fields >> ticks[0] >> ticks[1];
    double seconds = processor_seconds_of(process) +
                     (ticks[0] + ticks[1]) / static_cast<double>(::sysconf(_SC_CLK_TCK));
    std::ifstream children("/proc/" + id + "/task/" + id + "/children");
    for (int child = 0; children >> child;) {
        seconds += processor_seconds_with_children(child);
    }
    return seconds;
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

bool open_terminal(std::array<int, 2>& ends) {
    constexpr int flags = O_RDWR | O_NOCTTY | O_CLOEXEC;
    std::array<char, 64> name{};
    const int reading = ::posix_openpt(flags);
    const bool is_ready = reading >= 0 && ::grantpt(reading) == 0 && ::unlockpt(reading) == 0 &&
                          ::ptsname_r(reading, name.data(), name.size()) == 0;
    const int writing = is_ready ? ::open(name.data(), flags) : -1;
    if (termios modes{}; writing >= 0 && ::tcgetattr(writing, &modes) == 0) {
        ::cfmakeraw(&modes);
        ::tcsetattr(writing, TCSANOW, &modes);
    } else if (writing < 0 && reading >= 0) {
        ::close(reading);
    }
    ends = {reading, writing};
    return writing >= 0;
}

int accept_from(int listener) {
    return ::accept4(listener, nullptr, nullptr, SOCK_CLOEXEC);
}

void claim_file(int descriptor) {
    struct flock claim = claim_of(F_WRLCK);
    (void)::fcntl(descriptor, F_OFD_SETLK, &claim);
}

bool is_claimed(int descriptor) {
    struct flock claim = claim_of(F_RDLCK);
    return ::fcntl(descriptor, F_OFD_GETLK, &claim) == 0 && claim.l_type != F_UNLCK;
}

// PR_SET_PDEATHSIG would not do: it fires when the thread that started the child ends.
void kill_when_pipe_closes(int read_end, int owner) {
    (void)::fcntl(read_end, F_SETOWN, owner);
    (void)::fcntl(read_end, F_SETSIG, SIGKILL);
    (void)::fcntl(read_end, F_SETFL, O_ASYNC);
}

std::vector<CodeRange> runtime_code(std::string_view also) {
    CodeSearch search{
        {"libc.so", "libc-", "ld-", "libpthread", "libgcc_s", "libstdc++", "libc++", also}};
    ::dl_iterate_phdr(note_code, &search);
    return std::move(search.found);
}

std::uintptr_t interrupted_address([[maybe_unused]] const void* context) {
#if defined(__x86_64__)
    return static_cast<std::uintptr_t>(
        static_cast<const ucontext_t*>(context)->uc_mcontext.gregs[REG_RIP]);
#elif defined(__aarch64__)
    return static_cast<const ucontext_t*>(context)->uc_mcontext.pc;
#else
    return 0;
#endif
}

std::uint64_t address_space_left() {
    std::uint64_t left = UINT64_MAX;
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
        if (rlimit limit{}; ::getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
            std::uint64_t pages = 0;
            std::ifstream("/proc/self/statm") >> pages;
            const std::uint64_t used = pages * static_cast<std::uint64_t>(::getpagesize());
            left = std::min<std::uint64_t>(left, limit.rlim_cur > used ? limit.rlim_cur - used : 0);
        }
    }
    return left;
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
