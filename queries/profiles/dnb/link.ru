# An unlinked person may be in the list of authors or of contributors too.
PREFIX bibo: <http://purl.org/ontology/bibo/>

DELETE { ?list ?rank ?agent }
INSERT { ?list ?rank $new }
WHERE {
  $document $role ?agent ; bibo:authorList|bibo:contributorList ?list .
  ?list ?rank ?agent . ?agent ?label $name FILTER(isBlank(?agent))
}
