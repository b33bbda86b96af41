"""The structure against the ground: bearing, settlement and stability."""
