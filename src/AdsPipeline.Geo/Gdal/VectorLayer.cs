using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Gdal;

/// <param name="Wkb">Flat and without curves; null where the feature has no readable geometry.</param>
/// <param name="Values">A long, a double, a string or null for each field asked for.</param>
internal readonly record struct VectorFeature(long Id, byte[]? Wkb, object?[] Values);

/// <summary>One layer of a <see cref="VectorDataset"/>, usable until that is disposed.</summary>
internal sealed class VectorLayer
{
    internal const string Remedy = "The file is damaged or cut short; get it again.";
    private const int NoGeometry = 100;

    // A circle's area then comes out short by 3 parts in a million.
    private const double ArcStepDegrees = 0.25;

    private readonly nint layer;
    private readonly string file;
    private readonly nint[] fieldDefinitions;
    private bool filtered;

    internal VectorLayer(nint layer, string file)
    {
        (this.layer, this.file) = (layer, file);
        var definition = Native.OGR_L_GetLayerDefn(layer);
        fieldDefinitions =
            [.. Enumerable.Range(0, Native.OGR_FD_GetFieldCount(definition)).Select(i => Native.OGR_FD_GetFieldDefn(definition, i))];
        Name = GdalText.Decode(Native.OGR_L_GetName(layer));
        Fields = [.. fieldDefinitions.Select(field => GdalText.Decode(Native.OGR_Fld_GetNameRef(field)))];
    }

    public string Name { get; }

    public IReadOnlyList<string> Fields { get; }

    public Crs? Crs => Crs.Of(Native.OGR_L_GetSpatialRef(layer));

    public bool HasGeometry => Native.OGR_L_GetGeomType(layer) != NoGeometry;

    /// <summary>Whether the layer declares lines, which can be neither damage nor cover.</summary>
    public bool HoldsLines => Native.OGR_GT_Flatten(Native.OGR_L_GetGeomType(layer)) is 2 or 5;

    public long FeatureCount => Native.OGR_L_GetFeatureCount(layer, 1);

    public unsafe Envelope Extent
    {
        get
        {
            var bounds = stackalloc double[4];
            return Native.OGR_L_GetExtent(layer, bounds, 1) == 0 ? new(bounds[0], bounds[1], bounds[2], bounds[3]) : new();
        }
    }

    /// <summary>The position of the first of these names that the layer has, ignoring case, or -1.</summary>
    public int FieldIndex(params IEnumerable<string> names) =>
        names.SelectMany(name => Fields.Index().Where(field => field.Item.Equals(name, StringComparison.OrdinalIgnoreCase)))
            .Select(field => field.Index).FirstOrDefault(-1);

    /// <summary>Keeps only the features that meet an SQL condition.</summary>
    public void Filter(string where)
    {
        GdalRuntime.Start();
        filtered = true;
        if (Native.OGR_L_SetAttributeFilter(layer, where) != 0)
        {
            throw new InputException(
                $"{file}: the filter \"{where}\" does not apply to layer {Name}: "
                + $"{GdalRuntime.LastFailure()} Its fields are {string.Join(", ", Fields)}.");
        }
    }

    /// <param name="fields">Positions in <see cref="Fields"/>; -1 gives null.</param>
    public IEnumerable<VectorFeature> Read(params int[] fields)
    {
        GdalRuntime.Start();
        var unread = fieldDefinitions.Where((_, index) => !filtered && !fields.Contains(index)).Select(Native.OGR_Fld_GetNameRef);
        _ = Native.OGR_L_SetIgnoredFields(layer, [.. unread, 0]);
        var types = Array.ConvertAll(fields, field => field < 0 ? -1 : Native.OGR_Fld_GetType(fieldDefinitions[field]));
        Native.OGR_L_ResetReading(layer);
        while (Next(fields, types) is { } feature)
        {
            yield return feature;
        }
    }

    private static object? Value(nint feature, int field, int type) =>
        field < 0 || Native.OGR_F_IsFieldSetAndNotNull(feature, field) == 0 ? null
        : type is Native.FieldInteger or Native.FieldInteger64 ? Native.OGR_F_GetFieldAsInteger64(feature, field)
        : type is Native.FieldReal ? Native.OGR_F_GetFieldAsDouble(feature, field)
        : GdalText.Decode(Native.OGR_F_GetFieldAsString(feature, field));

    private static byte[]? FlatWkb(nint geometry)
    {
        if (geometry == 0)
        {
            return null;
        }

        Native.OGR_G_FlattenTo2D(geometry);
        if (Native.OGR_G_HasCurveGeometry(geometry, 0) == 0)
        {
            return Export(geometry);
        }

        var linear = Native.OGR_G_GetLinearGeometry(geometry, ArcStepDegrees, 0);
        var wkb = linear == 0 ? null : Export(linear);
        Native.OGR_G_DestroyGeometry(linear);
        return wkb;
    }

    private static byte[]? Export(nint geometry)
    {
        var wkb = new byte[Native.OGR_G_WkbSize(geometry)];
        return Native.OGR_G_ExportToWkb(geometry, Native.LittleEndian, wkb) == 0 ? wkb : null;
    }

    private VectorFeature? Next(int[] fields, int[] types)
    {
        Native.CPLErrorReset();
        var feature = Native.OGR_L_GetNextFeature(layer);
        try
        {
            // A cut shapefile still gives features, only without geometry, and that must not pass for a few bad rows.
            if (GdalRuntime.LastFailure() is { } failure && (feature == 0 || failure.Contains("fread", StringComparison.Ordinal)))
            {
                throw GdalRuntime.ReadError($"{file}, layer {Name}", filtered ? "Check the filter, and that the file is whole." : Remedy);
            }

            if (feature == 0)
            {
                return null;
            }

            var values = new object?[fields.Length];
            for (var i = 0; i < fields.Length; i++)
            {
                values[i] = Value(feature, fields[i], types[i]);
            }

            return new VectorFeature(Native.OGR_F_GetFID(feature), FlatWkb(Native.OGR_F_GetGeometryRef(feature)), values);
        }
        finally
        {
            Native.OGR_F_Destroy(feature);
        }
    }
}
