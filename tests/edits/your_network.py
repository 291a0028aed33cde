def own_file(reader, name, text):
    """Source text that saves a file beside the notebook and reads it."""
    return f"(Path({name!r}).write_text({text}, 'utf-8'), sl.{reader}({name!r}))[1]"


NUMBERED = "'\\n'.join(nx.generate_edgelist(nx.gn_graph(1500, seed=0), data=False))"
TABLE = repr(
    "Code,Name,D01,D02,Total,Exports\nTTL_01,Manufacture of $ and € signs,1,4,5,2\n"
    "TTL_02,Manufacture of $ and € notes,8,-,8,3\nVA,Value added,3,3,6,"
)

EDITS = {
    "purchases": [repr("source,target\na,b\nb,c\nc,a"), NUMBERED.replace("1500", "60")],
    "beta": ["0", "0.985"],
    "spare_per_node": ["0", "40"],
    "seed": ["7"],
    "network": [
        own_file("read_network", "my.txt", NUMBERED),
        own_file("read_io_table", "t.csv", TABLE),
    ],
    "model": ["sl.coordination_game(network, 5)"],
    "weights": ["{node: i % 2 for i, node in enumerate(network)}"],
    "noise": ["0", "1.5"],
}
NOT_DRAWN = ["noise"]
