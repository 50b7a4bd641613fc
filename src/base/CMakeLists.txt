lab86_layer(base)
target_link_libraries(lab86_base PUBLIC m)
