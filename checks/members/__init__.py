"""The design and the checks of beams and columns."""
