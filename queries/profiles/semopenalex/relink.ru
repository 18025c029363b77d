# An authorship repeats the link, in the present model or in the former one.
PREFIX soa: <https://semopenalex.org/ontology/>
PREFIX soap: <https://semopenalex.org/property/>

DELETE { ?authorship ?author $old }
INSERT { ?authorship ?author $new }
WHERE {
  $document soa:hasAuthorship|soap:hasAuthorPosition ?authorship . ?authorship ?author $old
  FILTER(?author IN (soa:hasAuthor, soap:hasAuthor))
}
