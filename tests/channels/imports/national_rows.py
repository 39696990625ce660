"""An invented hop as ANATEL's national file lists it: the one that test_mosaico.py has."""

from tests.files import as_csv, as_zip, grid

CPF = "12345678909"
SOUTH = {
    "Nome Entidade": "OPERADORA FICTÍCIA",
    "CNPJ ou CPF": CPF,
    "Fistel do Serviço da Estação": "02000000004",
    "Número da Estação": "1",
    "Serviço": "Limitado Privado",
    "Status da Validade da Estação": "Ativo",
    "Direção de Comunicação": "Transmissão",
    "Frequência (MHz)": "10835,000",
    "Designação Emissão": "40M0D7W",
    "Potência do Transmissor (W)": "0,100",
    "Polarização": "V",
    "Ganho da Antena (dB)": "36,7",
    "Frente Costa da Antena (dBi)": "60",
    "Azimute (graus)": "0",
    "Altura da Antena (m)": "30",
    "Latitude (graus)": "-22,9",
    "Longitude (graus)": "-47",
    "Código IBGE do Município": "3509502",
    "Código de Homologação da Antena": "000010100001",
    "Código de Homologação do Equipamento Transmissor": "000010100002",
    "UF": "SP",
}
NORTH = SOUTH | {
    "Número da Estação": "2",
    "Azimute (graus)": "180",
    "Latitude (graus)": "-22,8",
    "Altura da Antena (m)": "60",
}


def sends(end, mhz):
    return end | {"Frequência (MHz)": f"{mhz},000"}


def receives(end, mhz):
    return sends(end, mhz) | {
        "Direção de Comunicação": "Recepção",
        "Potência do Transmissor (W)": "0",
    }


def duplex(go_mhz=10835, return_mhz=11365, south=SOUTH, north=NORTH):
    """The four rows of one carrier."""
    return [
        sends(south, go_mhz),
        receives(south, return_mhz),
        sends(north, return_mhz),
        receives(north, go_mhz),
    ]


def national(*rows, **dialect):
    return as_csv(grid(*rows), "utf-8-sig", delimiter=";", **dialect)


def national_zip(content, folder=""):
    repeated = national(*duplex(10875, 11405))
    return as_zip({"Estacoes_SLP.csv": repeated, f"{folder}Estacoes_Mosaico_STEL.csv": content})
