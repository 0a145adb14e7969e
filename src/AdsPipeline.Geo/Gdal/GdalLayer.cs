using System.Globalization;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Geo.Gdal;

/// <summary>
/// One layer of a <see cref="VectorDataset"/>, usable until that is disposed. Reading it to the end checks the
/// features against the file's own count, and logs whatever GDAL said about them.
/// </summary>
internal sealed class GdalLayer : VectorLayer
{
    private const int NoGeometry = 100;
    private const string CutValue = "parsed incompletely";

    // GDAL only warns when it cuts a value short or drops it.
    private static readonly string[] SignsOfLostValues = [CutValue, "Invalid content", "overflow"];

    private readonly nint layer;
    private readonly VectorDataset dataset;
    private readonly nint[] fieldDefinitions;
    private List<long> deleted = [];
    private bool filtered;

    internal GdalLayer(nint layer, VectorDataset dataset)
    {
        this.layer = layer;
        this.dataset = dataset;
        var definition = Native.OGR_L_GetLayerDefn(layer);
        fieldDefinitions =
            [.. Enumerable.Range(0, Native.OGR_FD_GetFieldCount(definition))
                .Select(i => Native.OGR_FD_GetFieldDefn(definition, i))];
        Name = GdalText.Decode(Native.OGR_L_GetName(layer));
        Fields = [.. fieldDefinitions.Select(field => GdalText.Decode(Native.OGR_Fld_GetNameRef(field)))];
        HasGeometry = Native.OGR_L_GetGeomType(layer) != NoGeometry;
        Crs = Crs.Of(Native.OGR_L_GetSpatialRef(layer));
    }

    public override string Name { get; }

    public override IReadOnlyList<string> Fields { get; }

    public override Crs? Crs { get; }

    public bool HasGeometry { get; }

    public override bool HoldsLines => Native.OGR_GT_Flatten(Native.OGR_L_GetGeomType(layer)) is 2 or 5;

    public override bool HasLooseRings => dataset.Format is not (VectorFormat.GeoPackage or VectorFormat.GeoJson);

    public override long FeatureCount => Native.OGR_L_GetFeatureCount(layer, 1);

    public override long? StatedCount => dataset.CountedFeatures ?? FeatureCount;

    public override IReadOnlyList<long> Deleted => deleted;

    public unsafe Envelope Extent
    {
        get
        {
            var bounds = stackalloc double[4];
            return Native.OGR_L_GetExtent(layer, bounds, 1) == 0
                ? new(bounds[0], bounds[1], bounds[2], bounds[3])
                : new();
        }
    }

    private string Place => dataset.Format == VectorFormat.Shapefile ? dataset.Name : $"{dataset.Name}, layer {Name}";

    /// <summary>Keeps only the features that meet an SQL condition.</summary>
    public void Filter(string where)
    {
        GdalRuntime.Start();
        filtered = true;
        if (Native.OGR_L_SetAttributeFilter(layer, where) != 0)
        {
            throw new InputException(
                $"{dataset.Name}: the filter \"{where}\" does not apply to layer {Name}: "
                + $"{GdalRuntime.LastFailure()} Its fields are {string.Join(", ", Fields)}.");
        }
    }

    public override IEnumerable<VectorFeature> Read(params int[] fields)
    {
        GdalRuntime.Start();
        var unread = fieldDefinitions.Where((_, index) => !filtered && !fields.Contains(index))
            .Select(Native.OGR_Fld_GetNameRef);
        _ = Native.OGR_L_SetIgnoredFields(layer, [.. unread, 0]);
        var types = Array.ConvertAll(
            fields, field => field < 0 ? -1 : Native.OGR_Fld_GetType(fieldDefinitions[field]));
        var stated = filtered ? null : StatedCount;
        var misfits = Misfits(fields, types);
        Native.OGR_L_ResetReading(layer);
        var read = 0L;
        var faults = new List<(long Feature, GdalMessage Message)>();
        while (Next(fields, types, faults) is { } feature)
        {
            read++;
            if (misfits.TryGetValue(feature.Id, out var cells))
            {
                foreach (var cell in cells)
                {
                    feature.Values[cell.Place] = cell.Text;
                }
            }

            yield return feature;
        }

        faults.RemoveAll(fault => misfits.ContainsKey(fault.Feature) && fault.Message.Text.Contains(CutValue));
        Log(faults);
        if (read < stated)
        {
            AccountFor(stated.Value, read);
        }
    }

    private static object? Value(nint feature, int field, int type)
    {
        if (field < 0 || Native.OGR_F_IsFieldSetAndNotNull(feature, field) == 0)
        {
            return null;
        }

        return type switch
        {
            Native.FieldInteger or Native.FieldInteger64 => Native.OGR_F_GetFieldAsInteger64(feature, field),
            Native.FieldReal => Native.OGR_F_GetFieldAsDouble(feature, field),
            Native.FieldIntegerList or Native.FieldInteger64List or Native.FieldStringList =>
                ListItems(GdalText.Decode(Native.OGR_F_GetFieldAsString(feature, field))),
            _ => (object)GdalText.Decode(Native.OGR_F_GetFieldAsString(feature, field)),
        };
    }

    /// <summary>GDAL writes a list as (2:a,b).</summary>
    private static string ListItems(string list) => list[(list.IndexOf(':') + 1)..^1].Replace(',', ';');

    /// <summary>Text such as 1,200 in a field of numbers, which GDAL gives as 1.</summary>
    private Dictionary<long, List<MisfitCell>> Misfits(int[] fields, int[] types)
    {
        var numeric = Enumerable.Range(0, fields.Length)
            .Where(place => types[place] is Native.FieldInteger or Native.FieldInteger64 or Native.FieldReal)
            .Select(place => new NumericField(fields[place], place, IsWhole: types[place] != Native.FieldReal))
            .ToList();
        using var table = dataset.Format == VectorFormat.Shapefile ? Shapefile.Table(dataset.Path) : null;
        var cells = dataset.Format == VectorFormat.GeoPackage ? MisfitsInSqlite(numeric) : table?.Misfits(numeric);
        return (cells ?? []).GroupBy(cell => cell.Feature).ToDictionary(same => same.Key, same => same.ToList());
    }

    private IEnumerable<MisfitCell> MisfitsInSqlite(List<NumericField> numeric)
    {
        static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

        var key = GdalText.Decode(Native.OGR_L_GetFIDColumn(layer));
        if (key == "" || numeric.Count == 0)
        {
            return [];
        }

        // The space tells empty text from a number.
        var columns = numeric.ConvertAll(field => Quoted(Fields[field.Position]));
        var texts = columns.Select(column => $", CASE WHEN typeof({column}) = 'text' THEN ' ' || {column} ELSE '' END");
        var anyIsText = string.Join(" OR ", columns.Select(column => $"typeof({column}) = 'text'"));
        var rows = dataset.Query(
            $"SELECT {Quoted(key)} || ''{string.Concat(texts)} FROM {Quoted(Name)} WHERE {anyIsText}");
        return
            from row in rows
            from cell in numeric.Zip(row.Skip(1))
            where cell.Second != ""
            select new MisfitCell(long.Parse(row[0], CultureInfo.InvariantCulture), cell.First.Place, cell.Second[1..]);
    }

    private void Log(List<(long Feature, GdalMessage Message)> faults)
    {
        static bool IsLoss(GdalMessage message) =>
            message.IsFailure || SignsOfLostValues.Any(sign => message.Text.Contains(sign, StringComparison.Ordinal));

        // Messages that differ only in their numbers and quoted values are of one kind.
        static string Kind(GdalMessage message) =>
            string.Concat(
                message.Text.Split('\'').Where((_, part) => part % 2 == 0)
                .SelectMany(part => part.Where(char.IsLetter)));

        foreach (var kind in faults.GroupBy(fault => Kind(fault.Message)))
        {
            var (feature, message) = kind.First();
            var count = kind.DistinctBy(fault => fault.Feature).Count();
            var which = count == 1 ? $"feature {feature}" : $"{count:N0} features, the first of them {feature}";
            dataset.Log.Add(
                $"{Place}: GDAL reports of {which}: {dataset.WithoutPath(message.Text)}.", IsLoss(message));
        }
    }

    private void AccountFor(long stated, long read)
    {
        using var table = dataset.Format == VectorFormat.Shapefile ? Shapefile.Table(dataset.Path) : null;
        deleted = table?.DeletedRows() ?? [];
        var missing = stated - read - deleted.Count;
        if (missing <= 0)
        {
            return;
        }

        var shortfall = $"{Place}: says that it holds {stated:N0} features, but {read:N0} can be read.";
        if (read == 0 || dataset.Format is VectorFormat.Shapefile or VectorFormat.Geodatabase)
        {
            throw new InputException($"{shortfall} {Remedy}");
        }

        dataset.Log.Lost($"{shortfall} Get the file again, or save it again from a GIS.");
    }

    private VectorFeature? Next(int[] fields, int[] types, List<(long, GdalMessage)> faults)
    {
        using var messages = new GdalMessages();
        var feature = Native.OGR_L_GetNextFeature(layer);
        try
        {
            // A cut shapefile still gives features, only without geometry, and that must not pass for a few bad rows.
            if (messages.FirstFailure is { } failure
                && (feature == 0 || failure.Contains("fread", StringComparison.Ordinal)))
            {
                var remedy = filtered ? "Check the filter, and that the file is whole." : Remedy;
                throw new InputException($"{Place}: cannot be read: {dataset.WithoutPath(failure)}. {remedy}");
            }

            if (feature == 0)
            {
                dataset.Report(messages);
                return null;
            }

            var values = new object?[fields.Length];
            for (var i = 0; i < fields.Length; i++)
            {
                values[i] = Value(feature, fields[i], types[i]);
            }

            var id = Native.OGR_F_GetFID(feature);
            var wkb = FlatGeometry.Of(Native.OGR_F_GetGeometryRef(feature));
            for (var i = 0; i < messages.All.Count; i++)
            {
                faults.Add((id, messages.All[i]));
            }

            return new VectorFeature(id, wkb, values) { Fault = messages.FirstFailure };
        }
        finally
        {
            Native.OGR_F_Destroy(feature);
        }
    }
}
