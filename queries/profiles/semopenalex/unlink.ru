# An authorship goes with its link. The others keep their positions.
PREFIX soa: <https://semopenalex.org/ontology/>
PREFIX soap: <https://semopenalex.org/property/>

DELETE { $document ?has ?authorship . ?authorship ?property ?value }
WHERE {
  $document ?has ?authorship FILTER(?has IN (soa:hasAuthorship, soap:hasAuthorPosition))
  ?authorship soa:hasAuthor|soap:hasAuthor $old ; ?property ?value
}
