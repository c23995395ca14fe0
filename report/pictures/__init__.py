"""Pictures. All drawing happens in a child process: see `child`."""
