"""Published numbers: presets, outbreaks, and the reader for files of case counts."""

from sir_core.data.outbreaks import OUTBREAKS, Outbreak
from sir_core.data.reader import read_counts

__all__ = ["OUTBREAKS", "Outbreak", "read_counts"]
