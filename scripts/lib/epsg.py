"""Prints the horizontal EPSG systems of PROJ's database as JSON, for scripts/generate-epsg.mjs."""
import json
import math
import os
import re
import sqlite3
import warnings

import pyproj

warnings.simplefilter("ignore")
database = sqlite3.connect(os.path.join(pyproj.datadir.get_data_dir(), "proj.db"))
database.row_factory = sqlite3.Row

# WGS 84, and the frames within two metres of it: ETRS89, NAD83, GDA94, NZGD2000, SIRGAS 2000 and JGD2000.
MODERN = (4326, 4258, 4269, 4283, 4167, 4674, 4612)
TRANSLATION, POSITION_VECTOR, COORDINATE_FRAME = 9603, 9606, 9607
ARC_SECOND = math.pi / 648000
UNITS = {row["code"]: row["conv_factor"] for row in database.execute("select * from unit_of_measure where auth_name = 'EPSG'")}


def read_shifts():
    """The Helmert transformations to a modern frame, by the name of the system that they start from."""
    shifts = {}
    for row in database.execute(
        f"""select h.*, g.name as source, e.west_lon, e.south_lat, e.east_lon, e.north_lat
        from helmert_transformation h
        join geodetic_crs g on g.auth_name = h.source_crs_auth_name and g.code = h.source_crs_code
        join usage u on u.object_table_name = 'helmert_transformation' and u.object_auth_name = h.auth_name and u.object_code = h.code
        join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
        where h.auth_name = 'EPSG' and not h.deprecated and h.target_crs_code in {MODERN}
        and h.source_crs_code not in {MODERN} and h.method_code in {(TRANSLATION, POSITION_VECTOR, COORDINATE_FRAME)}
        order by h.code desc"""
    ):
        terms = [row[key] * UNITS[row["translation_uom_code"]] for key in ("tx", "ty", "tz")]
        if row["method_code"] != TRANSLATION:
            sign = 1 if row["method_code"] == POSITION_VECTOR else -1
            terms += [sign * row[key] * UNITS[row["rotation_uom_code"]] / ARC_SECOND for key in ("rx", "ry", "rz")]
            terms.append(row["scale_difference"] * UNITS[row["scale_difference_uom_code"]] * 1e6)
        box = unwrapped([row[key] for key in ("west_lon", "south_lat", "east_lon", "north_lat")])
        shifts.setdefault(row["source"], []).append((box, row["accuracy"] or 999, terms))
    return shifts


def unwrapped(box):
    west, south, east, north = box
    return west, south, east + 360 * (east < west), north


def overlap(box, by):
    width = max(min(box[2], by[2] + turn) - max(box[0], by[0] + turn) for turn in (-360, 0, 360))
    height = min(box[3], by[3]) - max(box[1], by[1])
    return max(0, width) * max(0, height)


def shift_of(crs, box, shifts):
    """The most accurate of the shifts that cover most of the system's area."""
    # "NTF (Paris)" is NTF, counted from another meridian.
    name = crs.geodetic_crs.name.replace(f" ({crs.prime_meridian.name})", "")
    known = shifts.get(name, [])
    most = max((overlap(box, area) for area, _, _ in known), default=0)
    fitting = [shift for shift in known if overlap(box, shift[0]) >= 0.7 * most]
    terms = min(fitting, key=lambda shift: shift[1])[2] if fitting else []
    return ",".join(f"{term + 0:.7g}" for term in terms) if any(terms) else ""


def describe(code, shifts):
    crs = pyproj.CRS.from_epsg(code)
    crs = crs.sub_crs_list[0] if crs.is_compound else crs
    if crs.is_geographic:
        is_plain = crs.prime_meridian.longitude == 0 and crs.axis_info[0].unit_name.startswith("degree")
        return {"definition": "+proj=longlat", "points": []} if is_plain else None
    area = crs.area_of_use or pyproj.CRS.from_epsg(code).area_of_use
    if not crs.is_projected or not area:
        return None
    box = unwrapped(area.bounds)
    definition = re.sub(r" \+(no_defs|type=crs|wktext|towgs84=\S+|units=m\b)", "", crs.to_proj4() or "")
    definition = definition.replace("datum=NAD27", "ellps=clrk66").replace("datum=NAD83", "ellps=GRS80")
    shift = shift_of(crs, box, shifts)
    definition += f" +towgs84={shift}" if shift else ""
    transformer = pyproj.Transformer.from_crs("+proj=longlat +datum=WGS84", definition, always_xy=True)
    spots = [((box[0] + (box[2] - box[0]) * share + 180) % 360 - 180, box[1] + (box[3] - box[1]) * share) for share in (0.2, 0.55, 0.8)]
    points = [[*spot, *transformer.transform(*spot, errcheck=True)] for spot in spots]
    return {"definition": definition, "points": points}


def main():
    shifts, systems = read_shifts(), {}
    for (code,) in database.execute(
        "select code from crs_view where auth_name = 'EPSG' and type in ('projected', 'compound', 'geographic 2D', 'geographic 3D')"
    ):
        try:
            systems[code] = describe(code, shifts)
        except pyproj.exceptions.ProjError:
            systems[code] = None
    print(json.dumps(systems))


main()
