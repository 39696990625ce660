"""Satellite earth stations: receivers that the register protects, and that never transmit."""
