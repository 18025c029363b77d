# A contribution with several roles loses one. Any other goes whole, which needs no template.
PREFIX bf: <http://id.loc.gov/ontologies/bibframe/>

DELETE { ?contribution bf:role $role }
WHERE {
  $document bf:contribution ?contribution . ?contribution bf:agent $old ; bf:role $role, ?other
  FILTER(isIRI(?other) && ?other != $role)
}
