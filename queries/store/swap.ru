# Make a graph equal to its staged copy, in one transaction where the store has them.
# Unlike MOVE or COPY, it does nothing once the copy is gone, so a late repeat is harmless.
PREFIX sl: <https://w3id.org/sudoclink#>

DELETE { GRAPH $graph { ?subject ?predicate ?object } }
WHERE {
  GRAPH $staging { $marker sl:tripleCount ?size }
  GRAPH $graph { ?subject ?predicate ?object }
} ;
INSERT { GRAPH $graph { ?subject ?predicate ?object } }
WHERE {
  GRAPH $staging { $marker sl:tripleCount ?size }
  GRAPH $staging { ?subject ?predicate ?object }
}
