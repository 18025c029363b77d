# A person in the terms of dblp.
PREFIX dblp: <https://dblp.org/rdf/schema#>

INSERT { $new a dblp:Creator, dblp:Person ; dblp:primaryCreatorName $name } WHERE {}
