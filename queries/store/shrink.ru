# Delete part of a graph that is too large for one transaction, but not the triple that marks it.
PREFIX sl: <https://w3id.org/sudoclink#>

DELETE { GRAPH $graph { ?subject ?predicate ?object } }
WHERE {
  {
    SELECT ?subject ?predicate ?object WHERE {
      GRAPH $graph { ?subject ?predicate ?object }
      FILTER(?predicate != sl:graphName)
    }
    LIMIT $limit
  }
}
