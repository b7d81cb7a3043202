"""An epidemic with whole people and real luck."""
