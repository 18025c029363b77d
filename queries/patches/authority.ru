# Describes a new authority, for the profiles that have no authority.ru of their own.
PREFIX foaf: <http://xmlns.com/foaf/0.1/>
PREFIX skos: <http://www.w3.org/2004/02/skos/core#>

INSERT { $new a foaf:Person ; skos:prefLabel $name ; foaf:name $name } WHERE {}
