# The emitter and the binary carrier: all that a solver needs.
cptrace_layer(tracer
  batch_queue.cpp copy.cpp emitter.cpp index.cpp output_file.cpp replacement.cpp sampler.cpp
  source.cpp temporary_folder.cpp text_file.cpp
  binary/chunk_decoder.cpp binary/chunk_encoder.cpp binary/compression.cpp binary/frames.cpp
  binary/messages.cpp binary/reader.cpp binary/tree_position.cpp binary/writer.cpp)
cptrace_one_unit(cptrace_tracer)
target_link_libraries(cptrace_tracer
  PUBLIC cptrace::schema Threads::Threads
  PRIVATE cptrace::wire fmt::fmt PkgConfig::zstd PkgConfig::xxhash)

add_subdirectory(c)

if(CPTRACE_TOOLS)
  cptrace_layer(carriers
    carriers.cpp line_reader.cpp
    jsonl/declarations.cpp jsonl/reader.cpp jsonl/writer.cpp
    records/event_cells.cpp records/event_record.cpp records/fields.cpp records/objects.cpp
    records/tables.cpp
    sqlite/database.cpp sqlite/parts.cpp sqlite/reader.cpp sqlite/writer.cpp)
  cptrace_one_unit(cptrace_carriers)
  target_link_libraries(cptrace_carriers
    PUBLIC cptrace::tracer nlohmann_json::nlohmann_json
    PRIVATE fmt::fmt PkgConfig::xxhash SQLite::SQLite3)
endif()
