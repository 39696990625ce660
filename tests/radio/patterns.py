"""An invented antenna's NSMA file: no maker's file was at hand."""

HEADER = {
    "REVNUM": "NSMA WG16.99.050",
    "ANTMAN": "Antenas Fictícias",
    "MODNUM": "AF-12",
    "LOWFRQ": 10700,
    "HGHFRQ": 11700,
    "GUNITS": "DBI/DBR",
    "MDGAIN": 40.4,
    "AZWIDT": 1.5,
    "NOFREQ": 1,
    "PATFRE": 11200,
}
CO_POLAR = [(-180, -70), (-100, -70), (-10, -28), (0, 0), (10, -32), (100, -66), (180, -70)]
CROSS_POLAR = [(-180, -72), (-10, -45), (0, -32), (10, -45), (180, -72)]
CUTS = [("AZ", "V/V", CO_POLAR), ("AZ", "V/H", CROSS_POLAR)]


def adf(cuts=CUTS, **header):
    lines = [f"{key}:,{value}" for key, value in (HEADER | header).items() if value is not None]
    lines.append(f"NUMCUT:,{len(cuts)}")
    for plane, polarisation, points in cuts:
        lines += [f"PATCUT:,{plane}", f"POLARI:,{polarisation}", f"NUPOIN:,{len(points)}"]
        lines.append(f"FSTLST:,{points[0][0]},{points[-1][0]}")
        lines += [f"{angle},{level}" for angle, level in points]
    return "\r\n".join([*lines, "ENDFIL:,EOF", ""])
