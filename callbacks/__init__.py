"""What happens: parse the input, call `sir_core`, and hand the result to `layouts`."""
