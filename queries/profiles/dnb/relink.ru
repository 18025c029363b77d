# The lists of authors and of contributors repeat the links.
PREFIX bibo: <http://purl.org/ontology/bibo/>
PREFIX dct: <http://purl.org/dc/terms/>
PREFIX rel: <http://id.loc.gov/vocabulary/relators/>

DELETE { ?list ?rank $old }
INSERT { ?list ?rank $new }
WHERE {
  $document ?kind ?list . ?list ?rank $old
  BIND($role IN (dct:creator, rel:aut) AS ?is_author)
  FILTER(?kind = IF(?is_author, bibo:authorList, bibo:contributorList))
  FILTER(?is_author || !$stays)
}
