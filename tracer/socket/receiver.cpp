#include <cptrace/tracer/socket/receiver.hpp>

#include <cptrace/tracer/binary/frames.hpp>
#include <cptrace/tracer/binary/reader.hpp>
#include <cptrace/tracer/binary/writer.hpp>
#include <cptrace/tracer/carriers.hpp>
#include <cptrace/tracer/copy.hpp>
#include <cptrace/tracer/cpprofiler/assembler.hpp>
#include <cptrace/tracer/platform/output_file.hpp>
#include <cptrace/tracer/platform/temporary_folder.hpp>
#include <cptrace/tracer/reading/peeked_stream.hpp>
#include <cptrace/tracer/salvage.hpp>
#include <cptrace/tracer/socket/protocol.hpp>

#include <fmt/format.h>

#include <sstream>
#include <utility>

namespace cptrace::socket {

/// A run is written as a binary trace while it comes. Another carrier is made from that at the end.
class Receiver::Run {
public:
    Run(Receiver& receiver, std::shared_ptr<SolverControl> control = nullptr)
        : receiver_(receiver), options_(receiver.options_), run_{.path = receiver.next_path(),
                                                                 .control = std::move(control)} {
        run_.growing = run_.path;
        if (carrier_of(run_.path).value_or(Carrier::binary) != Carrier::binary) {
            const auto folder = std::make_shared<TemporaryFolder>();
            run_.growing = folder->path() / run_.path.filename().replace_extension(".cptrace");
            run_.owner = folder;
        }
        file_.emplace(run_.growing, true);
    }

    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;

    /// A run that the disk or the memory has cut short is saved as far as it came.
    ~Run() {
        try {
            if (begun_ && !finished_) {
                finish("the rest could not be saved");
            }
        } catch (const std::exception& fault) {
            options_.on_fault(fault.what());
        }
    }

    /// The first bytes must hold the whole header.
    void write(std::string_view bytes) {
        file_.value().write(bytes);
        if (!std::exchange(begun_, true)) {
            options_.on_begin(run_);
        }
    }

    [[nodiscard]] std::unique_ptr<Sink> make_sink() {
        return std::make_unique<binary::Writer>(
            binary::Writer::Output([this](std::string_view bytes) { write(bytes); }));
    }

    void finish(const std::string& damage) {
        finished_ = true;
        file_.value().commit();
        if (run_.owner) {
            convert();
        }
        options_.on_end(run_, damage);
    }

private:
    void convert() {
        // Another program may have taken the name while the run came in.
        if (!is_free_name(run_.path)) {
            run_.path = receiver_.next_path();
        }
        const std::unique_ptr<Sink> sink = create_trace(run_.path);
        try {
            // Flushing bounds what a full disk can take back.
            copy_trace(*open_trace(run_.growing), *sink,
                       [&](EventNumber /*events*/) { sink->flush(); });
        } catch (const std::exception&) {
            salvage_and_rethrow(*sink);
        }
    }

    Receiver& receiver_;
    const ReceiverOptions& options_;
    ReceivedRun run_;
    std::optional<OutputFile> file_;
    bool begun_ = false;
    bool finished_ = false;
};

/// The tree that one or more of CP-Profiler's connections feed. It ends with the last of them.
struct Receiver::Execution {
    Execution(Receiver& receiver, const cpprofiler::Message& first)
        : run(receiver), header(cpprofiler::header_for(first)),
          assembler(buffer, receiver.options_.names) {
        sink->begin(header);
    }

    /// With no message, it ends the tree.
    void add(std::optional<cpprofiler::Message> message) {
        const std::lock_guard lock(mutex);
        const bool at_end = !message;
        if (message) {
            assembler.add(std::move(*message));
        }
        do {
            if (buffer.full()) {
                sink->write(buffer.take());
            }
        } while (assembler.add_held(at_end));
    }

    void flush() {
        const std::lock_guard lock(mutex);
        sink->write(buffer.take());
        sink->flush();
    }

    std::mutex mutex;
    Run run;
    Header header;
    std::unique_ptr<Sink> sink = run.make_sink();
    EventBuffer buffer;
    cpprofiler::Assembler assembler;
    /// These two are guarded by `executions_mutex_`.
    unsigned connections = 0;
    std::string damage;
};

std::filesystem::path Receiver::next_path() {
    const std::lock_guard lock(mutex_);
    std::filesystem::path path;
    do {
        path = ++runs_ == 1 ? options_.output : numbered_name(options_.output, runs_);
    } while (!is_free_name(path));
    return path;
}

void Receiver::receive(Connection& connection, const std::string& peer) try {
    auto stream = std::make_unique<std::istream>(&connection);
    std::string opening = peek_opening(stream, 5);
    if (binary::magic.starts_with(opening) && !opening.empty()) {
        opening = peek_opening(stream, binary::preamble_size);
        receive_binary(connection, std::move(stream),
                       opening.size() > driven_byte && opening[driven_byte] == 1);
    } else if (cpprofiler::opens_stream(opening)) {
        receive_messages(connection, *stream);
    } else if (!opening.empty()) {
        connection.trust();
        receive_text(connection, open_text_trace(std::move(stream), "the stream"));
    } else {
        throw Error("the connection ended with nothing sent, so no trace was saved");
    }
} catch (const std::exception& fault) {
    options_.on_fault(fmt::format("{}: {}", peer, fault.what()));
}

/// The frames are saved as they are, once their checksums hold.
void Receiver::receive_binary(Connection& connection, std::unique_ptr<std::istream> stream,
                              bool driven) {
    std::string bytes = peek_opening(stream, binary::preamble_size);
    binary::FrameReader frames(std::move(stream));
    bytes[driven_byte] = 0;
    const auto control = std::make_shared<SolverControl>(
        [&connection](const std::string& line) { connection.send_line(line); });
    const std::unique_ptr<SolverControl, void (*)(SolverControl*)> ending(
        control.get(), [](SolverControl* ended) { ended->end(); });
    if (driven) {
        for (const std::string& line : options_.filter.lines()) {
            connection.send_line(line);
        }
        connection.send_line(options_.paused ? "step start\nstart" : "start");
    }
    binary::FrameType type = frames.next();
    bytes += binary::encode_frame(type, frames.payload());
    const binary::Reader checked(std::make_unique<std::istringstream>(bytes), "the stream");
    connection.trust();
    Run run(*this, driven ? control : nullptr);
    run.write(bytes);
    std::string damage;
    try {
        while (type != binary::FrameType::trailer) {
            type = frames.next();
            if (type == report_frame) {
                control->hear(std::string(frames.payload().substr(0, 200)));
            } else {
                run.write(binary::encode_frame(type, frames.payload()));
            }
        }
    } catch (const binary::Malformed& fault) {
        damage = fmt::format("{} at byte {}", fault.what(), frames.frame_offset());
    }
    control->end();
    run.finish(damage);
}

void Receiver::receive_text(Connection& connection, std::unique_ptr<Source> source) {
    Run run(*this);
    const std::unique_ptr<Sink> sink = run.make_sink();
    sink->begin(source->header());
    connection.on_tick = [&sink] { sink->flush(); };
    std::string damage;
    try {
        for (EventBatch batch; source->next(batch);) {
            sink->write(batch);
        }
        damage = source->damage();
    } catch (const Error& fault) {
        damage = fault.what();
    }
    connection.on_tick = nullptr;
    damage.empty() ? sink->end(source->summary().value()) : sink->flush();
    run.finish(damage);
}

void Receiver::receive_messages(Connection& connection, std::istream& stream) {
    std::optional<cpprofiler::Message> message = cpprofiler::read_message(stream);
    connection.trust();
    std::string_view id_text = cpprofiler::after_key(message.value().info, "execution_id");
    const std::int64_t id = cpprofiler::take_integer(id_text).value_or(0);
    std::unique_lock lock(executions_mutex_);
    std::shared_ptr<Execution> execution = id > 0 ? executions_[id].lock() : nullptr;
    executions_[id] = execution =
        execution ? execution : std::make_shared<Execution>(*this, *message);
    ++execution->connections;
    lock.unlock();

    std::string damage;
    connection.on_tick = [&execution] { execution->flush(); };
    try {
        for (; message; message = cpprofiler::read_message(stream)) {
            const bool done = message->kind == cpprofiler::Message::Kind::done;
            execution->add(std::move(message));
            if (done) {
                break;
            }
        }
    } catch (const Error& fault) {
        damage = fault.what();
    }
    connection.on_tick = nullptr;
    lock.lock();
    execution->damage = damage.empty() ? execution->damage : damage;
    if (--execution->connections > 0) {
        return;
    }
    executions_.erase(id);
    lock.unlock();
    execution->add(std::nullopt);
    execution->flush();
    damage = execution->damage.empty() ? execution->assembler.damage() : execution->damage;
    if (damage.empty()) {
        execution->sink->end(execution->assembler.summary(execution->header.ports));
    }
    execution->run.finish(damage);
}

} // namespace cptrace::socket
