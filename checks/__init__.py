"""Carries the analysis to the designer, and gathers the verdicts."""
