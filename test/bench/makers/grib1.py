"""Many GRIB1 messages at once: ecCodes writes one, and numpy patches its copies."""
import eccodes as ec
import numpy as np

#: ECMWF's archive pads each message to a multiple of this many bytes.
RECORD = 120
INDICATOR_LENGTH = 8


def template(parameter, latitudes, longitudes):
    """An ERA5 surface analysis, and the offset of its data section."""
    handle = ec.codes_grib_new_from_samples("regular_ll_sfc_grib1")
    keys = dict(
        centre=98, setLocalDefinition=1, localDefinitionNumber=1, marsClass="ea", marsType="an", marsStream="oper",
        experimentVersionNumber="0001", generatingProcessIdentifier=145, table2Version=128, indicatorOfParameter=parameter,
        Ni=longitudes.size, Nj=latitudes.size, iDirectionIncrementInDegrees=0.25, jDirectionIncrementInDegrees=0.25,
        latitudeOfFirstGridPointInDegrees=latitudes[0], latitudeOfLastGridPointInDegrees=latitudes[-1],
        longitudeOfFirstGridPointInDegrees=longitudes[0], longitudeOfLastGridPointInDegrees=longitudes[-1], bitsPerValue=16,
    )
    for name, value in keys.items():
        ec.codes_set(handle, name, value)
    ec.codes_set_values(handle, np.arange(float(latitudes.size * longitudes.size)))
    message = ec.codes_get_message(handle)
    return np.frombuffer(message + bytes(-len(message) % RECORD), "u1"), ec.codes_get(handle, "offsetSection4")


def ibm_floats(values):
    """A sign, a power of 16 in excess 64, and a fraction of 24 bits."""
    exponents = -(-np.frexp(values)[1].astype("i8") // 4)
    fractions = (np.abs(values) * 16.0 ** (6 - exponents)).astype("i8")
    return (values < 0).astype("i8") << 31 | (exponents + 64) << 24 | fractions


def messages(parameter, times, latitudes, longitudes, packed):
    """A row of bytes for each time."""
    references, scales, integers = packed
    message, data_section = template(parameter, latitudes, longitudes)
    rows = np.tile(message, (times.size, 1))

    def put(section, octet, values, dtype="u1"):
        octets = values.astype(dtype).view("u1").reshape(times.size, -1)
        start = section + octet - 1
        rows[:, start:start + octets.shape[1]] = octets

    years, months, days = (times.astype(f"datetime64[{unit}]") for unit in "YMD")
    centuries, years_of_century = np.divmod(years.astype(int) + 1970 - 1, 100)
    put(INDICATOR_LENGTH, 13, years_of_century + 1)
    put(INDICATOR_LENGTH, 14, (months - years).astype(int) + 1)
    put(INDICATOR_LENGTH, 15, (days - months).astype(int) + 1)
    put(INDICATOR_LENGTH, 16, (times - days).astype(int))
    put(INDICATOR_LENGTH, 25, centuries + 1)
    put(data_section, 5, np.abs(scales) | (scales < 0) << 15, ">u2")
    put(data_section, 7, ibm_floats(references), ">u4")
    put(data_section, 12, integers, ">u2")
    return rows
