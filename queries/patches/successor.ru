# A merged authority or document keeps its description, and points to its successor.
PREFIX dct: <http://purl.org/dc/terms/>
PREFIX owl: <http://www.w3.org/2002/07/owl#>

INSERT { $old owl:sameAs $new ; dct:isReplacedBy $new } WHERE {}
