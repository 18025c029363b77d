# A frame: add some triples, written as N-Triples, to a graph.
INSERT DATA { GRAPH #{graph} {
#{triples}
} }
