"""Turns failed checks into changes of the user's file, and proves them by running the changed model."""
