using AdsPipeline.Engine.Downloads;
using AdsPipeline.Engine.FeatureServices;
using AdsPipeline.Geo;
using AdsPipeline.Geo.Gdal;
using AdsPipeline.Tests.Downloads;
using AdsPipeline.Tests.Support;
using NetTopologySuite.Geometries;

namespace AdsPipeline.Tests.FeatureServices;

/// <summary>A download cache that reads services without pausing, and opens their copies with GDAL.</summary>
internal sealed class ServiceCache : IDisposable
{
    private readonly TempFolder folder = new();

    public RecordingLogger Log { get; } = new();

    public DownloadLimits Limits { get; set; } = new() { FirstPause = TimeSpan.Zero };

    public string Root => folder.Root;

    /// <summary>Each feature in UTM zone 13, with the named fields.</summary>
    public static List<(Geometry Shape, object[] Values)> Features(Download copy, params string[] fields)
    {
        using var dataset = VectorDataset.Open(copy.Path);
        var layer = Assert.Single(dataset.Layers);
        var toProject = Reprojection.Between(layer.Crs, TestProject.Crs);
        var features = layer.Read([.. fields.Select(name => layer.FieldIndex(name))])
            .Select(feature => (Shape: feature.Wkb is null ? null : Wkb.Read(feature.Wkb), feature.Values))
            .ToList();
        Assert.All(features, feature => Assert.True(feature.Shape is null || toProject.Apply(feature.Shape)));
        return features;
    }

    public static List<long> Values(Download copy, string field) => Features(copy, field).ConvertAll(feature => (long)feature.Values[0]);

    public Download Cached(Uri url) => new Downloader(Root, Log, TimeProvider.System).Cached(url);

    public Task<Download> GetAsync(Uri url, bool required = true, string sha256 = null, params string[] layers)
    {
        Task<Download> Copy(DownloadRequest request, CacheEntry entry, CancellationToken cancellation)
        {
            var wanted = new ServiceRequest(request, layers, HasCrs: false, IsForced: false);
            return new ServiceTransfer(wanted, crs => Crs.Parse(crs).IsNorthingFirst(), Limits, Log, TimeProvider.System)
                .RunAsync(entry, cancellation);
        }

        var downloader = new Downloader(Root, Log, TimeProvider.System) { Limits = Limits };
        return downloader.GetAsync(new DownloadRequest(url, sha256, required, Offline: false), Copy, CancellationToken.None);
    }

    public async Task<string> RefusalAsync(Uri url, params string[] layers) =>
        (await Assert.ThrowsAsync<InputException>(() => GetAsync(url, layers: layers))).Message;

    public async Task<string> PostponementAsync(Uri url) => (await Assert.ThrowsAsync<TryLaterException>(() => GetAsync(url))).Message;

    public void Dispose() => folder.Dispose();
}
