lab86_layer(dos USES sim host)
