"""The mathematics panel: formulas with the current numbers in them, as MathML."""
