// The core's exports for integration.
