// The core's exports for orbits.
