"""Assesses a project's links, and keeps the results for as long as nothing near them changes."""

from projects.assessment.project_study import ProjectStudy

__all__ = ["ProjectStudy"]
