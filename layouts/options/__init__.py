"""The display options that a link can hold."""
