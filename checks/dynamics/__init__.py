"""Natural modes, buckling, second-order forces and earthquakes."""
