#include <cptrace/tracer/platform/process.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/system.hpp>

#include <fmt/format.h>

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <thread>

namespace cptrace {
namespace {

/// A child's descriptors by number: the standard streams, the channel and the lifeline.
using ChildDescriptors = std::array<Descriptor, Process::channel_number + 2>;

/// Runs in the child, which shares the parent's memory, and returns only on failure.
void become(char* const* arguments, const ChildDescriptors& descriptors,
            const Process::Options& options) {
    if (!options.folder.empty() && ::chdir(options.folder.c_str()) != 0) {
        return;
    }
    if (options.own_group) {
        ::setpgid(0, 0);
    }
    if (const int lifeline = descriptors.back().number(); lifeline >= 0) {
        platform::kill_when_pipe_closes(lifeline, options.own_group ? -::getpid() : ::getpid());
    }
    for (std::size_t number = 0; number < descriptors.size(); ++number) {
        const int given = descriptors[number].number();
        if (given >= 0 && ::dup2(given, static_cast<int>(number)) < 0) {
            return;
        }
    }
    ::execvp(arguments[0], arguments);
}

/// Gives the child's id, and sets `error` if it could not start. posix_spawn would not do: it lets
/// the child run before it is tied, and a kill at that moment would leave it behind.
[[gnu::noinline]] pid_t spawn(char* const* arguments, const ChildDescriptors& descriptors,
                              const Process::Options& options, volatile int& error) {
    // NOLINTBEGIN(*vfork,*Vfork): the child makes only system calls.
    const pid_t id = ::vfork();
    if (id == 0) {
        become(arguments, descriptors, options);
        error = errno;
        ::_exit(127);
    }
    // NOLINTEND(*vfork,*Vfork)
    if (id < 0) {
        error = errno;
    }
    return id;
}

} // namespace

Descriptor Descriptor::create(const std::filesystem::path& path) {
    const int number = ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (number < 0) {
        throw Error(fmt::format("{}: cannot write: {}", path.string(), std::strerror(errno)));
    }
    return Descriptor(number);
}

void Descriptor::make_pipe(Descriptor& read_end, Descriptor& write_end) {
    std::array<int, 2> ends{};
    if (!platform::open_pipe(ends)) {
        throw Error(fmt::format("cannot make a pipe: {}", std::strerror(errno)));
    }
    read_end.reset(ends[0]);
    write_end.reset(ends[1]);
}

void Descriptor::reset(int number) {
    if (number_ >= 0) {
        ::close(number_);
    }
    number_ = number;
}

Process::Process(std::vector<std::string> command, const Options& options) {
    Descriptor lifeline_end;
    if (options.tied) {
        Descriptor::make_pipe(lifeline_end, lifeline_);
    }
    const Descriptor nothing(::open("/dev/null", O_RDWR | O_CLOEXEC));
    const auto stream = [&](int given) { return given >= 0 ? given : nothing.number(); };
    const std::array given{stream(options.input), stream(options.output), stream(options.error),
                           options.channel, lifeline_end.number()};
    // The copies lie above the numbers that the child moves them to, so none is overwritten.
    ChildDescriptors descriptors;
    for (std::size_t i = 0; i < given.size(); ++i) {
        descriptors.at(i).reset(
            ::fcntl(given.at(i), F_DUPFD_CLOEXEC, static_cast<int>(given.size())));
        if (descriptors.at(i).number() < 0 && given.at(i) >= 0) {
            throw std::system_error(errno, std::generic_category());
        }
    }

    std::vector<char*> arguments{command.at(0).data()};
    for (std::size_t i = 1; i < command.size(); ++i) {
        arguments.push_back(command[i].data());
    }
    arguments.push_back(nullptr);
    volatile int error = 0;
    id_ = spawn(arguments.data(), descriptors, options, error);
    if (error != 0) {
        if (id_ > 0) {
            wait();
        }
        throw std::system_error(error, std::generic_category());
    }
}

Process::~Process() {
    if (id_ > 0) {
        ::kill(id_, SIGKILL);
        wait();
    }
}

int Process::wait(const std::atomic<bool>* stop) {
    int status = 0;
    while (true) {
        const pid_t ended = ::waitpid(id_, &status, stop != nullptr ? WNOHANG : 0);
        if (ended > 0 || (ended < 0 && errno != EINTR)) {
            break;
        }
        if (stop != nullptr && *stop) {
            ::kill(id_, SIGKILL);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    id_ = -1;
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

bool Process::has_ended() const {
    siginfo_t info{};
    return id_ <= 0 ||
           ::waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
           info.si_pid != 0;
}

void Process::signal_group(int signal) const {
    if (id_ > 0) {
        ::kill(-id_, signal);
    }
}

std::string killing_of(int exit_code) {
    const int signal = exit_code - 128;
    return signal > 0 && signal < NSIG
               ? fmt::format("was killed by signal {} ({})", signal, ::strsignal(signal))
               : "";
}

} // namespace cptrace
