"""Answers for people and for GIS tools: words, GeoJSON and pictures. Numbers here are rounded."""
