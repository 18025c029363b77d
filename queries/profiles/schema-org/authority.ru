# A person, under the same scheme, http or https, as the role.
PREFIX schema: <http://schema.org/>
PREFIX schemas: <https://schema.org/>

INSERT { $new a ?person ; ?called $name }
WHERE {
  BIND(STRSTARTS(STR($role), STR(schemas:)) AS ?secure)
  BIND(IF(?secure, schemas:Person, schema:Person) AS ?person)
  BIND(IF(?secure, schemas:name, schema:name) AS ?called)
}
