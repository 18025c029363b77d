# A person, with the label that resources show.
PREFIX gndo: <https://d-nb.info/standards/elementset/gnd#>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>

INSERT { $new a gndo:Person ; gndo:preferredNameForThePerson $name ; rdfs:label $name } WHERE {}
