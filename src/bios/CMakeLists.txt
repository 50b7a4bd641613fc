lab86_layer(bios USES sim)

include(video/Video.cmake OPTIONAL)
