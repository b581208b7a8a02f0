"""Codewords as papers print them: matrices of formulas in symbols, with definitions of letters."""
