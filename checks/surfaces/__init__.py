"""The design and the checks of plates and shells."""
