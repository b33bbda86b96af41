"""Where one-way shear is checked: at result points, and on sections near line supports and round peaks."""
