cptrace_layer(external)
cptrace_folders(cptrace_external . chuffed)
target_link_libraries(cptrace_external
  PUBLIC cptrace::backend cptrace::carriers
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
