// Reads a database and its Parquet exports with DuckDB's own Node.js client, and prints what it finds as JSON.
import { DuckDBInstance } from "@duckdb/node-api";

const folder = process.argv[2];
const connection = await (await DuckDBInstance.create(`${folder}/ads.duckdb`, { access_mode: "READ_ONLY" })).connect();
const rows = async (sql, ...values) => (await connection.runAndReadAll(sql, values)).getRowsJson();
const value = async (sql, ...values) => (await rows(sql, ...values))[0][0];

const tables = {};
for (const [name] of await rows("SELECT table_name FROM duckdb_tables()")) {
  tables[name] = [
    await value(`SELECT count(*)::INTEGER FROM "${name}"`),
    await value("SELECT count(*)::INTEGER FROM read_parquet(?)", `${folder}/tables/${name}.parquet`),
  ];
}

console.log(JSON.stringify({
  tables,
  uncommented: await rows(`SELECT table_name FROM duckdb_tables() WHERE coalesce(comment, '') = '' UNION ALL
    SELECT table_name || '.' || column_name FROM duckdb_columns() SEMI JOIN duckdb_tables() USING (table_oid) WHERE coalesce(comment, '') = ''`),
  footprint: await value("SELECT sum(footprint_ha) FROM damage_total"),
  geometryType: await value("SELECT typeof(geom_wkb) FROM read_parquet(?) LIMIT 1", `${folder}/tables/hotspot.parquet`),
}));
