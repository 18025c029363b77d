# A signature repeats the link and the name of its creator, and keeps its ordinal.
PREFIX dblp: <https://dblp.org/rdf/schema#>

DELETE { ?signature dblp:signatureCreator $old ; dblp:signatureDblpName ?written }
INSERT { ?signature dblp:signatureCreator $new ; dblp:signatureDblpName ?renamed }
WHERE {
  $document dblp:hasSignature ?signature . ?signature dblp:signatureCreator $old
  BIND(IF($role = dblp:editedBy, dblp:AuthorSignature, dblp:EditorSignature) AS ?other)
  FILTER NOT EXISTS { ?signature a ?other }
  OPTIONAL { ?signature dblp:signatureDblpName ?written }
  BIND(IF(BOUND(?written) && $name != "", $name, ?written) AS ?renamed)
}
