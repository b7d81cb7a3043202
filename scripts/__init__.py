"""Tools that refresh generated files."""
