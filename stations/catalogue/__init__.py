"""The catalogue of antennas and radios: its tables, pattern files and homologations."""
