# A statement node goes with its link.
PREFIX p: <http://www.wikidata.org/prop/>
PREFIX ps: <http://www.wikidata.org/prop/statement/>
PREFIX wdt: <http://www.wikidata.org/prop/direct/>

DELETE { $document ?claim ?statement . ?statement ?property ?detail }
WHERE {
  $document ?claim ?statement . ?statement ?value $old ; ?property ?detail
  BIND(STRAFTER(STR($role), STR(wdt:)) AS ?id)
  FILTER(STR(?claim) = CONCAT(STR(p:), ?id) && STR(?value) = CONCAT(STR(ps:), ?id))
}
