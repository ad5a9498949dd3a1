"""The flags that say which problem a command is about, and their help."""

import click

from exactloc.api.examples import EXAMPLES


def _only_one(
    _context: click.Context, _option: click.Parameter, values: tuple[str, ...]
) -> str | None:
    """Click would keep the last of several, in silence."""
    if len(values) > 1:
        raise click.BadParameter("it takes one file, but is given more than once")
    return values[0] if values else None


INPUT_OPTIONS = [
    click.argument("file", required=False, metavar="[PROBLEM_FILE]"),
    click.option("--example", metavar="NAME", help=f"A built-in problem: {', '.join(EXAMPLES)}."),
    click.option(
        "--sites",
        metavar="[GROUP=]FILE",
        multiple=True,
        help="A table, a workbook, JSON, a GIS file or a TSPLIB file. Repeat it with names, as in "
        "homes=homes.csv, for criteria such as anticenter@homes.",
    ),
    click.option(
        "--shapes",
        metavar="[GROUP=]FILE",
        multiple=True,
        help="Like --sites, but each line or polygon is a site as it is, at the distance of its "
        "nearest point. It needs --distance euclidean.",
    ),
    click.option(
        "--merge",
        metavar="GROUP",
        multiple=True,
        help="Make one site of a group of shapes, so that only the nearest counts. Repeatable.",
    ),
    click.option(
        "--existing",
        metavar="FILE",
        multiple=True,
        callback=_only_one,
        help="The facilities that are open already. Each site then counts the nearest one.",
    ),
    click.option(
        "--region",
        metavar="FILE|hull|bbox|plane",
        multiple=True,
        callback=_only_one,
        help="A GIS file or a table of vertices; FILE:NAME is one layer or feature. By default, "
        "the hull.",
    ),
    click.option(
        "--forbid",
        multiple=True,
        metavar="[DISTANCE=]FILE",
        help="Polygons to take out of it; or, as in 500m=river.shp, all that is within a distance "
        "of points, lines or polygons. Repeatable.",
    ),
    click.option(
        "--inhabited-parts", is_flag=True, help="Keep only the region's parts that hold a site."
    ),
    click.option("--population", metavar="COLUMN", help="Count this column's inhabitants."),
    click.option(
        "--scales",
        metavar="COLUMN",
        help="Multiply each site's distance by this column. Not for squared distances.",
    ),
    click.option(
        "--columns",
        metavar="ROLE=COLUMN,...",
        multiple=True,
        callback=lambda _context, _option, values: ",".join(values) or None,
        help="The sites' columns, by name or number, as in lon=A,lat=B,name=C. The other roles "
        "are x and y; and xy, lonlat, latlon and wkt, for both coordinates in one column.",
    ),
    click.option(
        "--where",
        metavar="COLUMN=VALUE",
        multiple=True,
        help="Keep only the sites that have this value. Repeat it for other values or columns.",
    ),
    click.option(
        "--skip-incomplete", is_flag=True, help="Leave out the rows that have no coordinates."
    ),
    click.option("--drop-outside", is_flag=True, help="Leave out the sites outside the region."),
    click.option("--repair", is_flag=True, help="Mend rings that cross or have spikes."),
    click.option(
        "--crs",
        metavar="CRS",
        help="The projection to solve in, such as EPSG:3812, or `local` for one about the data. "
        "EPSG:4326 says that the data is in degrees, and `planar` that it is not.",
    ),
    click.option("--encoding", metavar="NAME", help="Of the files, if it is guessed wrongly."),
    click.option(
        "--decimal", type=click.Choice(".,"), help="Their decimal mark, if it is unclear."
    ),
    click.option(
        "-c",
        "--criterion",
        "criteria",
        multiple=True,
        metavar="CRITERION",
        help="Repeat it for several. They replace a file's own. See `exactloc criteria`.",
    ),
    click.option(
        "--require",
        "requirements",
        multiple=True,
        metavar="BOUND",
        help="Such as 'center<=150km' or 'anticenter>=5km'. Repeatable; they add to a file's own.",
    ),
    click.option(
        "--count-within",
        metavar="DISTANCE",
        help="Such as 30km. Each place that is shown then says how many people are so near.",
    ),
    click.option(
        "--distance",
        metavar="NAME|FILE",
        help="squared (the default), euclidean, rectilinear, chebyshev, or a file with "
        """{"ball": VERTICES}. It replaces a problem file's own.""",
    ),
]
