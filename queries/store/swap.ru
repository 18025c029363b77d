# Make a graph equal to its staged copy, in one transaction where the store has them.
# Unlike MOVE or COPY, it does nothing once the copy is gone, so a late repeat is harmless.
# The claim to be complete goes first and comes back last, for stores that may stop half-way.
PREFIX sl: <https://w3id.org/sudoclink#>

DELETE { GRAPH $graph { $marker sl:tripleCount ?old } }
WHERE {
  GRAPH $staging { $marker sl:tripleCount ?size }
  GRAPH $graph { $marker sl:tripleCount ?old }
} ;
DELETE { GRAPH $graph { ?subject ?predicate ?object } }
WHERE {
  GRAPH $staging { $marker sl:tripleCount ?size }
  GRAPH $graph { ?subject ?predicate ?object }
} ;
INSERT { GRAPH $graph { ?subject ?predicate ?object } }
WHERE {
  GRAPH $staging { $marker sl:tripleCount ?size }
  GRAPH $staging { ?subject ?predicate ?object }
  FILTER(?predicate != sl:tripleCount)
} ;
INSERT { GRAPH $graph { $marker sl:tripleCount ?size } }
WHERE { GRAPH $staging { $marker sl:tripleCount ?size } }
