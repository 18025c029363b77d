# A contribution with several roles is split, and the new one follows it in the list.
# Any other contribution only changes its agent, which needs no template.
PREFIX bf: <http://id.loc.gov/ontologies/bibframe/>
PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>

DELETE { ?contribution bf:role $role . ?cell rdf:rest ?next }
INSERT {
  ?cell rdf:rest [ rdf:first [ a bf:Contribution ; bf:role $role ; bf:agent $new ] ; rdf:rest ?next ]
}
WHERE {
  $document bf:contribution/rdf:rest* ?cell . ?cell rdf:first ?contribution ; rdf:rest ?next .
  ?contribution bf:agent $old ; bf:role $role
  FILTER EXISTS { ?contribution bf:role ?other FILTER(isIRI(?other) && ?other != $role) }
}
