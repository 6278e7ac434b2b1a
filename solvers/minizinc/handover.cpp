#include <cptrace/solvers/minizinc/handover.hpp>

#include <cptrace/schema/error.hpp>
#include <cptrace/solvers/minizinc/model_files.hpp>
#include <cptrace/tracer/platform/processor_time.hpp>
#include <cptrace/tracer/platform/system.hpp>

#include <fmt/format.h>

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <utility>

namespace cptrace::flatzinc {
namespace {

constexpr int milliseconds_between_looks = 20;
using Block = std::array<char, 65536>;

/// Empty at the end of the input.
std::string read_some(const Descriptor& descriptor) {
    Block block;
    ssize_t got = 0;
    do {
        got = ::read(descriptor.number(), block.data(), block.size());
    } while (got < 0 && errno == EINTR);
    return {block.data(), static_cast<std::size_t>(std::max<ssize_t>(got, 0))};
}

/// It outlasts the folder. On failure it gives -1, and sets errno.
int open_nameless_file(const std::filesystem::path& folder) {
    const std::filesystem::path path = folder / "handover.err";
    const int descriptor = ::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (descriptor >= 0) {
        ::unlink(path.c_str());
    }
    return descriptor;
}

} // namespace

Handover::Handover(const MiniZinc& minizinc, const std::vector<std::string>& model_arguments) {
    // With -a it prints each solution that it is sent.
    std::vector<std::string> arguments{"-a"};
    arguments.insert(arguments.end(), model_arguments.begin(), model_arguments.end());
    start(minizinc, std::move(arguments), false);
}

Handover::Handover(const Toolchain& toolchain, std::string_view output_model)
    : output_model_text(output_model) {
    TemporaryFolder& folder = own_folder_.emplace();
    start(MiniZinc(toolchain, folder, nullptr),
          {"--ozn-file", folder.write("output.ozn", output_model)}, true);
}

void Handover::start(const MiniZinc& minizinc, std::vector<std::string> arguments,
                     bool reads_input) {
    errors_.reset(open_nameless_file(minizinc.folder().path()));
    std::array<int, 2> ends{};
    if (errors_.number() < 0 || !platform::open_socket_pair(ends)) {
        throw Error(fmt::format("cannot connect to MiniZinc: {}", std::strerror(errno)));
    }
    channel_.reset(ends[0]);
    const Descriptor channel(ends[1]);
    Descriptor output;
    Descriptor::make_pipe(output_, output);

    // In a group of its own, so that it is still there to print the best solution after Ctrl-C.
    process_ = minizinc.start(std::move(arguments), {.input = reads_input ? channel.number() : -1,
                                                     .output = output.number(),
                                                     .error = errors_.number(),
                                                     .channel = channel.number(),
                                                     .own_group = true});
}

Handover::~Handover() {
    // Killing MiniZinc now would leave the relay an orphan.
    if (relaying_) {
        end_solutions();
        output_.reset();
        process_->wait();
    }
}

int Handover::wait() {
    relaying_ = false;
    return process_->wait();
}

std::optional<std::filesystem::path> Handover::await_flatzinc(const MiniZinc& minizinc) {
    return await_flatzinc(minizinc, [] {});
}

std::optional<std::filesystem::path>
Handover::await_flatzinc(const MiniZinc& minizinc, const std::function<void()>& on_waiting) {
    std::array<pollfd, 2> inputs{{{channel_.number(), POLLIN, 0}, {output_.number(), POLLIN, 0}}};
    std::string path;
    while (!path.ends_with('\0')) {
        on_waiting();
        if (minizinc.stopped()) {
            return std::nullopt;
        }
        if (::poll(inputs.data(), inputs.size(), milliseconds_between_looks) <= 0) {
            continue;
        }
        // The output comes first, so that all of it has been read by the time of the handover.
        const bool on_output = inputs[1].revents != 0;
        const std::string more = read_some(on_output ? output_ : channel_);
        if (more.empty()) {
            return std::nullopt;
        }
        (on_output ? early_output_ : path) += more;
    }
    relaying_ = true;
    path.pop_back();
    return path;
}

bool Handover::await_early_output(const std::atomic<bool>* stop) {
    // MiniZinc prints a solver's comment at once, unless it was told to leave comments out.
    constexpr std::string_view comment = "% cptrace has the model\n";
    constexpr int most_looks = 10'000 / milliseconds_between_looks;
    send(comment);
    pollfd output{output_.number(), POLLIN, 0};
    for (int looks = 0; looks < most_looks && (stop == nullptr || !*stop);) {
        if (::poll(&output, 1, milliseconds_between_looks) <= 0) {
            ++looks;
            continue;
        }
        const std::string more = read_some(output_);
        early_output_ += more;
        if (early_output_.ends_with(comment)) {
            early_output_.resize(early_output_.size() - comment.size());
            return true;
        }
        if (more.empty()) {
            break;
        }
    }
    return false;
}

double Handover::processor_seconds() const {
    return processor_seconds_of(process_->id());
}

void Handover::send(std::string_view text) {
    while (!text.empty()) {
        const ssize_t sent = ::send(channel_.number(), text.data(), text.size(), MSG_NOSIGNAL);
        if (sent >= 0) {
            text.remove_prefix(static_cast<std::size_t>(sent));
        } else if (errno != EINTR) {
            return;
        }
    }
}

void Handover::end_solutions() {
    ::shutdown(channel_.number(), SHUT_WR);
}

std::string Handover::read_output() {
    return early_output_.empty() ? read_some(output_) : std::exchange(early_output_, {});
}

std::string Handover::take_messages() {
    std::string messages;
    Block block;
    for (ssize_t got = 0; (got = ::pread(errors_.number(), block.data(), block.size(),
                                         static_cast<off_t>(errors_taken_))) > 0;) {
        messages.append(block.data(), static_cast<std::size_t>(got));
        errors_taken_ += static_cast<std::size_t>(got);
    }
    return without_folder(std::move(messages), copies_);
}

} // namespace cptrace::flatzinc
