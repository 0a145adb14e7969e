using AdsPipeline.Model.Rasters;
using AdsPipeline.Model.Sources;

namespace AdsPipeline.Model.Frame;

[Section("forest", "Forest cover: a land-cover raster with `classes`, or polygons. Without it every transect is in the frame.")]
internal sealed record ForestSettings : PolygonSource, IBandSetting
{
    [Setting("The raster's values that are forest, such as [41, 42, 43] for NLCD. A range such as 110-199 stands for all in it.")]
    public IReadOnlyList<string> Classes { get; init; } = [];

    [Setting(RasterSettings.BandMeaning)]
    public string? Band { get; init; }

    [Setting("The side of the mask's cells.", Min = 0.1, Max = 100_000)]
    public double CellM { get; init; } = 30;

    internal IEnumerable<int> ClassCodes => Classes.SelectMany(Codes);

    public override IEnumerable<(string Key, string Problem)> Check() => base.Check().Concat(Classes.Where(text => !Codes(text).Any())
        .Select(text => ("classes",
            $"'{text}' is not a whole number from 0 to {ushort.MaxValue}, or a range. Write them as [41, 42, 43] or [110-199].")));

    /// <summary>Of an archive that holds both a raster and polygons, `classes` asks for the raster.</summary>
    internal bool MeansRaster(OpenSource source) =>
        source.Rasters.Count > 0 && (Classes.Count > 0 || source.Vectors.Count == 0);

    private static IEnumerable<int> Codes(string text) =>
        text.Split('-', 2) is var ends && ushort.TryParse(ends[0], out var first)
            && ushort.TryParse(ends[^1], out var last) && last >= first
            ? Enumerable.Range(first, last - first + 1)
            : [];
}
