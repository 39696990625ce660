"""`visada import_register` on an invented Mosaico export of 2 million rows, in the real layout."""

from collections.abc import Iterator
from pathlib import Path

from django.conf import settings

from benchmarks import synthetic
from benchmarks.import_register import run_visada
from stations.choices import Side
from stations.models import LinkEnd

ROWS = 2_000_000
LINKS = 20_000  # one row in fifty is in the band
HEADER = (
    "Status.state|NomeEntidade|NumFistel|NumServico|NumAto|NumEstacao|EnderecoEstacao|"
    "EndComplemento|SiglaUf|CodMunicipio|DesignacaoEmissao|Tecnologia|tipoTecnologia|meioAcesso|"
    "FreqTxMHz|FreqRxMHz|Azimute|CodTipoClasseEstacao|ClassInfraFisica|CompartilhamentoInfraFisica|"
    "CodTipoAntena|CodEquipamentoAntena|GanhoAntena|FrenteCostaAntena|AnguloMeiaPotenciaAntena|"
    "AnguloElevacao|Polarizacao|AlturaAntena|CodEquipamentoTransmissor|PotenciaTransmissorWatts|"
    "Latitude|Longitude|CodDebitoTFI|DataLicenciamento|DataPrimeiroLicenciamento|NumRede|_id|"
    "DataValidade|NumFistelAssociado|NomeEntidadeAssociado|Municipio.NomeMunicipio"
)
ROW = (
    "LIC-LIC-01|OPERADORA FICTÍCIA {holder}|0200000000{holder}|019|1.05802021e+08|{station}|"
    "Estação Fictícia {station}||GO|5208707|40M0D7W||||{tx:g}|{rx:g}|{azimuth:.2f}|FX||NA|655|"
    "000010100001|38.4|65|1.8|-0.12|V|45|000010100002|0.5012|{lat}|{lon}|C|2022-07-08|2022-07-08|1|"
    "{station:016x}|2041-12-08|||Goiânia"
)
QUOTED_ROW = '"' + ROW.replace("|", '"|"') + '"\n'
OTHER_BANDS_MHZ = (778, 1842.5, 2160, 3450, 6845, 18_765)


def rows() -> Iterator[str]:
    yield f"{HEADER}\n"
    for n, design in enumerate(synthetic.nationwide(LINKS)):
        [(_equipment, carrier)] = design.carriers()
        for station, side in enumerate(Side, 1_000_000_000 + 2 * n):
            end = design.end(side)
            place = {"lat": end.lat, "lon": end.lon, "azimuth": design.azimuth_deg(side)}
            place |= {"holder": n % 5, "station": station}
            yield QUOTED_ROW.format(tx=carrier.tx_mhz(side), rx=carrier.tx_mhz(side.other), **place)
            others = [QUOTED_ROW.format(tx=mhz, rx=mhz - 45, **place) for mhz in OTHER_BANDS_MHZ]
            for index in range(ROWS // (2 * LINKS) - 1):
                yield others[index % len(others)]


def main() -> None:
    export = Path(settings.VISADA_HOME) / "mosaico.csv"
    with export.open("w", encoding="utf-8") as file:
        file.writelines(rows())
    print(f"{ROWS:,} rows, {export.stat().st_size / 1e6:.0f} MB, {LINKS:,} links in the band")
    run_visada("First import", "import_register", export, target="at most 60 s and 300 MB")
    run_visada("The same file again", "import_register", export)
    paired = LinkEnd.objects.filter(side=Side.B).count()
    print(f"Paired: {paired:,} links")
    if paired < 0.99 * LINKS:
        raise SystemExit("Too few links were paired")
