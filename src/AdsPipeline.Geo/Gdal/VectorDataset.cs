namespace AdsPipeline.Geo.Gdal;

/// <summary>An open shapefile, geodatabase, GeoPackage or GeoJSON file. It and its layers belong to one thread.</summary>
internal sealed class VectorDataset : IDisposable
{
    private static readonly string?[] Drivers = [.. GdalRuntime.VectorDrivers, null];

    private readonly DatasetHandle dataset;

    private VectorDataset(DatasetHandle dataset, string name)
    {
        this.dataset = dataset;
        Layers = [.. Enumerable.Range(0, Native.GDALDatasetGetLayerCount(dataset))
            .Select(index => Native.GDALDatasetGetLayer(dataset, index))
            .Select(layer => layer != 0 ? new VectorLayer(layer, name) : throw GdalRuntime.ReadError(name, VectorLayer.Remedy))];
    }

    public IReadOnlyList<VectorLayer> Layers { get; }

    /// <param name="name">What errors call the file, where that is not its path.</param>
    public static VectorDataset Open(string path, string? name = null)
    {
        GdalRuntime.Start();
        var dataset = Native.GDALOpenEx(Path.GetFullPath(path), Native.OpenVector | Native.OpenVerbose, Drivers, null, null);
        return dataset.IsInvalid
            ? throw GdalRuntime.ReadError(name ?? path, "Give a whole shapefile, geodatabase, GeoPackage or GeoJSON file, zipped or not.")
            : new VectorDataset(dataset, name ?? path);
    }

    public void Dispose() => dataset.Dispose();
}
