# An agent, with the authority record that identifies it.
PREFIX bf: <http://id.loc.gov/ontologies/bibframe/>
PREFIX mads: <http://www.loc.gov/mads/rdf/v1#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>

INSERT {
  $new a bf:Agent, bf:Person ;
    rdfs:label $name ;
    mads:isIdentifiedByAuthority [ a mads:PersonalName ; mads:authoritativeLabel $name ]
}
WHERE {}
