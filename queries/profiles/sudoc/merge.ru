# An IdRef authority lists the records that it replaces, whose IRIs have no /id.
PREFIX dct: <http://purl.org/dc/terms/>

INSERT { $new dct:replaces ?record } WHERE { BIND(IRI(REPLACE(STR($old), "/id$", "")) AS ?record) }
