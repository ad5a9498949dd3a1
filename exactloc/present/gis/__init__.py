"""Answers, enclosures and shortlists for GIS tools."""
