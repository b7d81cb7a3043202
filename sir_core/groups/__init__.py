"""An epidemic in groups that mix unevenly."""
