using System.Globalization;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Gdal;

/// <param name="Type">int, long, bool, double or string.</param>
internal sealed record VectorField(string Name, Type Type);

/// <summary>
/// Writes a new file in the format of its extension: .gpkg, .shp, .gdb, .geojson, .kml or .gpx. GDAL turns the last two into degrees.
/// The file is whole only after <see cref="Complete"/>.
/// </summary>
internal sealed class VectorWriter : IDisposable
{
    private static readonly Dictionary<string, string> Drivers = new(StringComparer.OrdinalIgnoreCase)
    {
        [".gpkg"] = "GPKG",
        [".shp"] = "ESRI Shapefile",
        [".gdb"] = "OpenFileGDB",
        [".geojson"] = "GeoJSON",
        [".kml"] = "KML",
        [".gpx"] = "GPX",
    };

    private readonly string path;
    private readonly DatasetHandle dataset;
    private readonly bool inTransaction;

    public VectorWriter(string path, params string[] options)
    {
        GdalRuntime.Start();
        this.path = path;
        var driver = Drivers.GetValueOrDefault(Path.GetExtension(path))
            ?? throw new InputException($"{path}: the name must end in one of {string.Join(", ", Drivers.Keys)}.");
        dataset = Native.GDALCreate(Native.GDALGetDriverByName(driver), Path.GetFullPath(path), 0, 0, 0, 0, [.. options, null]);
        Check(!dataset.IsInvalid);
        inTransaction = driver == "GPKG" && Native.GDALDatasetStartTransaction(dataset, 0) == 0;
    }

    /// <param name="type">Null for mixed geometry.</param>
    /// <param name="features">Each with one value, or null, for each field.</param>
    public void WriteLayer(
        string name, Crs? crs, OgcGeometryType? type, IReadOnlyList<VectorField> fields,
        IEnumerable<(Geometry? Geometry, object?[] Values)> features, params string[] options)
    {
        using var reference = crs?.Open();
        var layer = Native.GDALDatasetCreateLayer(dataset, name, reference?.DangerousGetHandle() ?? 0, (int?)type ?? 0, [.. options, null]);
        Check(layer != 0);
        var positions = fields.Select(field => AddField(layer, field)).ToArray();
        foreach (var (geometry, values) in features)
        {
            var feature = Native.OGR_F_Create(Native.OGR_L_GetLayerDefn(layer));
            try
            {
                for (var i = 0; i < positions.Length; i++)
                {
                    Set(feature, positions[i], values[i]);
                }

                Check(geometry is null || Native.OGR_F_SetGeometryDirectly(feature, ToOgr(geometry)) == 0);
                Check(Native.OGR_L_CreateFeature(layer, feature) == 0);
            }
            finally
            {
                Native.OGR_F_Destroy(feature);
            }
        }
    }

    public void Complete()
    {
        Native.CPLErrorReset();
        Check(!inTransaction || Native.GDALDatasetCommitTransaction(dataset) == 0);
        dataset.Dispose();
        Check(GdalRuntime.LastFailure() is null);
    }

    public void Dispose() => dataset.Dispose();

    /// <summary>A native copy, which the caller owns.</summary>
    internal static nint ToOgr(Geometry geometry)
    {
        var wkb = Wkb.Write(geometry);
        return Native.OGR_G_CreateFromWkb(wkb, 0, out var copy, wkb.Length) == 0
            ? copy
            : throw new InvalidOperationException($"GDAL refused a {geometry.GeometryType}: {GdalRuntime.LastFailure()}");
    }

    private static void Set(nint feature, int field, object? value)
    {
        switch (value)
        {
            case null:
                break;
            case int or long or bool:
                Native.OGR_F_SetFieldInteger64(feature, field, Convert.ToInt64(value, CultureInfo.InvariantCulture));
                break;
            case double number:
                Native.OGR_F_SetFieldDouble(feature, field, number);
                break;
            default:
                Native.OGR_F_SetFieldString(feature, field, Convert.ToString(value, CultureInfo.InvariantCulture) ?? "");
                break;
        }
    }

    private int AddField(nint layer, VectorField field)
    {
        // KML and GPX come with fields of their own, such as name.
        var existing = Native.OGR_FD_GetFieldIndex(Native.OGR_L_GetLayerDefn(layer), field.Name);
        if (existing >= 0)
        {
            return existing;
        }

        var type = field.Type == typeof(string) ? Native.FieldString
            : field.Type == typeof(double) ? Native.FieldReal
            : field.Type == typeof(long) ? Native.FieldInteger64
            : Native.FieldInteger;
        var definition = Native.OGR_Fld_Create(field.Name, type);
        var status = Native.OGR_L_CreateField(layer, definition, 1);
        Native.OGR_Fld_Destroy(definition);
        Check(status == 0);
        return Native.OGR_FD_GetFieldCount(Native.OGR_L_GetLayerDefn(layer)) - 1;
    }

    private void Check(bool succeeded)
    {
        if (!succeeded)
        {
            throw GdalRuntime.WriteError(path);
        }
    }
}
