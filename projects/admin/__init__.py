from projects.admin import projects, register, requests, reservations

__all__ = ["projects", "register", "requests", "reservations"]
