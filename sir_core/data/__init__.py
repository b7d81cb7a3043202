"""Published numbers: presets, outbreaks, and the reader for files of case counts."""
