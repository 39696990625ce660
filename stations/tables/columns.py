"""Columns that several tables have."""

from stations import ranges, spelling
from stations.choices import System
from stations.tables.cells import Choice, ClassNumber, Coordinate, Count, Number, Text
from stations.tables.layout import Column

NAME = Column(
    "name",
    "Estação",
    "Station",
    Text(200),
    "nome, name, site, local, nome da estação, station name, site name, nombre",
)
LAT = Column(
    "lat", "Latitude", "Latitude", Coordinate(spelling.LATITUDE), "lat, latitud", required=True
)
LON = Column(
    "lon",
    "Longitude",
    "Longitude",
    Coordinate(spelling.LONGITUDE),
    "lon, long, lng, longitud",
    required=True,
)
GROUND = Column(
    "ground_m",
    "Altitude do solo",
    "Ground altitude",
    Number(ranges.GROUND_M, "m"),
    "altitude, cota, solo, terreno, ground, elevation, altitude do terreno, cota do terreno, "
    "ground elevation, ground level, ground height, elevação, altitud",
)
GAIN = Column(
    "gain_dbi",
    "Ganho",
    "Gain",
    Number(ranges.GAIN_DBI, "dBi"),
    "ganho da antena, antenna gain, TR antenna gain, ganancia",
)
SYSTEM = Column(
    "system",
    "Sistema",
    "System",
    Choice(
        {System.DIGITAL: "digital, D", System.ANALOG: "analógico, analog, analogue, analógica, A"}
    ),
    "tipo de sistema, system type",
)
BANDWIDTH = Column(
    "bandwidth_mhz",
    "Largura de faixa",
    "Bandwidth",
    Number(ranges.BANDWIDTH_MHZ, "MHz"),
    "largura de banda, largura, largura do canal, channel width, bw, ancho de banda",
    same_at_both_ends=True,
)
CAPACITY = Column(
    "capacity_mbps",
    "Capacidade",
    "Capacity",
    Number(ranges.CAPACITY_MBPS, "Mbit/s"),
    "capacidade Mbps, capacity Mbps",
)
VOICE_CHANNELS = Column(
    "voice_channels", "Canais de voz", "Voice channels", Count(ranges.VOICE_CHANNELS)
)
DUPLEX = Column(
    "duplex_mhz", "Espaçamento duplex", "Duplex spacing", Number(ranges.DUPLEX_MHZ, "MHz"), "duplex"
)
ANTENNA_CLASS = Column(
    "antenna_class",
    "Classe da antena",
    "Antenna class",
    ClassNumber(ranges.ANTENNA_CLASS),
    "classe, class, classe ETSI, ETSI class, classe ETSI da antena, ETSI antenna class, RPE class",
)
FRONT_TO_BACK = Column(
    "front_to_back_db",
    "Relação frente-costa",
    "Front-to-back ratio",
    Number(ranges.FRONT_TO_BACK_DB, "dB"),
    "frente-costa, frente-costas, relação frente-costas, front-to-back, F/B, "
    "F/B ratio, relação F/C, F/C, frente-costa da antena, relação frente-costa da antena",
    unknown_out_of_range=True,
)
