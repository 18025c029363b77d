# A statement node repeats the link, and keeps its qualifiers and references.
PREFIX p: <http://www.wikidata.org/prop/>
PREFIX ps: <http://www.wikidata.org/prop/statement/>
PREFIX wdt: <http://www.wikidata.org/prop/direct/>

DELETE { ?statement ?value $old }
INSERT { ?statement ?value $new }
WHERE {
  $document ?claim ?statement . ?statement ?value $old
  BIND(STRAFTER(STR($role), STR(wdt:)) AS ?id)
  FILTER(STR(?claim) = CONCAT(STR(p:), ?id) && STR(?value) = CONCAT(STR(ps:), ?id))
}
