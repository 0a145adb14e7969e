using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using AdsPipeline.Engine.Sources;
using AdsPipeline.Engine.Tabular;
using AdsPipeline.Engine.Warehouse;
using AdsPipeline.Geo.Gdal;
using DuckDB.NET.Data;

namespace AdsPipeline.Model.Sources;

/// <summary>A Parquet file with a column of well-known binary, read a batch at a time through DuckDB.</summary>
internal sealed class GeoParquetLayer : VectorLayer
{
    private static readonly string[] UsualColumns = ["geometry", "geom", "geom_wkb", "wkb_geometry", "wkb", "shape"];

    private readonly SourcePart part;
    private readonly (string Name, string Type) geometry;
    private readonly List<(string Name, string Type)> columns;

    private GeoParquetLayer(
        SourcePart part, (string, string) geometry, List<(string Name, string Type)> columns, Crs? crs)
    {
        this.part = part;
        this.geometry = geometry;
        this.columns = columns;
        Crs = crs;
        Fields = columns.ConvertAll(column => column.Name);
        FeatureCount = (long)Query(part, "SELECT count(*) FROM read_parquet({0})").Single()[0]!;
    }

    public override string Name => Path.GetFileNameWithoutExtension(part.Name);

    public override IReadOnlyList<string> Fields { get; }

    public override Crs? Crs { get; }

    public override long FeatureCount { get; }

    /// <summary>Null for any other kind of table.</summary>
    public static GeoParquetLayer? TryOpen(SourcePart part)
    {
        if (!StartsAsParquet(part.Path))
        {
            return null;
        }

        var columns = Query(part, "DESCRIBE FROM read_parquet({0}, hive_partitioning = false)")
            .Select(row => (Name: (string)row[0]!, Type: (string)row[1]!))
            .ToList();
        var (primary, crs) = Metadata(part);
        bool IsBinary(string type) => type == "BLOB" || type.StartsWith("GEOMETRY", StringComparison.Ordinal);
        var geometry = columns.Find(column => primary is null
            ? IsBinary(column.Type) && UsualColumns.Contains(column.Name, StringComparer.OrdinalIgnoreCase)
            : column.Name == primary);
        if (primary is not null && !IsBinary(geometry.Type ?? ""))
        {
            throw new InputException(
                $"{part.Name}: its geometry, {primary}, is missing or is not well-known binary. "
                + "Write the file with WKB as its encoding.");
        }

        return geometry.Name is null
            ? null
            : new(part, geometry, columns.FindAll(column => !IsBinary(column.Type)), crs);
    }

    public override IEnumerable<VectorFeature> Read(params int[] fields)
    {
        var shape = geometry.Type == "BLOB" ? Sql.Name(geometry.Name) : $"ST_AsWKB({Sql.Name(geometry.Name)})";
        var selected = string.Join(
            ", ", fields.Select(field => field < 0 ? "NULL" : AsCell(columns[field])).Prepend(shape));
        var number = 0L;
        foreach (var row in Query(part, "SELECT {1} FROM read_parquet({0}, hive_partitioning = false)", selected))
        {
            var wkb = row[0] is byte[] stored ? FlatGeometry.OfWkb(stored) : null;
            var fault = wkb is null && row[0] is not null ? "it is not well-known binary" : null;
            number++;
            yield return new(number, wkb, row[1..]) { Fault = fault };
        }

        if (number < FeatureCount)
        {
            throw new InputException(
                $"{part.Name}: says that it holds {FeatureCount:N0} rows, but {number:N0} can be read. {Remedy}");
        }
    }

    private static bool StartsAsParquet(string path)
    {
        using var file = File.OpenRead(path);
        var opening = new byte[4];
        return ParquetSheet.IsParquet(
            opening.AsSpan(0, file.ReadAtLeast(opening, opening.Length, throwOnEndOfStream: false)));
    }

    private static string AsCell((string Name, string Type) column) => column.Type switch
    {
        "TINYINT" or "SMALLINT" or "INTEGER" or "BIGINT" or "UTINYINT" or "USMALLINT" or "UINTEGER" =>
            $"{Sql.Name(column.Name)}::BIGINT",
        "FLOAT" or "DOUBLE" or ['D', 'E', 'C', .., ')'] => $"{Sql.Name(column.Name)}::DOUBLE",
        [.., '[', ']'] => $"array_to_string({Sql.Name(column.Name)}, ';')",
        _ => $"{Sql.Name(column.Name)}::VARCHAR",
    };

    /// <summary>
    /// By the GeoParquet specification, no `crs` means longitude and latitude, and a null one means
    /// unknown.
    /// </summary>
    private static (string? Column, Crs? Crs) Metadata(SourcePart part)
    {
        if (Query(part, "SELECT value FROM parquet_kv_metadata({0}) WHERE key = 'geo'").FirstOrDefault() is not [byte[] text])
        {
            return (null, null);
        }

        try
        {
            var geo = JsonNode.Parse(Encoding.UTF8.GetString(text));
            var primary = (string?)geo?["primary_column"] ?? "geometry";
            var column = geo?["columns"]?[primary]?.AsObject() ?? [];
            return (primary, !column.ContainsKey("crs") ? Crs.Wgs84 : column["crs"] switch
            {
                JsonObject projJson => Crs.Parse(projJson.ToJsonString()),

                // Early writers gave WKT or a code. Other text could name a file, which GDAL would open.
                { } other when (string)other! is var name
                    && (name.Contains('[') || name.StartsWith("EPSG:", StringComparison.Ordinal)) =>
                    Crs.Parse(name),
                _ => null,
            });
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or InputException)
        {
            throw new InputException($"{part.Name}: its GeoParquet metadata cannot be read. Export it again.", error);
        }
    }

    private static IEnumerable<object?[]> Query(SourcePart part, string template, string columns = "")
    {
        T Checked<T>(Func<T> step)
        {
            try
            {
                return step();
            }
            catch (DuckDBException error)
            {
                var reason = error.Message.Split('\n')[0].Replace(part.Path, part.Name, StringComparison.Ordinal);
                throw new InputException(
                    $"{part.Name} is not a readable Parquet file ({reason}). Export it again.", error);
            }
        }

        using var connection = new DuckDBConnection(
            "DataSource=:memory:;autoinstall_known_extensions=false;threads=1");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = "SET enable_geoparquet_conversion = false";
        command.ExecuteNonQuery();
        command.CommandText = string.Format(
            CultureInfo.InvariantCulture, template, ParquetSheet.PathLiteral(part.Path), columns);
        command.UseStreamingMode = true;
        using var reader = Checked(command.ExecuteReader);
        var read = reader.Read;
        while (Checked(read))
        {
            yield return [.. Enumerable.Range(0, reader.FieldCount)
                .Select(column => Database.ValueAt(reader, column))];
        }
    }
}
