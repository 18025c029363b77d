# An author name string becomes an author. Its statement keeps its rank, and the name as printed.
PREFIX p: <http://www.wikidata.org/prop/>
PREFIX pq: <http://www.wikidata.org/prop/qualifier/>
PREFIX ps: <http://www.wikidata.org/prop/statement/>
PREFIX wdt: <http://www.wikidata.org/prop/direct/>

DELETE { $document wdt:P2093 $name } INSERT { $document wdt:P50 $new }
WHERE { $document wdt:P2093 $name } ;

DELETE { $document p:P2093 ?statement . ?statement ps:P2093 $name }
INSERT { $document p:P50 ?statement . ?statement ps:P50 $new ; pq:P1932 $name }
WHERE { $document p:P2093 ?statement . ?statement ps:P2093 $name }
