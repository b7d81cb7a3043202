"""Reading an uploaded file within bounds on memory, time and threads."""
