# A human, with a label for all languages.
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX wd: <http://www.wikidata.org/entity/>
PREFIX wdt: <http://www.wikidata.org/prop/direct/>

INSERT { $new wdt:P31 wd:Q5 ; rdfs:label ?label } WHERE { BIND(STRLANG($name, "mul") AS ?label) }
