// The core's exports for spectrum.
