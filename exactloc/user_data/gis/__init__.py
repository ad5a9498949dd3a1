"""Points and polygons from geometries: GeoJSON, WKT, KML, shapefiles and GeoPackages."""
