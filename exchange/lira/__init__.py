"""Exchange with LIRA: its text tasks, in and out, and its result tables."""
