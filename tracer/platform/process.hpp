// A child process, started without a shell.
#pragma once

#include <sys/types.h>

#include <atomic>
#include <filesystem>
#include <string>
#include <vector>

namespace cptrace {

/// Owns a file descriptor.
class Descriptor {
public:
    Descriptor() = default;
    explicit Descriptor(int number) : number_(number) {}
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { reset(); }

    /// Creates or empties a file. Throws Error.
    static Descriptor create(const std::filesystem::path& path);
    static void make_pipe(Descriptor& read_end, Descriptor& write_end);

    [[nodiscard]] int number() const { return number_; }
    void reset(int number = -1);

private:
    int number_ = -1;
};

class Process {
public:
    static constexpr int channel_number = 3;

    struct Options {
        /// Descriptors for the standard streams. With -1 input is empty, and output is discarded.
        int input = -1;
        int output = -1;
        int error = -1;
        /// A further descriptor, which the child has as `channel_number`, or -1.
        int channel = -1;
        /// Keeps Ctrl-C at the terminal from reaching the child.
        bool own_group = false;
        /// The child, with any group of its own, is killed when this process ends in any way.
        bool tied = false;
        /// The child's current folder, unless it is empty.
        std::filesystem::path folder;
    };

    /// The program is looked for on PATH. Throws std::system_error if it cannot start.
    Process(std::vector<std::string> command, const Options& options);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    /// Kills a child that is still running.
    ~Process();

    /// The exit code, or 128 plus the signal that ended it. Kills the child if `stop` is set.
    int wait(const std::atomic<bool>* stop = nullptr);
    /// Whether `wait` would return at once.
    [[nodiscard]] bool has_ended() const;
    /// For a child with a group of its own, until `wait`: sends a signal to all of that group.
    void signal_group(int signal) const;
    [[nodiscard]] pid_t id() const { return id_; }

private:
    pid_t id_ = -1;
    /// For a tied child: the write end of a pipe whose closing kills it.
    Descriptor lifeline_;
};

/// For a result of `Process::wait`: such as `was killed by signal 9 (Killed)`, or else empty.
[[nodiscard]] std::string killing_of(int exit_code);

} // namespace cptrace
