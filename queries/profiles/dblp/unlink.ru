# A signature goes with its link. The others keep their ordinals.
PREFIX dblp: <https://dblp.org/rdf/schema#>

DELETE { $document dblp:hasSignature ?signature . ?signature ?property ?value }
WHERE {
  $document dblp:hasSignature ?signature . ?signature dblp:signatureCreator $old ; ?property ?value
  BIND(IF($role = dblp:editedBy, dblp:AuthorSignature, dblp:EditorSignature) AS ?other)
  FILTER NOT EXISTS { ?signature a ?other }
}
