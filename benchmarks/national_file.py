"""`visada import_register` on an invented `estacoes_licenciadas.zip` of the real one's size.

`national_file:500000` runs it on that many rows, with the same 40,000 links in the band, which
are what takes the memory.
"""

import random
import zlib
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.conf import settings

from benchmarks import synthetic
from benchmarks.import_register import run_visada
from channels.design import LinkDesign
from stations.choices import Side
from stations.models import LinkEnd

ROWS = 10_800_000
BLOCKS = 400
LINKS_PER_BLOCK = 100
BAND_ROWS_PER_BLOCK = 4 * LINKS_PER_BLOCK
QUOTED_ONE_IN = 20  # rows with a separator in their address, which must be parsed as CSV

ROW = {
    "Tipo de Identificação": "CNPJ",
    "CNPJ ou CPF": "00000000000000",
    "Nome Entidade": "OPERADORA FICTÍCIA DE TELECOMUNICAÇÕES {holder}",
    "Fistel do Serviço da Estação": "0200000000{holder}",
    "Número da Estação": "{station}",
    "Nome Indicativo": "N/I",
    "Endereço": "{address}",
    **{f"Outra coluna {number}": "N/I" for number in range(34)},
    "Origem": "Mosaico",
    "Serviço": "Banda Larga Fixa - Radioenlace",
    "Código e Nome do Serviço": "019 - Limitado Privado",
    "Status da Validade da Estação": "Ativo",
    "Tipo Classe Estação": "FX",
    "Classe Estação": "Estação Fixa",
    "Direção de Comunicação": "{direction}",
    "Frequência (MHz)": "{mhz}",
    "Designação Emissão": "40M0D7W",
    "Potência do Transmissor (W)": "0,5012",
    "Polarização": "V",
    "Ganho da Antena (dB)": "38,4",
    "Frente Costa da Antena (dBi)": "65",
    "Ângulo de Meia Potência da Antena (graus)": "1,8",
    "Ângulo de Elevação (graus)": "Usuário informou errado",
    "Azimute (graus)": "{azimuth_deg}",
    "Altura da Antena (m)": "45",
    "Código de Homologação da Antena": "000010100001",
    "Código de Homologação do Equipamento Transmissor": "000010100002",
    "Latitude (graus)": "{lat}",
    "Longitude (graus)": "{lon}",
    "Código IBGE do Município": "5208707",
    "UF": "GO",
}
HEADER_LINE = "\ufeff" + ";".join(ROW) + "\r\n"
ROW_LINE = ";".join(ROW.values()) + "\r\n"


def line(station: int, holder: int, direction: str, **numbers: float) -> str:
    address = f"Estrada Fictícia do Morro {station}"
    if station % QUOTED_ONE_IN == 0:
        address = f'"{address}; fundos"'
    written = {name: str(number).replace(".", ",") for name, number in numbers.items()}
    return ROW_LINE.format(
        station=station, holder=holder, direction=direction, address=address, **written
    )


def link_lines(number: int, design: LinkDesign) -> Iterator[str]:
    [(_equipment, carrier)] = design.carriers()
    for station, side in enumerate(Side, 1_000_000_000 + 2 * number):
        end = design.end(side)
        azimuth_deg = round(design.azimuth_deg(side) or 0)
        place = {"lat": end.lat or 0, "lon": end.lon or 0, "azimuth_deg": azimuth_deg}
        yield line(station, number % 5, "Transmissão", mhz=carrier.tx_mhz(side), **place)
        yield line(station, number % 5, "Recepção", mhz=carrier.tx_mhz(side.other), **place)


def other_bands(rows: int) -> bytes:
    """Stations of ten rows, on some thousands of frequencies below the band."""
    draw = random.Random(1)
    lines = []
    for station in range(rows // 10):
        lat, lon = round(draw.uniform(-33, 3), 6), round(draw.uniform(-72, -36), 6)
        for _ in range(10):
            mhz = draw.randrange(300, 17_000) / 2
            numbers = {"mhz": mhz, "lat": lat, "lon": lon, "azimuth_deg": 120}
            lines.append(line(2_000_000_000 + station, station % 5, "Transmissão", **numbers))
    return "".join(lines).encode()


def deflated(text: bytes, flush_mode: int = zlib.Z_FULL_FLUSH) -> bytes:
    """A piece of a deflate stream that stands alone, and so can be repeated."""
    compressor = zlib.compressobj(wbits=-zlib.MAX_WBITS)
    return compressor.compress(text) + compressor.flush(flush_mode)


def pieces(rows_per_block: int) -> Iterator[tuple[bytes, bytes]]:
    """The CSV piece by piece, as text and deflated. The other bands' rows are deflated once."""
    filler = other_bands(rows_per_block - BAND_ROWS_PER_BLOCK)
    deflated_filler = deflated(filler)
    links = enumerate(synthetic.nationwide(BLOCKS * LINKS_PER_BLOCK))
    yield HEADER_LINE.encode(), deflated(HEADER_LINE.encode())
    for _ in range(BLOCKS):
        lines: list[str] = []
        for number, design in islice(links, LINKS_PER_BLOCK):
            lines.extend(link_lines(number, design))
        text = "".join(lines).encode()
        yield text, deflated(text)
        yield filler, deflated_filler
    yield b"", deflated(b"", zlib.Z_FINISH)


def write_zip(path: Path, rows_per_block: int) -> int:
    """Writes the ZIP, and returns the size of its CSV."""
    member = ZipInfo("Estacoes_Mosaico_STEL.csv")
    checksum = size = 0
    with path.open("w+b") as file, ZipFile(file, "w") as archive:
        archive.writestr("Estacoes_SLP.csv", HEADER_LINE)
        with archive.open(member, "w", force_zip64=True) as stored:
            for text, packed in pieces(rows_per_block):
                stored.write(packed)
                checksum = zlib.crc32(text, checksum)
                size += len(text)
        # zipfile takes no data that is deflated already, so it was stored and is now relabelled.
        member.compress_type, member.CRC, member.file_size = ZIP_DEFLATED, checksum, size
        file.seek(member.header_offset)
        file.write(member.FileHeader(zip64=True))
    return size


def main(rows: int = ROWS) -> None:
    rows_per_block = max(rows // BLOCKS, BAND_ROWS_PER_BLOCK)
    links = BLOCKS * LINKS_PER_BLOCK
    path = Path(settings.VISADA_HOME) / "estacoes_licenciadas.zip"
    size = write_zip(path, rows_per_block)
    sizes = f"{size / 1e6:,.0f} MB, {path.stat().st_size / 1e6:,.0f} MB zipped"
    print(f"{BLOCKS * rows_per_block:,} rows ({sizes}), {links:,} links in the band", flush=True)
    run_visada("First import", "import_register", path, target="at most 240 s and 300 MB")
    run_visada("The same file again", "import_register", path)
    paired = LinkEnd.objects.filter(side=Side.B).count()
    print(f"Paired: {paired:,} links")
    if not 0.99 * links <= paired <= links:
        raise SystemExit("Too few links were paired, or some were written twice")
