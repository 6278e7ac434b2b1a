#include <cptrace/tracer/platform/process.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/tracer/platform/system.hpp>

#include <fmt/format.h>

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <thread>

namespace cptrace {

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
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int stream = 0;
    for (const int given : {options.input, options.output, options.error}) {
        if (given >= 0) {
            posix_spawn_file_actions_adddup2(&actions, given, stream++);
        } else {
            posix_spawn_file_actions_addopen(&actions, stream++, "/dev/null", O_RDWR, 0);
        }
    }
    if (options.channel >= 0) {
        posix_spawn_file_actions_adddup2(&actions, options.channel, channel_number);
    }
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, options.own_group ? POSIX_SPAWN_SETPGROUP : 0);

    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (std::string& argument : command) {
        arguments.push_back(argument.data());
    }
    arguments.push_back(nullptr);
    const int error =
        posix_spawnp(&id_, command.at(0).c_str(), &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0) {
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

} // namespace cptrace
