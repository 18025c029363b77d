# An author in the terms of SemOpenAlex.
PREFIX foaf: <http://xmlns.com/foaf/0.1/>
PREFIX soa: <https://semopenalex.org/ontology/>

INSERT { $new a soa:Author ; foaf:name $name } WHERE {}
