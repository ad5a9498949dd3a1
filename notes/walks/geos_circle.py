import shapely


def centre(sites):
    return shapely.minimum_bounding_circle(shapely.MultiPoint(sites)).centroid
