"""The HTTP server behind the `sir-lab` command and gunicorn: Waitress, sized for a room."""
