lab86_layer(sim USES base)
