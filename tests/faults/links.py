def link_table(count):
    """A file of that many links, about a kilometre apart."""
    rows = ["reference,holder,a_lat,a_lon,a_tx_mhz,b_lat,b_lon,b_tx_mhz"]
    for n in range(count):
        rows.append(f"L{n},Titular Fictícia,-10.{n:02},-50,10735,-10.{n:02},-50.1,11265")
    return "\n".join([*rows, ""]).encode()
