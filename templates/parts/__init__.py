"""Parts, loads and hand formulas that several templates use."""
