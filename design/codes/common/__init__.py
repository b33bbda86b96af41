"""What SNiP 2.03.01-84 and its successor SP 63.13330 share. It is no code, and imports neither."""
