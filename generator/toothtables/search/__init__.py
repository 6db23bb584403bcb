"""The exact search for fronts of size against scatter."""
