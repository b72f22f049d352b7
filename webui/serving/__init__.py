"""The HTTP server, its certificates and its background work."""
