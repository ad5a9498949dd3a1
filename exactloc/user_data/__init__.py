"""Sites and regions from users' own files and objects: tables, GIS formats, data frames."""
