cptrace_layer(tracer
  batch_queue.cpp carriers.cpp emitter.cpp output_file.cpp sampler.cpp source.cpp text_file.cpp
  binary/chunk_decoder.cpp binary/chunk_encoder.cpp binary/compression.cpp binary/frames.cpp
  binary/messages.cpp binary/reader.cpp binary/writer.cpp)
target_link_libraries(cptrace_tracer
  PUBLIC cptrace::schema Threads::Threads
  PRIVATE cptrace::wire fmt::fmt PkgConfig::zstd PkgConfig::xxhash)
