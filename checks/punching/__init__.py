"""Punching of the designed surfaces: what bears on them, the loaded areas, their statics and their checks."""
