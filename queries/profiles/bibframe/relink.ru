# A contribution with several roles is split, so that the other roles stay with their agent.
# Any other contribution only changes its agent, which needs no template.
PREFIX bf: <http://id.loc.gov/ontologies/bibframe/>

DELETE { ?contribution bf:role $role }
INSERT { $document bf:contribution [ a bf:Contribution ; bf:role $role ; bf:agent $new ] }
WHERE {
  $document bf:contribution ?contribution . ?contribution bf:agent $old ; bf:role $role
  FILTER EXISTS { ?contribution bf:role ?other FILTER(isIRI(?other) && ?other != $role) }
}
