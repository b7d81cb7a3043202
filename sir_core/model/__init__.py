"""What is modelled: the parameters, a scenario of them, and the flows between compartments."""
