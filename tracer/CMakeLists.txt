# The emitter and the binary carrier: all that a solver needs.
cptrace_layer(tracer
  copy.cpp emitter.cpp index.cpp salvage.cpp source.cpp
  emitting/batch_queue.cpp emitting/sampler.cpp emitting/watchdog.cpp
  platform/interrupts.cpp platform/locations.cpp platform/output_file.cpp platform/process.cpp
  platform/replacement.cpp platform/system.cpp platform/temporary_folder.cpp platform/text_file.cpp
  platform/ticker.cpp
  binary/chunk_decoder.cpp binary/chunk_encoder.cpp binary/compression.cpp
  binary/decode_ahead.cpp binary/frames.cpp binary/messages.cpp binary/reader.cpp
  binary/tree_position.cpp binary/writer.cpp
  driver/driver.cpp driver/filter_sink.cpp driver/solver_control.cpp socket/sender.cpp)
cptrace_one_unit(cptrace_tracer)
target_link_libraries(cptrace_tracer
  PUBLIC cptrace::schema Threads::Threads
  PRIVATE cptrace::wire fmt::fmt PkgConfig::zstd PkgConfig::xxhash)

add_subdirectory(c)

if(CPTRACE_TOOLS)
  cptrace_layer(carriers
    carriers.cpp carrier_list.cpp
    reading/growing_trace.cpp reading/line_reader.cpp reading/peeked_stream.cpp
    reading/translation.cpp
    cpprofiler/assembler.cpp cpprofiler/database_writer.cpp cpprofiler/literals.cpp
    cpprofiler/messages.cpp cpprofiler/names.cpp cpprofiler/path_names.cpp cpprofiler/readers.cpp
    socket/connection.cpp socket/listener.cpp socket/receiver.cpp
    xml/attributes.cpp xml/elements.cpp xml/reader.cpp xml/survey.cpp xml/writer.cpp
    jsonl/declarations.cpp jsonl/reader.cpp jsonl/writer.cpp
    records/event_cells.cpp records/event_record.cpp records/fields.cpp records/objects.cpp
    records/tables.cpp
    sqlite/database.cpp sqlite/parts.cpp sqlite/reader.cpp sqlite/writer.cpp)
  cptrace_one_unit(cptrace_carriers socket/listener.cpp)
  target_include_directories(cptrace_carriers SYSTEM PRIVATE ${Boost_INCLUDE_DIRS})
  target_link_libraries(cptrace_carriers
    PUBLIC cptrace::tracer nlohmann_json::nlohmann_json
    PRIVATE fmt::fmt PkgConfig::xxhash SQLite::SQLite3 EXPAT::EXPAT)
endif()
