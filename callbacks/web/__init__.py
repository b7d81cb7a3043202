"""What surrounds every route: settings, guards, headers and caching."""
