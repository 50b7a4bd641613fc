# Nothing is built here: lab86 assembles each example as it runs it.
