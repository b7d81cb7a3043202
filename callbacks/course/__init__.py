"""Lessons: reading their files, and marking their answers."""
