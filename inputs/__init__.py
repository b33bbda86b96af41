"""The files that users write: text, units and keys in, plain values in kN and m out."""
