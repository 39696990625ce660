"""The broker that carries tasks to the workers."""
