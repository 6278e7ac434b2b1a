cptrace_layer(coordination network.cpp)
target_link_libraries(cptrace_coordination PUBLIC cptrace::schema PRIVATE fmt::fmt)
