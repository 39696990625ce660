"""Antenna pattern files in the format NSMA WG16.99.050 (`.adf`)."""

from radio.nsma.antenna import MAX_ANGLES, AntennaFile, read
from radio.nsma.faults import Fault, NsmaError
from radio.nsma.text import MAX_FILE_BYTES

__all__ = ["MAX_ANGLES", "MAX_FILE_BYTES", "AntennaFile", "Fault", "NsmaError", "read"]
