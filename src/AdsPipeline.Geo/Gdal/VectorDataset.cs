namespace AdsPipeline.Geo.Gdal;

internal enum VectorFormat
{
    Shapefile,
    Geodatabase,
    GeoPackage,
    GeoJson,
    ArcGisJson,
}

/// <summary>
/// An open shapefile, geodatabase, GeoPackage or JSON file, checked against its own catalogue and counts.
/// It and its layers belong to one thread.
/// </summary>
internal sealed class VectorDataset : IDisposable
{
    private static readonly string?[] Drivers = [.. GdalRuntime.VectorDrivers, null];

    private readonly DatasetHandle dataset;
    private readonly List<GdalLayer> layers = [];
    private readonly List<UnreadableLayer> unreadable = [];

    private VectorDataset(DatasetHandle dataset, string path, string name, ReadLog log)
    {
        this.dataset = dataset;
        Path = path;
        Name = name;
        Log = log;
        Format = GdalText.Decode(Native.GDALGetDriverShortName(Native.GDALGetDatasetDriver(dataset))) switch
        {
            "ESRI Shapefile" => VectorFormat.Shapefile,
            "OpenFileGDB" => VectorFormat.Geodatabase,
            "GPKG" => VectorFormat.GeoPackage,
            "ESRIJSON" => VectorFormat.ArcGisJson,
            _ => VectorFormat.GeoJson,
        };
    }

    public IReadOnlyList<GdalLayer> Layers => layers;

    /// <summary>The layers of features that the file lists and GDAL cannot give.</summary>
    public IReadOnlyList<UnreadableLayer> Unreadable => unreadable;

    public VectorFormat Format { get; }

    internal string Path { get; }

    internal string Name { get; }

    internal ReadLog Log { get; }

    /// <summary>
    /// For JSON, the features counted without GDAL, which passes over those that it does not understand.
    /// </summary>
    internal long? CountedFeatures { get; private set; }

    /// <param name="name">What errors call the file, where that is not its path.</param>
    /// <param name="log">Hears GDAL's warnings, now and as the layers are read.</param>
    public static VectorDataset Open(string path, string? name = null, ReadLog? log = null)
    {
        GdalRuntime.Start();
        name ??= path;
        path = System.IO.Path.GetFullPath(path);
        using var messages = new GdalMessages();
        var handle = Native.GDALOpenEx(path, Native.OpenVector | Native.OpenVerbose, Drivers, null, null);
        if (handle.IsInvalid)
        {
            var reason = messages.FirstFailure?.Replace(path, name, StringComparison.Ordinal)
                ?? "the format is not recognised";
            throw new InputException(
                $"{name}: cannot be read: {reason}. "
                + "Give a whole shapefile, geodatabase, GeoPackage, GeoJSON, KML or GeoParquet file, "
                + "or an archive of one.");
        }

        var opened = new VectorDataset(handle, path, name, log ?? new ReadLog());
        try
        {
            opened.FindLayers();
            opened.Reconcile(messages);
            return opened;
        }
        catch
        {
            opened.Dispose();
            throw;
        }
    }

    public void Dispose() => dataset.Dispose();

    internal void Report(GdalMessages messages)
    {
        foreach (var message in messages.All)
        {
            Log.Add($"{Name}: GDAL reports: {WithoutPath(message.Text)}.", message.IsFailure);
        }
    }

    /// <summary>The rows as text; none if the query fails.</summary>
    internal List<string[]> Query(string sql)
    {
        using var unheard = new GdalMessages();
        var rows = new List<string[]>();
        var result = Native.GDALDatasetExecuteSQL(dataset, sql, 0, 0);
        if (result == 0)
        {
            return rows;
        }

        var columns = Enumerable.Range(0, Native.OGR_FD_GetFieldCount(Native.OGR_L_GetLayerDefn(result)));
        while (Native.OGR_L_GetNextFeature(result) is not 0 and var row)
        {
            rows.Add([.. columns.Select(column => GdalText.Decode(Native.OGR_F_GetFieldAsString(row, column)))]);
            Native.OGR_F_Destroy(row);
        }

        Native.GDALDatasetReleaseResultSet(dataset, result);
        return rows;
    }

    /// <summary>
    /// An archive is unpacked to a folder that means nothing to the user, and differs from run to run.
    /// </summary>
    internal string WithoutPath(string message) => message.Replace(
        System.IO.Path.GetDirectoryName(Path) + System.IO.Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    private void FindLayers()
    {
        for (var index = 0; index < Native.GDALDatasetGetLayerCount(dataset); index++)
        {
            using var messages = new GdalMessages();
            var handle = Native.GDALDatasetGetLayer(dataset, index);
            var layer = handle != 0
                ? new GdalLayer(handle, this)
                : throw GdalRuntime.ReadError(Name, VectorLayer.Remedy);

            // A geodatabase's table is first opened when it is counted, and one that fails to open passes for empty.
            var isDatabase = Format is VectorFormat.Geodatabase or VectorFormat.GeoPackage;
            if (isDatabase && layer.FeatureCount <= 0 && messages.FirstFailure is { } failure)
            {
                unreadable.AddRange(layer.HasGeometry ? [new(layer.Name, WhyUnreadable(failure))] : []);
            }
            else
            {
                layers.Add(layer);
                Report(messages);
            }
        }
    }

    private void Reconcile(GdalMessages atOpening)
    {
        if (Format == VectorFormat.Shapefile)
        {
            Shapefile.CheckRows(Path, Name);
        }
        else if (Format is VectorFormat.GeoJson or VectorFormat.ArcGisJson)
        {
            CountedFeatures = JsonFeatures.CountIfWhole(Path, Name);
        }

        var found = layers.Where(layer => layer.HasGeometry)
            .Select(layer => layer.Name)
            .Concat(unreadable.Select(layer => layer.Name));
        foreach (var name in Catalogue().Except([.. found], StringComparer.OrdinalIgnoreCase))
        {
            var said = atOpening.All.FirstOrDefault(message => message.Text.Contains(name, StringComparison.Ordinal));
            unreadable.Add(new(name, WhyUnreadable(said?.Text)));
        }

        Report(atOpening);
    }

    private string WhyUnreadable(string? said)
    {
        if (said?.Contains(".cdf", StringComparison.Ordinal) == true)
        {
            return "It is compressed (.cdf), which only ArcGIS reads. "
                + "Run Uncompress File Geodatabase Data there, or export the layer as a GeoPackage.";
        }

        if (said is null)
        {
            return $"The file's catalogue lists it, but its table is missing. {VectorLayer.Remedy}";
        }

        return $"GDAL {GdalRuntime.Version} reports: {WithoutPath(said)}. " + (Format == VectorFormat.Geodatabase
            ? "The field types of ArcGIS Pro 3.2, such as DateOnly and BigInteger, need GDAL 3.9. "
                + "Install that, or export the layer as a GeoPackage; if the file is damaged, get it again."
            : VectorLayer.Remedy);
    }

    /// <summary>The layers of features that a database says it holds.</summary>
    private IEnumerable<string> Catalogue()
    {
        if (Format == VectorFormat.GeoPackage)
        {
            return Query("SELECT table_name FROM gpkg_contents WHERE data_type = 'features'").Select(row => row[0]);
        }

        // A geodatabase from before ArcGIS 10 has no such table, which is no fault of its layers.
        var items = Format == VectorFormat.Geodatabase ? Query("SELECT Name, Definition FROM GDB_Items") : [];
        return items.Where(row => row[1].Contains("DEFeatureClassInfo", StringComparison.Ordinal))
            .Select(row => row[0]);
    }
}
