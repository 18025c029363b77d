# A contribution with several roles loses one. Any other leaves the list, which needs no template.
PREFIX bf: <http://id.loc.gov/ontologies/bibframe/>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>

DELETE { ?contribution bf:role $role }
WHERE {
  $document bf:contribution/rdf:rest*/rdf:first ?contribution .
  ?contribution bf:agent $old ; bf:role $role, ?other
  FILTER(isIRI(?other) && ?other != $role)
}
