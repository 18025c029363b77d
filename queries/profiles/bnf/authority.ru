# A person, with the record that bears the heading.
PREFIX foaf: <http://xmlns.com/foaf/0.1/>
PREFIX skos: <http://www.w3.org/2004/02/skos/core#>

INSERT {
  $new a foaf:Person ; foaf:name $name .
  ?record a skos:Concept ; foaf:focus $new ; skos:prefLabel $name
}
WHERE { BIND(IRI(CONCAT(STR($new), "-record")) AS ?record) }
