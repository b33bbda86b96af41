"""Columns, ribs, punching and long-term deflection. Each code's package has the clauses."""
