"""The full-text index and the layout of tables, which each database has in its own way."""

from django.db import migrations

SQLITE = [
    """CREATE VIRTUAL TABLE search USING fts5(
           title, name, subject, series, other, tokenize="ascii tokenchars '_'", columnsize=0)""",
    # Stored in the order of their keys, these are a third quicker to write and to read.
    "DROP TABLE field",
    """CREATE TABLE field (
           record_id bigint NOT NULL, position integer NOT NULL, field_id integer NOT NULL,
           tag text NOT NULL, content text NOT NULL, PRIMARY KEY (record_id, position)
       ) WITHOUT ROWID""",
    "DROP TABLE record_key",
    """CREATE TABLE record_key (
           record_id bigint NOT NULL, key text NOT NULL, PRIMARY KEY (record_id, key)
       ) WITHOUT ROWID""",
    "CREATE INDEX record_key_value ON record_key (key, record_id)",
]

# Each token is indexed bare, for keyword search, and again behind the name of its scope.
# That opens with a colon, or a search for `sub*` would find every record with a subject.
# The planner would inline a function in SQL, take it for cheap, and run it on every row.
POSTGRESQL = [
    """CREATE TABLE search (
           record_id bigint PRIMARY KEY, title text NOT NULL, name text NOT NULL,
           subject text NOT NULL, series text NOT NULL, other text NOT NULL)""",
    """CREATE OR REPLACE FUNCTION search_vector(text, text, text, text, text) RETURNS tsvector
       LANGUAGE plpgsql IMMUTABLE PARALLEL SAFE COST 10000 AS $$ BEGIN
           RETURN array_to_tsvector(array_remove(string_to_array(
               $1 || ' ' || $2 || ' ' || $3 || ' ' || $4 || ' ' || $5
               || replace(' ' || $1, ' ', ' :title:') || replace(' ' || $2, ' ', ' :name:')
               || replace(' ' || $3, ' ', ' :subject:') || replace(' ' || $4, ' ', ' :series:'),
               ' '), ''));
       END $$""",
    """CREATE INDEX search_tokens ON search
       USING gin (search_vector(title, name, subject, series, other))""",
    # An index answers alone only for rows that a vacuum has seen. By default a sixth may wait.
    "ALTER TABLE record SET (autovacuum_vacuum_insert_scale_factor = 0.02)",
    "ALTER TABLE record_key SET (autovacuum_vacuum_insert_scale_factor = 0.02)",
]


def create_index(apps, schema_editor):
    for statement in POSTGRESQL if schema_editor.connection.vendor == "postgresql" else SQLITE:
        schema_editor.execute(statement, None)


def drop_index(apps, schema_editor):
    schema_editor.execute("DROP TABLE search")


class Migration(migrations.Migration):
    dependencies = [("records", "0001_initial")]
    operations = [migrations.RunPython(create_index, drop_index)]
